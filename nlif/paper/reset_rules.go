package paper

import (
	"context"
	"slices"

	"example.com/nliflab/nlif"
	"example.com/nliflab/nlif/figure"
)

var resetRules = []nlif.Reset{nlif.Refractory, nlif.Carry}

// ResetRules runs a spec's particles under both reset rules. They agree for
// [Calm] (§5.1), and part for EarlyPulse(1.2, 20) (Figure 3, right).
//
// The figure has the firing rates of the two runs with the spec's seed. The table
// has a row for each rule: b, amplitude, size, reset, runs, and the means of
// spikes_per_neuron, mean, variance, final_rate and largest_mfe.
//
// It reads Options.Repeats (default 50).
func ResetRules(ctx context.Context, options Options, spec nlif.Spec) (Report, error) {
	spec = withSolver(spec, nlif.Micro)
	e, err := begin(ctx, options, 50, spec)
	if err != nil {
		return Report{}, err
	}
	for _, rule := range resetRules {
		e.expectRuns(withReset(spec, rule))
		e.expectEnsembles(withReset(spec, rule))
	}
	keys := []string{"spikes_per_neuron", "mean", "variance", "final_rate", "largest_mfe"}
	t := newTable(slices.Concat(caseColumns, []string{"reset", "runs"}, withErrors(keys...))...)
	f := figure.New()
	for _, rule := range resetRules {
		result, err := e.run(withReset(spec, rule))
		if err != nil {
			return Report{}, err
		}
		means, err := e.means(withReset(spec, rule), keys...)
		if err != nil {
			return Report{}, err
		}
		t.add(slices.Concat(caseOf(result.Spec), []any{string(rule), e.repeats}, means)...)

		style := []figure.Option{figure.Label(string(rule)), figure.Bin(spec.TEnd / 200)}
		if rule == nlif.Carry {
			style = append(style, figure.Dashed())
		}
		f = fitBursts(f.Rate(result, style...).Title(caseLabel(result.Spec)), result)
	}
	return e.report(t.frame(), f)
}
