package exercise

import (
	"math"
	"math/rand/v2"
)

// draw makes up inputs. The seed is fixed, so that the grader sees what the student saw.
type draw struct{ *rand.Rand }

func newDraw() draw { return draw{rand.New(rand.NewPCG(1907, 1952))} }

// between has two decimals, to be easy to read and to type.
func (d draw) between(low, high float64) float64 {
	return math.Round(100*(low+(high-low)*d.Float64())) / 100
}

func (d draw) oneOf(values ...float64) float64 { return values[d.IntN(len(values))] }

func (d draw) list(n int, low, high float64) []float64 {
	return tabulate(n, func(int) float64 { return d.between(low, high) })
}

func (d draw) normals(n int) []float64 {
	return tabulate(n, func(int) float64 { return math.Round(100*d.NormFloat64()) / 100 })
}

// cases returns the given cases followed by random ones.
func (draw) cases(random func() args, given ...args) []args {
	for range 30 {
		given = append(given, random())
	}
	return given
}

func tabulate(n int, entry func(i int) float64) []float64 {
	list := make([]float64, n)
	for i := range list {
		list[i] = entry(i)
	}
	return list
}

func sum(values []float64) (total float64) {
	for _, value := range values {
		total += value
	}
	return total
}
