package paper

import (
	"context"
	"math"

	"github.com/go-gota/gota/dataframe"

	"example.com/nliflab/nlif"
	"example.com/nliflab/nlif/figure"
)

// errorSizes are 4⁴, 5⁴, 6⁴, 8⁴, 10⁴, 14⁴ and 20⁴.
var errorSizes = []int{256, 625, 1296, 4096, 10_000, 38_416, 160_000}

// SamplingError measures the two random errors of §4, which fall as L^(−1/2).
// E1 lies between the particles and the exact density, here one with Δv = 1/640.
// E3 lies between the density solver's result and L voltages drawn from it.
//
// The table has the columns term (E1 or E3), observable, size, runs and error,
// a root mean square. [ErrorStudy] gives the spec and [Slopes] fits the table.
//
// It reads Options.Sizes (default seven from 4⁴ to 20⁴) and Repeats (default 50).
func SamplingError(ctx context.Context, options Options, spec nlif.Spec) (Report, error) {
	e, err := begin(ctx, options, 50, spec)
	if err != nil {
		return Report{}, err
	}
	sizes := orDefault(options.Sizes, errorSizes...)
	e.expectRuns(exactDensity(spec, exactSpacing))
	for _, size := range sizes {
		e.expectEnsembles(withSolver(withSize(spec, size), nlif.Micro))
		e.expectResample(withSize(spec, size), size)
	}
	exact, err := e.solveDensity(exactDensity(spec, exactSpacing))
	if err != nil {
		return Report{}, err
	}
	t := newTable("term", "observable", "size", "runs", "error", "error_se")
	add := func(term string, size int, samples []moments, source *nlif.Result) {
		for k, observable := range observables {
			rms, se := rootMeanSquare(differences(samples, []moments{momentsOf(source.Summary)}, k))
			t.add(term, observable, size, len(samples), rms, se)
		}
	}
	for _, size := range sizes {
		particles, err := e.finalMoments(withSolver(withSize(spec, size), nlif.Micro))
		if err != nil {
			return Report{}, err
		}
		add("E1", size, particles, exact)
	}
	for _, size := range sizes {
		flat := withSize(spec, size)
		flat.Preset = nlif.Paper // its moments are those of the cells that are sampled
		solved, err := e.solveDensity(flat)
		if err != nil {
			return Report{}, err
		}
		drawn, err := e.resample(solved, size)
		if err != nil {
			return Report{}, err
		}
		add("E3", size, drawn, solved)
	}
	df := t.frame()
	return e.report(df, figure.Panels(2,
		errorPanel(where(df, "term", "E1"), "size", -0.5, "slope −1/2").YLabel("E₁").Title("Particles against the exact density"),
		errorPanel(where(df, "term", "E3"), "size", -0.5, "slope −1/2").YLabel("E₃").Title("A sample against its density"),
	).XLabel("size L"))
}

// errorPanel draws each observable's error against x, and below them a line of the slope that §4 predicts.
func errorPanel(df dataframe.DataFrame, x string, slope float64, slopeLabel string) *figure.Figure {
	f := figure.New().LogX().LogY()
	for _, observable := range observables {
		style := []figure.Option{figure.Joined(), figure.Label(observableTitles[observable])}
		if hasValues(df, "error_se") {
			style = append(style, figure.Errors("error_se"))
		}
		f = f.Points(where(df, "observable", observable), x, "error", style...)
	}
	lowest := math.Inf(1)
	for _, r := range rowsOf(df) {
		lowest = min(lowest, r.number("error")/math.Pow(r.number(x), slope))
	}
	from, to := df.Col(x).Min(), df.Col(x).Max()
	if from == to {
		return f
	}
	return f.Curve(func(x float64) float64 { return 0.6 * lowest * math.Pow(x, slope) }, from, to,
		figure.Label(slopeLabel), figure.Color(figure.Grey), figure.Dashed())
}
