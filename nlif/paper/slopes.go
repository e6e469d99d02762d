package paper

import (
	"fmt"
	"math"
	"slices"

	"github.com/go-gota/gota/dataframe"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

// Slopes fits the power law y = C·xᵖ to two columns by least squares in their
// logarithms, apart for each combination of values in the columns by. It returns
// those columns, then slope (p) and its 95 % confidence interval slope_low and
// slope_high, which takes three points. An error is in Err.
func Slopes(df dataframe.DataFrame, x, y string, by ...string) dataframe.DataFrame {
	if df.Err != nil {
		return df
	}
	for _, name := range append([]string{x, y}, by...) {
		if !slices.Contains(df.Names(), name) {
			return dataframe.DataFrame{Err: fmt.Errorf("paper.Slopes: there is no column %q: use one of %v", name, df.Names())}
		}
	}
	t := newTable(slices.Concat(by, []string{"slope", "slope_low", "slope_high"})...)
	for _, group := range groupsOf(df, by) {
		var xs, ys []float64
		for _, r := range group {
			logX, logY := math.Log(r.number(x)), math.Log(r.number(y))
			if math.IsNaN(logX+logY) || math.IsInf(logX+logY, 0) {
				return dataframe.DataFrame{Err: fmt.Errorf("paper.Slopes: %s = %v with %s = %v: a power law needs positive numbers", x, r[x], y, r[y])}
			}
			xs, ys = append(xs, logX), append(ys, logY)
		}
		if slices.Min(xs) == slices.Max(xs) {
			return dataframe.DataFrame{Err: fmt.Errorf("paper.Slopes: a slope needs at least two values of %s", x)}
		}
		var key []any
		for _, name := range by {
			key = append(key, group[0][name])
		}
		slope, margin := fitLine(xs, ys)
		t.add(append(key, slope, slope-margin, slope+margin)...)
	}
	return t.frame()
}

// fitLine returns the least-squares slope and the half-width of its 95 % interval.
func fitLine(xs, ys []float64) (slope, margin float64) {
	intercept, slope := stat.LinearRegression(xs, ys, nil, false)
	n := float64(len(xs))
	if n < 3 {
		return slope, math.NaN()
	}
	var residuals float64
	for i, x := range xs {
		residual := ys[i] - intercept - slope*x
		residuals += residual * residual
	}
	se := math.Sqrt(residuals / (n - 2) / ((n - 1) * stat.Variance(xs, nil)))
	return slope, se * distuv.StudentsT{Sigma: 1, Nu: n - 2}.Quantile(0.975)
}
