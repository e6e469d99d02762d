package figure

import (
	"context"
	"slices"
	"strings"
	"testing"

	"example.com/nliflab/nlif"
)

func simulate(t testing.TB, spec nlif.Spec) *nlif.Result {
	t.Helper()
	return must(t, func() (*nlif.Result, error) { return nlif.Run(context.Background(), spec) })
}

func TestShadingFollowsTheSolver(t *testing.T) {
	micro, macro := func(t float64) nlif.Stage { return nlif.Stage{Time: t, Solver: nlif.Micro} },
		func(t float64) nlif.Stage { return nlif.Stage{Time: t, Solver: nlif.Macro} }
	for _, c := range []struct {
		schedule []nlif.Stage
		want     []span
	}{
		{[]nlif.Stage{macro(0)}, nil},
		{[]nlif.Stage{micro(0)}, []span{{0, 1}}},
		{[]nlif.Stage{macro(0), micro(0.25), macro(0.5)}, []span{{0.25, 0.5}}},
		{[]nlif.Stage{micro(0), macro(0.25), micro(0.5)}, []span{{0, 0.25}, {0.5, 1}}},
	} {
		r := simulate(t, nlif.Spec{TEnd: 1, Dt: 0.01, Network: nlif.Network{Size: 100}, Switch: nlif.SwitchSettings{Schedule: c.schedule}})
		var got []span
		for _, m := range New().Rate(r).marks {
			if m.kind == shadeKind {
				got = append(got, span{m.x[0], m.x[1]})
			}
		}
		if !slices.Equal(got, c.want) {
			t.Errorf("schedule %v shades %v, want %v", c.schedule, got, c.want)
		}
	}
}

func TestLayersOfAResult(t *testing.T) {
	one := nlif.Spec{
		Solver: nlif.Micro, TEnd: 1, Dt: 0.01, Network: nlif.Network{Size: 100}, Input: nlif.Constant(5),
		Record: nlif.RecordSettings{SnapshotEvery: 0.1, Raster: []int{0, 1, 99}},
	}
	two := one
	two.Network, two.Input = nlif.Network{}, nil // too quiet for a single spike
	two.TEnd, two.Populations = 0.1, []nlif.Population{{Name: "E", Size: 80}, {Name: "I", Size: 20}}
	single, mixed := simulate(t, one), simulate(t, two)
	for want, f := range map[string]*Figure{
		"time t|firing rate N(t)|particles|particles 2": New().Rate(single).Rate(single),
		"voltage v|density p(v)|mine":                   New().Density(single, Label("mine")),
		"time t|recorded neuron|2":                      New().Raster(single),
		"time t|voltage v|density p(v)":                 New().DensityOverTime(single),
		"particles, E|particles, I":                     New().Rate(mixed),
		"E|I":                                           New().Density(mixed, Label("")),
		"recorded neuron":                               New().Raster(mixed),
		"(a) E|(b) I|both|later":                        New().Title("both").DensityOverTime(mixed).XLabel("later"),
	} {
		got := texts(t, f)
		for text := range strings.SplitSeq(want, "|") {
			if !slices.Contains(got, text) {
				t.Errorf("%q is not among %q", text, got)
			}
		}
	}

	one.Record = nlif.RecordSettings{}
	bare := simulate(t, one)
	for want, f := range map[string]*Figure{
		"record.raster": New().Raster(bare), "record.snapshot_every": New().DensityOverTime(bare),
		"bin = -1": New().Rate(bare, Bin(-1)), "the result is empty": New().Raster(&nlif.Result{}), "is nil": New().DensityOverTime(nil),
	} {
		if _, err := f.SVG(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("error %v, want one with %q", err, want)
		}
	}
}

func BenchmarkRateAndDensity(b *testing.B) {
	r := simulate(b, nlif.Spec{TEnd: 1, Network: nlif.Network{B: 0.5}, Input: nlif.Pulse{Amplitude: 24, Beta: 100, Times: []float64{0.5}}})
	for b.Loop() {
		must(b, Panels(2, New().Rate(r), New().Density(r)).PNG)
	}
}
