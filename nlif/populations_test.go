package nlif_test

import (
	"math"
	"slices"
	"testing"

	"example.com/nliflab/nlif"
)

// split writes a single network as two populations, the first with a share of its neurons.
func split(spec nlif.Spec, share float64) nlif.Spec {
	n := spec.Network
	first := int(share * float64(n.Size))
	for _, size := range []int{first, n.Size - first} {
		spec.Populations = append(spec.Populations, nlif.Population{
			Size: size, RefractoryTime: n.RefractoryTime, Input: spec.Input, Initial: spec.Initial,
		})
		spec.Coupling.B = append(spec.Coupling.B, []float64{share * n.B, (1 - share) * n.B})
		spec.Coupling.Delay = append(spec.Coupling.Delay, []float64{n.Delay, n.Delay})
	}
	spec.Network, spec.Input, spec.Initial = nlif.Network{}, nil, nil
	return spec
}

func TestSplittingChangesNoDensity(t *testing.T) {
	whole := specOf(single(0.5, 24), nlif.Macro, 10_000)
	whole.Dt, whole.Network.Delay, whole.Network.RefractoryTime = 1e-3, 0.01, 0.02
	want := run(t, whole).Summary
	for _, share := range []float64{0.5, 0.25} {
		got := run(t, split(whole, share)).Summary
		near(t, "spikes", got.SpikesPerNeuron, want.SpikesPerNeuron, 1e-12)
		near(t, "variance", got.Variance, want.Variance, 1e-12)
	}
}

func TestSplittingChangesNoCascade(t *testing.T) {
	voltages := make(nlif.Voltages, 64)
	for i := range voltages {
		voltages[i] = 1.99 * math.Sqrt(float64(i*37%64)/64)
	}
	whole := nlif.Spec{Solver: nlif.Micro, TEnd: 2, Dt: 1e-3, Network: nlif.Network{Size: 64, B: 0.75, A: new(0.0)}, Input: nlif.Constant(3)}
	halves := split(whole, 0.5)
	whole.Initial = voltages
	for i := range halves.Populations {
		halves.Populations[i].A, halves.Populations[i].Initial = new(0.0), voltages[32*i:32*i+32]
	}
	want, got := column(t, run(t, whole).MFEs(), "size"), column(t, run(t, halves).MFEs(), "size")
	if len(want) < 3 || !slices.Equal(got, want) {
		t.Errorf("MFE sizes %v, unsplit %v", got, want)
	}
}

func TestSplittingKeepsTheBurstAndItsTrigger(t *testing.T) {
	long(t)
	c := particleCase(t, single(1, 16), 10_000)
	whole := specOf(c.Experiment, nlif.Micro, c.Size)
	meetsEnsemble(t, runEnsemble(t, split(whole, 0.5), 16), c)

	whole.Solver, whole.Switch.Trigger = nlif.MultiScale, nlif.Criticality
	near(t, "first switch", column(t, run(t, split(whole, 0.25)).Switches(), "time")[0], column(t, run(t, whole).Switches(), "time")[0], 1e-4)
}

func TestCouplingRunsFromColumnToRow(t *testing.T) {
	for _, solver := range []nlif.Solver{nlif.Micro, nlif.Macro} {
		spec := nlif.Spec{Solver: solver, TEnd: 1, Dt: 1e-3, Populations: []nlif.Population{
			{Size: 500, Input: nlif.Constant(5)}, {Size: 2000, Input: nlif.Constant(-1), VFire: new(20.0)},
		}}
		alone := run(t, spec).Summary.Populations
		spec.Coupling.B = [][]float64{{0, 0}, {0.5, 0}}
		result := run(t, spec)
		got := result.Summary.Populations
		near(t, "the source's spikes", got[0].SpikesPerNeuron, alone[0].SpikesPerNeuron, 0)

		// The target never fires, so each kick simply decays.
		var shift float64
		times := column(t, result.Rates(0), "time")
		for k, rate := range column(t, result.Rates(0), "rate")[:1000] {
			shift += 0.5 * rate * spec.Dt * math.Exp(times[k]-spec.TEnd)
		}
		near(t, "the target's shift", got[1].Mean-alone[1].Mean, shift, 0.02*shift)
	}
}

func TestMultiScaleFollowsAMixedBurst(t *testing.T) {
	long(t)
	pulse := nlif.Pulse{Amplitude: 20, Beta: 100, Times: []float64{0.2}}
	spec := nlif.Spec{
		Solver: nlif.Micro, TEnd: 0.6,
		Populations: []nlif.Population{
			{Name: "E", Size: 32_000, Input: pulse, RefractoryTime: 0.002},
			{Name: "I", Size: 8_000, RefractoryTime: 0.002},
		},
		Coupling: nlif.Coupling{B: [][]float64{{1.3, -0.6}, {1, -0.3}}, Delay: [][]float64{{0, 0.005}, {0, 0.005}}},
	}
	particles := runEnsemble(t, spec, 8)
	if mfe, _ := particles.stats(func(s nlif.Summary) float64 { return s.LargestMFE }); !(mfe > 0.5) {
		t.Fatalf("no burst: the largest MFE is %g", mfe)
	}
	for _, trigger := range []nlif.Trigger{nlif.Rate, nlif.Criticality} {
		spec.Solver, spec.Switch.Trigger = nlif.MultiScale, trigger
		runs := runEnsemble(t, spec, 8)
		for i, p := range spec.Populations {
			of := func(s nlif.Summary) float64 { return s.Populations[i].SpikesPerNeuron }
			want, _ := particles.stats(of)
			got, _ := runs.stats(of)
			measured(t, string(trigger)+" trigger, spikes of "+p.Name, got, want, 0.05*want)
		}
		if share := runs[0].MicroShare; !(share > 0 && share < 0.5) {
			t.Errorf("%s trigger: particles in %g of the steps", trigger, share)
		}
	}
}
