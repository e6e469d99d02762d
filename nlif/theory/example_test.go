package theory_test

import (
	"context"
	"fmt"
	"log"

	"example.com/nliflab/nlif"
	"example.com/nliflab/nlif/theory"
)

func ExampleSiegert() {
	const tau = 0.010 // seconds
	cell := nlif.Network{A: new(0.75), VFire: new(15.0), VReset: new(0.0), RefractoryTime: 0.002 / tau}
	rate, err := theory.Siegert(cell, 15)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.6f Hz\n", rate/tau)
	// Output: 27.109593 Hz
}

func ExampleSteadyStates() {
	states, err := theory.SteadyStates(context.Background(), nlif.Spec{Network: nlif.Network{B: 2}})
	if err != nil {
		log.Fatal(err)
	}
	for _, s := range states {
		fmt.Printf("rate %.6f: %s\n", s.Rate, s.Stability)
	}
	// Output:
	// rate 0.292583: stable
	// rate 0.689434: unstable
}

func ExampleState_Initial() {
	ctx := context.Background()
	spec := nlif.Spec{Solver: nlif.Macro, TEnd: 0.1, Network: nlif.Network{B: 1}, Macro: nlif.MacroSettings{Dv: 0.02}}
	states, err := theory.SteadyStates(ctx, spec)
	if err != nil {
		log.Fatal(err)
	}
	spec.Initial = states[0].Initial(0)
	result, err := nlif.Run(ctx, spec)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("theory %.3f, run %.3f\n", states[0].Rate, result.Summary.FinalRate)
	// Output: theory 0.156, run 0.156
}

func ExampleBifurcationDiagram() {
	diagram, err := theory.BifurcationDiagram(context.Background(), nlif.Spec{}, 2, 3)
	if err != nil {
		log.Fatal(err)
	}
	points := diagram.Bifurcations
	fmt.Printf("%s at b = %.8f\n", points.Col("kind").Elem(0), points.Col("b").Elem(0).Float())
	// Output: fold at b = 2.10096776
}
