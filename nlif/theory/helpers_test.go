package theory

import (
	"math"
	"math/rand/v2"
	"testing"

	"example.com/nliflab/nlif"
)

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s = %.13g, want %.13g ± %.2g", what, got, want, tolerance)
	}
}

func steady(t *testing.T, spec nlif.Spec) States {
	t.Helper()
	states, err := SteadyStates(t.Context(), spec)
	if err != nil {
		t.Fatal(err)
	}
	return states
}

func only(t *testing.T, spec nlif.Spec) State {
	t.Helper()
	states := steady(t, spec)
	if len(states) != 1 {
		t.Fatalf("found %d states, want 1: %v", len(states), states.Table())
	}
	return states[0]
}

func mustRead(t *testing.T, spec nlif.Spec) *network {
	t.Helper()
	n, err := readNetwork(spec)
	if err != nil {
		t.Fatal(err)
	}
	return n
}

func coupled(b float64) nlif.Spec { return nlif.Spec{Network: nlif.Network{B: b}} }

const brunelTau = 0.020 // seconds

// brunel is Brunel's (2000) model A as one population, in mV.
func brunel(g, drive float64) nlif.Spec {
	return nlif.Spec{
		Network: nlif.Network{
			B: 100 * (1 - g/4), A: new(drive), RateNoise: 5 * (1 + g*g/4),
			VFire: new(20.0), VReset: new(10.0), RefractoryTime: 0.1, Delay: 0.075,
		},
		Input: nlif.Constant(20 * drive),
	}
}

// brunelPair is the same network as an excitatory and an inhibitory population.
func brunelPair(g, drive float64) nlif.Spec {
	p := nlif.Population{A: new(drive), VFire: new(20.0), VReset: new(10.0), RefractoryTime: 0.1, Input: nlif.Constant(20 * drive)}
	twice := func(row ...float64) [][]float64 { return [][]float64{row, row} }
	return nlif.Spec{
		Populations: []nlif.Population{p, p},
		Coupling:    nlif.Coupling{B: twice(100, -25*g), RateNoise: twice(5, 1.25*g*g), Delay: twice(0.075, 0.075)},
	}
}

// trials is the number of cases in a property test.
func trials(full int) int {
	if testing.Short() {
		return max(1, full/20)
	}
	return full
}

func skipIfShort(t *testing.T) {
	t.Helper()
	if testing.Short() {
		t.Skip("slow, and runs on one goroutine")
	}
}

type dice struct{ *rand.Rand }

func newDice(seed uint64) dice { return dice{rand.New(rand.NewPCG(seed, 0))} }

func (d dice) between(low, high float64) float64 { return low + (high-low)*d.Float64() }

func (d dice) logBetween(low, high float64) float64 {
	return math.Exp(d.between(math.Log(low), math.Log(high)))
}

// sometimes is x or zero.
func (d dice) sometimes(x float64) float64 { return x * float64(d.IntN(2)) }

func (d dice) single() nlif.Spec {
	return nlif.Spec{
		Network: nlif.Network{
			B: d.between(-6, 5), A: new(d.logBetween(0.01, 3)), VReset: new(d.between(-1, 1.8)),
			RefractoryTime: d.sometimes(d.logBetween(0.002, 0.3)), Delay: d.sometimes(d.logBetween(0.01, 1)),
			RateNoise: d.sometimes(d.logBetween(0.01, 2)),
		},
		Input: nlif.Constant(d.between(-1, 5)),
	}
}

// several has refractory times, so that it has a steady state.
func (d dice) several(count int, strength float64) (spec nlif.Spec) {
	for range count {
		spec.Populations = append(spec.Populations, nlif.Population{
			A: new(d.logBetween(0.03, 2)), RefractoryTime: d.logBetween(0.02, 0.3), Input: nlif.Constant(d.between(-1, 3)),
		})
		var b, noise, delay []float64
		for range count {
			b, noise = append(b, strength*d.between(-1, 1)), append(noise, d.sometimes(d.between(0, 0.2)))
			delay = append(delay, d.sometimes(d.between(0, 0.3)))
		}
		c := &spec.Coupling
		c.B, c.RateNoise, c.Delay = append(c.B, b), append(c.RateNoise, noise), append(c.Delay, delay)
	}
	return spec
}
