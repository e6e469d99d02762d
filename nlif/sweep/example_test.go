package sweep_test

import (
	"context"
	"fmt"
	"log"

	"example.com/nliflab/nlif"
	"example.com/nliflab/nlif/sweep"
)

// A pulse synchronises the network only if the coupling is strong.
func ExampleRun() {
	plan := sweep.Plan{
		Base: nlif.Spec{
			Solver: nlif.Micro, TEnd: 0.3, Network: nlif.Network{Size: 2000},
			Input: nlif.Pulse{Amplitude: 24, Beta: 100, Times: []float64{0.2}},
		},
		Axes:    []sweep.Axis{sweep.Over("network.b", 0.5, 2)},
		Repeats: 4,
	}
	results, err := sweep.Run(context.Background(), plan)
	if err != nil {
		log.Fatal(err)
	}
	for _, point := range sweep.Means(results, "largest_mfe").Maps() {
		fmt.Println("b:", point["network.b"], "runs:", point["runs"], "synchronous:", point["largest_mfe"].(float64) > 0.5)
	}
	// Output:
	// b: 0.5 runs: 4 synchronous: false
	// b: 2 runs: 4 synchronous: true
}

func ExampleMeasure() {
	plan := sweep.Plan{Base: nlif.Spec{Solver: nlif.Macro, TEnd: 0.1}, Axes: []sweep.Axis{sweep.Span("input.constant", 0, 20, 3)}}
	positive := sweep.Measure("positive", func(r *nlif.Result) float64 {
		return r.Observe(func(v float64) float64 { return max(v, 0) }).Col("value").Float()[0]
	})
	results, err := sweep.Run(context.Background(), plan, positive)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(results.Nrow(), "rows, rising:", results.Col("positive").Order(false))
	// Output: 3 rows, rising: [0 1 2]
}

func ExampleSubmit() {
	plan, err := sweep.ReadPlan("phases.toml")
	if err != nil {
		log.Fatal(err)
	}
	status, err := sweep.Submit(context.Background(), plan, sweep.Out("phases"), sweep.OnSlurm(sweep.Slurm{Partition: "short", Time: "30"}))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(status)
}
