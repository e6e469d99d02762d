package paper

import (
	"math"

	"gonum.org/v1/gonum/stat"
)

// meanAndError returns a sample's mean and its standard error, which is NaN for one value.
func meanAndError(sample []float64) (mean, se float64) {
	if len(sample) == 1 {
		return sample[0], math.NaN()
	}
	mean, deviation := stat.MeanStdDev(sample, nil)
	return mean, stat.StdErr(deviation, float64(len(sample)))
}

// rootMeanSquare also returns its standard error, by the delta method.
func rootMeanSquare(sample []float64) (rms, se float64) {
	squares := make([]float64, len(sample))
	for i, x := range sample {
		squares[i] = x * x
	}
	mean, se := meanAndError(squares)
	return math.Sqrt(mean), se / (2 * math.Sqrt(mean))
}
