package figure_test

import (
	"bytes"
	"context"
	"fmt"
	"image/png"
	"log"
	"math"

	"example.com/nliflab/nlif"
	"example.com/nliflab/nlif/figure"
)

func Example() {
	errors := figure.XY([]float64{1e2, 1e3, 1e4}, []float64{0.11, 0.03, 0.01})
	picture, err := figure.New().
		Points(errors, "x", "y", figure.Label("measured")).
		Curve(func(l float64) float64 { return 1 / math.Sqrt(l) }, 1e2, 1e4, figure.Label("L^{−1/2}"), figure.Dashed()).
		LogX().LogY().XLabel("neurons L").YLabel("error E_{1}").
		Size(4, 3).PNG()
	if err != nil {
		log.Fatal(err)
	}
	size, _ := png.DecodeConfig(bytes.NewReader(picture))
	fmt.Println(size.Width, "by", size.Height)
	// Output: 768 by 576
}

func ExamplePanels() {
	r, err := nlif.Run(context.Background(), nlif.Spec{TEnd: 0.1})
	if err != nil {
		log.Fatal(err)
	}
	_, err = figure.Panels(2, figure.New().Rate(r), figure.New().Line(r.Density(), "volts", "density")).SVG()
	fmt.Println(err)
	// Output: figure: panel (b): Line: no column "volts": the table has ["voltage" "density"]
}
