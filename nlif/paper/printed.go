package paper

import "example.com/nliflab/nlif"

// The numbers in the paper's tables. Nothing is computed from them but comparisons.

// printedBiases is Table 1, by size, then observable, then Tests 2, 3 and 4.
var printedBiases = map[int][3][3]float64{
	625:     {{3.57e-2, 3.68e-2, 5.02e-2}, {2.07e-2, 2.11e-2, 3.32e-2}, {4.52e-2, 4.51e-2, 6.63e-2}},
	10_000:  {{8.35e-3, 8.37e-3, 1.10e-2}, {6.67e-3, 6.55e-3, 5.73e-3}, {1.12e-2, 1.12e-2, 1.55e-2}},
	160_000: {{3.11e-3, 2.91e-3, 2.67e-3}, {3.59e-3, 3.53e-3, 1.53e-3}, {3.20e-3, 3.23e-3, 3.69e-3}},
}

// timedSizes are the columns of Tables 2 and 3: 10⁴, 15⁴, 20⁴ and 25⁴.
var timedSizes = []int{10_000, 50_625, 160_000, 390_625}

// printedTimes is Tables 2 and 3.
var printedTimes = []struct {
	spec              nlif.Spec
	micro, multiScale [4]float64
}{
	{SinglePulse(1, 16), [4]float64{1.60, 6.30, 18.27, 42.19}, [4]float64{0.77, 2.04, 5.04, 10.43}},
	{SinglePulse(0.5, 24), [4]float64{1.75, 6.51, 18.16, 41.91}, [4]float64{0.78, 1.83, 3.84, 7.91}},
	{PeriodicPulses(0.8, 20), [4]float64{4.60, 19.65, 57.10, 128.16}, [4]float64{2.49, 6.22, 13.30, 27.25}},
	{PeriodicPulses(0.8, 10), [4]float64{4.57, 18.51, 55.57, 129.38}, [4]float64{1.96, 3.10, 4.26, 5.51}},
}
