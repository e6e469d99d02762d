package paper_test

import (
	"context"
	"fmt"
	"log"

	"example.com/nliflab/nlif/paper"
)

// A row of Figure 4, in a smaller network.
func ExampleCompare() {
	spec := paper.SinglePulse(0.5, 24)
	spec.Network.Size = 4096
	report, err := paper.Compare(context.Background(), paper.Options{Repeats: 3}, spec)
	if err != nil {
		log.Fatal(err)
	}
	// report.Figure.Save("pulse.svg") would write the figure.
	fmt.Println(report.Table.Col("solver").Records())
	fmt.Printf("%.1f\n", report.Table.Col("spikes_per_neuron").Float())
	// Output:
	// [micro multiscale]
	// [4.2 4.2]
}

func ExampleSlopes() {
	report, err := paper.GridError(context.Background(), paper.Options{Spacings: []float64{0.2, 0.1}}, paper.ErrorStudy(1))
	if err != nil {
		log.Fatal(err)
	}
	slopes := paper.Slopes(report.Table, "dv", "error", "scheme", "observable")
	fmt.Printf("%.0f\n", slopes.Col("slope").Float())
	// Output: [2 2 2 2 2 2]
}
