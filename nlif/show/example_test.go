package show_test

import (
	"context"

	"example.com/nliflab/nlif"
	"example.com/nliflab/nlif/figure"
	"example.com/nliflab/nlif/show"
)

func ExampleRun() {
	r := show.Run(nlif.Spec{TEnd: 1, Input: nlif.Pulse{Amplitude: 24, Beta: 100, Times: []float64{0.5}}})
	show.Figure(figure.New().Rate(r))
	show.Summary(r)
}

func ExampleTable() {
	show.Table(figure.XY([]float64{160000, 0.5}, []float64{1.23456e-7, 2.0 / 3}), show.Digits(3))
	// Output:
	// x       y
	// 160000  1.23e-7
	// 0.5     0.667
}

func ExampleExplore() {
	show.Explore(func(ctx context.Context, value func(string) float64) (*figure.Figure, error) {
		r, err := nlif.Run(ctx, nlif.Spec{TEnd: 1, Input: nlif.Constant(value("current"))})
		return figure.New().Rate(r), err
	}, show.Slider{Name: "current", From: 0, To: 5, Start: 2})
}
