package analysis

import (
	"math"

	"github.com/go-gota/gota/dataframe"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

// Synchrony returns, in the column synchrony, the index χ of a table of rates:
// χ² is the variance in time of the population's mean spike count per bin, over
// that of a single neuron's count. It is 1 if all neurons fire in the same bins,
// and 1/√L for L independent neurons at a steady rate. A rate that follows the
// input counts as synchrony too.
//
// The bins set what "together" means. They must be too short for a neuron to
// fire twice in one. Its count is then 0 or 1, with the variance p(1−p) where
// p = rate × bin, so no raster is needed and any solver will do.
func Synchrony(rates dataframe.DataFrame) dataframe.DataFrame {
	return eachRate(rates, func(_ table, b binned) table {
		shares := floats.ScaleTo(make([]float64, len(b.whole())), b.width, b.whole())
		p, variance := stat.PopMeanVariance(shares, nil)
		switch most := floats.Max(shares); {
		case p == 0:
			return failf("no neuron fires, so there is no synchrony to measure: choose another stretch of time")
		case most > 1+1e-6 || p >= 1:
			return failf("a bin of %.4g holds up to %.3g spikes per neuron, and must hold at most one: use narrower bins", b.width, most)
		}
		return dataframe.New(floatColumn("synchrony", []float64{math.Sqrt(variance / (p * (1 - p)))}))
	})
}
