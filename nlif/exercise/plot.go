package exercise

import (
	"slices"
	"strings"

	"example.com/nliflab/nlif/figure"
)

// A plotter draws an answer against the solution, for a case that it failed.
type plotter func(f formula, answer any, failed args) *figure.Figure

func contrastLines(x, got, want []float64) *figure.Figure {
	return figure.New().
		Line(figure.XY(x, want), "x", "y", figure.Label("expected")).
		Line(figure.XY(x, got), "x", "y", figure.Label("yours"), figure.Dashed()).
		Size(6.4, 2.8)
}

// along plots a scalar result as one parameter varies; the others stay as in the failed case.
func along(param string, from, to float64, result string) plotter {
	return func(f formula, answer any, failed args) *figure.Figure {
		const points = 201
		varied := slices.Index(strings.Split(f.params, ", "), param)
		x := tabulate(points, func(i int) float64 { return from + (to-from)*float64(i)/(points-1) })
		curve := func(function any) []float64 {
			in := slices.Clone(failed)
			return tabulate(points, func(i int) float64 {
				in[varied] = x[i]
				return numbers(call(function, in))[0]
			})
		}
		return contrastLines(x, curve(answer), curve(f.solution)).XLabel(param).YLabel(result)
	}
}

// entries plots a slice result against its index.
func entries(index, result string) plotter {
	return func(f formula, answer any, failed args) *figure.Figure {
		plot := figure.New().XLabel(index).YLabel(result).Size(6.4, 2.8)
		add := func(function any, options ...figure.Option) {
			y := numbers(call(function, failed))
			x := tabulate(len(y), func(i int) float64 { return float64(i) })
			plot = plot.Points(figure.XY(x, y), "x", "y", options...)
		}
		add(f.solution, figure.Label("expected"), figure.Joined())
		add(answer, figure.Label("yours"), figure.Hollow())
		return plot
	}
}
