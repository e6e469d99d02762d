package paper

import (
	"context"
	"math"
	"slices"

	"github.com/go-gota/gota/dataframe"

	"example.com/nliflab/nlif"
	"example.com/nliflab/nlif/figure"
)

// RunTimes is Tables 2 and 3: the seconds that particles and the multi-scale solver
// take for each spec and size. It times one thread and one run at a time, so keep
// the machine otherwise idle.
//
// The table has the columns b, amplitude, size, micro_share (of the multi-scale
// run's steps), micro_seconds, multiscale_seconds and speed_up, and the last three
// again with printed_ before them for the cases that the paper has.
//
// It reads Options.Sizes (default 10⁴, 15⁴, 20⁴, 25⁴).
func RunTimes(ctx context.Context, options Options, specs ...nlif.Spec) (Report, error) {
	e, err := begin(ctx, options, 1, specs...)
	if err != nil {
		return Report{}, err
	}
	sizes := orDefault(options.Sizes, timedSizes...)
	var cases []nlif.Spec
	for _, spec := range specs {
		spec.Solver = nlif.MultiScale
		for _, size := range sizes {
			sized := withSize(spec, size)
			cases = append(cases, sized)
			e.work.expect(timingCost(withSolver(sized, nlif.Micro)) + timingCost(sized))
		}
	}
	t := newTable(slices.Concat(caseColumns, []string{"micro_share", "micro_seconds", "multiscale_seconds", "speed_up",
		"printed_micro_seconds", "printed_multiscale_seconds", "printed_speed_up"})...)
	var titles []string
	for i, spec := range cases {
		particles, err := e.timeRun(withSolver(spec, nlif.Micro))
		if err != nil {
			return Report{}, err
		}
		multi, err := e.timeRun(spec)
		if err != nil {
			return Report{}, err
		}
		slow, fast := particles.Summary.Seconds, multi.Summary.Seconds
		printedSlow, printedFast := printedSeconds(spec)
		t.add(append(caseOf(multi.Spec), multi.Summary.MicroShare, slow, fast, slow/fast, printedSlow, printedFast, printedSlow/printedFast)...)
		if i%len(sizes) == 0 {
			titles = append(titles, networkLabel(multi.Spec))
		}
	}
	df := t.frame()
	var panels []*figure.Figure
	for i, title := range titles {
		rows := make([]int, len(sizes))
		for j := range rows {
			rows[j] = i*len(sizes) + j
		}
		panels = append(panels, runTimePanel(df.Subset(rows)).Title(title))
	}
	return e.report(df, figure.Panels(min(2, len(panels)), panels...))
}

// shortRunSeconds is the time spent repeating a run that is over sooner.
const shortRunSeconds = 0.3

func timingCost(spec nlif.Spec) float64 { return serialCost(max(costOf(spec), shortRunSeconds)) }

// timeRun goes past the cache. Of a short run it keeps the fastest of several.
func (e *experiment) timeRun(spec nlif.Spec) (fastest *nlif.Result, err error) {
	const mostRuns = 20
	for spent, runs := 0.0, 0; spent < shortRunSeconds && runs < mostRuns; runs++ {
		if err := e.ctx.Err(); err != nil {
			return nil, err
		}
		result, err := nlif.Run(e.ctx, spec, nlif.Threads(1))
		if err != nil {
			return nil, err
		}
		if spent += result.Summary.Seconds; fastest == nil || result.Summary.Seconds < fastest.Summary.Seconds {
			fastest = result
		}
	}
	e.specs = append(e.specs, fastest.Spec)
	e.work.advance(timingCost(spec))
	return fastest, nil
}

func printedSeconds(spec nlif.Spec) (micro, multiScale float64) {
	size := spec.Network.Size
	for _, printed := range printedTimes {
		if i := slices.Index(timedSizes, size); i >= 0 && sameRun(spec, withSize(printed.spec, size)) {
			return printed.micro[i], printed.multiScale[i]
		}
	}
	return math.NaN(), math.NaN()
}

func runTimePanel(df dataframe.DataFrame) *figure.Figure {
	f := figure.New().LogX().LogY().XLabel("size L").YLabel("seconds")
	for color, solver := range []nlif.Solver{nlif.Micro, nlif.MultiScale} {
		column, name := string(solver)+"_seconds", solverNames[solver]
		f = f.Points(df, "size", column, figure.Joined(), figure.Color(color), figure.Label(name))
		if hasValues(df, "printed_"+column) {
			f = f.Points(df, "size", "printed_"+column, figure.Joined(), figure.Dotted(), figure.Hollow(),
				figure.Color(color), figure.Label(name+", in the paper"))
		}
	}
	return f
}
