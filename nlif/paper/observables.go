package paper

import (
	"example.com/nliflab/nlif"
)

// observables are F₁, F₂ and F₃ of §5.1, by their summary keys.
var observables = []string{"mean", "variance", "third_moment"}

var observableTitles = map[string]string{"mean": "F₁, mean", "variance": "F₂, variance", "third_moment": "F₃, third moment"}

// moments holds a value for each of observables.
type moments [3]float64

func momentsOf(s nlif.Summary) moments { return moments{s.Mean, s.Variance, s.ThirdMoment} }

func sampleMoments(voltages []float32) moments {
	var sum, squares, cubes float64
	for _, v := range voltages {
		sum += float64(v)
	}
	size := float64(len(voltages))
	mean := sum / size
	for _, v := range voltages {
		x := float64(v) - mean
		squares += x * x
		cubes += x * x * x
	}
	return moments{mean, squares / size, cubes / size}
}

// finalMoments runs an ensemble and returns each run's moments. Every run must reach the end.
func (e *experiment) finalMoments(spec nlif.Spec) ([]moments, error) {
	runs, err := e.ensemble(spec)
	if err != nil {
		return nil, err
	}
	var all []moments
	for _, run := range rowsOf(runs) {
		if run.text("status") != "ok" {
			return nil, tooExcitable(run.number("blow_up_time"))
		}
		all = append(all, moments{run.number("mean"), run.number("variance"), run.number("third_moment")})
	}
	return all, nil
}

// differences subtracts one observable run by run. A single run in b is held against all of a.
func differences(a, b []moments, observable int) []float64 {
	d := make([]float64, len(a))
	for i := range a {
		d[i] = a[i][observable] - b[i%len(b)][observable]
	}
	return d
}
