package figure

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/go-gota/gota/dataframe"
	"github.com/go-gota/gota/series"

	"example.com/nliflab/nlif"
)

const (
	timeName    = "time t"
	voltageName = "voltage v"
	densityName = "density p(v)"

	// defaultBins is about as many as the eye can tell apart across a figure.
	defaultBins = 500
)

var errNilResult = errors.New("the result is nil: check the error of the run that should have made it")

// Rate draws a run's firing rate over time, a line for each population, and
// shades the stretches in which a multi-scale run used particles. The rate is
// averaged over a 500th of the run unless [Bin] says otherwise, so a burst
// within one step looks lower than the summary's peak rate.
func (f *Figure) Rate(r *nlif.Result, list ...Option) *Figure {
	return f.withResult("Rate", r, list, func(g *Figure, o options) error {
		bin := r.Spec.TEnd / defaultBins
		if o.bin != nil {
			bin = *o.bin
		}
		g.x.suggest(timeName)
		g.y.suggest("firing rate N(t)")
		o = g.named(o, r)
		if err := g.addColumns(lineKind, r.Rates(bin), "time", "rate", o); err != nil {
			return err
		}
		g.addRunSpan(r)
		return g.shadeParticles(r, o)
	})
}

// Density draws a run's final density of voltages, a line for each population.
func (f *Figure) Density(r *nlif.Result, list ...Option) *Figure {
	return f.withResult("Density", r, list, func(g *Figure, o options) error {
		g.x.suggest(voltageName)
		g.y.suggest(densityName)
		return g.addColumns(lineKind, r.Density(), "voltage", "density", g.named(o, r))
	})
}

// Raster draws the spikes of the neurons that the spec's Record.Raster lists. In
// a multi-scale run there are neurons only during the shaded stretches.
func (f *Figure) Raster(r *nlif.Result, list ...Option) *Figure {
	return f.withResult("Raster", r, list, func(g *Figure, o options) error {
		g.x.suggest(timeName)
		spikes := r.Raster()
		if spikes.Err != nil {
			return spikes.Err
		}
		// Neurons picked from far apart would leave most of the picture empty, so they are stacked.
		neurons := slices.Compact(slices.Sorted(slices.Values(r.Spec.Record.Raster)))
		rows := span{float64(neurons[0]), float64(neurons[len(neurons)-1])}
		if int(rows.high-rows.low) >= len(neurons) {
			places, _ := spikes.Col("neuron").Int()
			for i, neuron := range places {
				places[i], _ = slices.BinarySearch(neurons, neuron)
			}
			spikes, rows = spikes.Mutate(series.New(places, series.Int, "neuron")), span{0, float64(len(neurons) - 1)}
			g.y.suggest("recorded neuron")
		}
		g.y.whole = true
		g.addRunSpan(r)
		g.marks = append(g.marks, mark{kind: extentKind, x: []float64{0, 0}, y: []float64{rows.low - 0.5, rows.high + 0.5}})
		if err := g.addColumns(spikesKind, spikes, "time", "neuron", o); err != nil {
			return err
		}
		return g.shadeParticles(r, o)
	})
}

// DensityOverTime draws a run's snapshots, which the spec's Record asks for, as
// a heat map. Several populations become [Panels], one above the other.
func (f *Figure) DensityOverTime(r *nlif.Result) *Figure {
	var snapshots dataframe.DataFrame
	base := f.withResult("DensityOverTime", r, nil, func(g *Figure, _ options) error {
		g.x.suggest(timeName)
		g.y.suggest(voltageName)
		g.z.suggest(densityName)
		snapshots = r.Snapshots()
		return snapshots.Err
	})
	if r == nil || snapshots.Err != nil || len(r.Spec.Populations) == 0 {
		return base.Heat(snapshots, "time", "voltage", "density")
	}
	var panels []*Figure
	for _, p := range r.Spec.Populations {
		own := snapshots.Filter(dataframe.F{Colname: "population", Comparator: series.Eq, Comparando: p.Name})
		panels = append(panels, base.Heat(own, "time", "voltage", "density").Title(p.Name))
	}
	grid := Panels(1, panels...)
	grid.title, grid.width, grid.height = base.title, base.width, base.height
	return grid
}

func (f *Figure) withResult(method string, r *nlif.Result, list []Option, add func(*Figure, options) error) *Figure {
	return f.with(method, func(g *Figure) error {
		o, err := gather(list)
		if err != nil {
			return err
		}
		if r == nil {
			return errNilResult
		}
		if len(r.Spec.Populations) > 0 && o.by == "" {
			o.by = "population"
		}
		return add(g, o)
	})
}

// named gives a run without a label that of its solver, numbered if it is taken.
func (f *Figure) named(o options, r *nlif.Result) options {
	if o.labelled {
		return o
	}
	name := map[nlif.Solver]string{nlif.Micro: "particles", nlif.Macro: "density", nlif.MultiScale: "multi-scale"}[r.Spec.Solver]
	o.label = name
	for n := 2; slices.Contains(f.runs, o.label); n++ {
		o.label = fmt.Sprintf("%s %d", name, n)
	}
	f.runs = append(slices.Clip(f.runs), o.label)
	return o
}

// addRunSpan makes the time axis cover the whole run, with or without data near its ends.
func (f *Figure) addRunSpan(r *nlif.Result) {
	f.marks = append(f.marks, mark{kind: extentKind, x: []float64{0, r.Spec.TEnd}})
}

func (f *Figure) shadeParticles(r *nlif.Result, o options) error {
	if r.Spec.Solver != nlif.MultiScale {
		return nil
	}
	stretches, err := particleStretches(r)
	if err != nil || len(stretches) == 0 {
		return err
	}
	l := look{label: "particle stretches", color: palette[Grey]}
	if slices.ContainsFunc(f.marks, func(m mark) bool { return m.label == l.label }) {
		// A second run's stretches take the colour of its line.
		for _, m := range f.marks {
			if !m.kind.isGuide() {
				l.color = m.color
			}
		}
		l.label += " of " + o.label
	}
	for _, s := range stretches {
		f.marks = append(f.marks, mark{kind: shadeKind, look: l, x: []float64{s.low, s.high}})
	}
	return nil
}

func particleStretches(r *nlif.Result) ([]span, error) {
	switches := r.Switches()
	if switches.Err != nil {
		return nil, switches.Err
	}
	times, solvers := switches.Col("time").Float(), switches.Col("solver").Records()
	start := math.NaN()
	if len(times) == 0 && r.Summary.MicroShare > 0 || len(times) > 0 && solvers[0] == string(nlif.Macro) {
		start = 0
	}
	var stretches []span
	for i, t := range times {
		if solvers[i] == string(nlif.Micro) {
			start = t
		} else {
			stretches, start = append(stretches, span{start, t}), math.NaN()
		}
	}
	if finite(start) {
		stretches = append(stretches, span{start, r.Spec.TEnd})
	}
	return stretches, nil
}
