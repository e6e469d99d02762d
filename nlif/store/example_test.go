package store_test

import (
	"context"
	"fmt"
	"log"
	"os"

	"example.com/nliflab/nlif"
	"example.com/nliflab/nlif/store"
)

func ExampleReadSpec() {
	spec, err := store.ReadSpec("../../data/specs/single-pulse.toml")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(spec.Network.Size, spec.Input.At(0.5))
	// Output: 160000 24
}

func ExampleCached() {
	// The second call, in this process or any other, only reads a file.
	for range 2 {
		result, err := store.Cached(context.Background(), nlif.Spec{TEnd: 3})
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(result.Summary.Seconds) // both times the same
	}
}

func ExampleSave() {
	dir, err := os.MkdirTemp("", "run")
	if err != nil {
		log.Fatal(err)
	}
	defer func() { _ = os.RemoveAll(dir) }()

	result, err := nlif.Run(context.Background(), nlif.Spec{TEnd: 0.5})
	if err != nil {
		log.Fatal(err)
	}
	if err := store.Save(dir, result); err != nil {
		log.Fatal(err)
	}
	opened, err := store.Open(dir)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(opened.Rates(0).Nrow(), opened.Summary.Mean == result.Summary.Mean)
	// Output: 5000 true
}

func ExampleCatalog() {
	runs, err := store.Catalog("../../data/runs")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(runs.Col("network.b").Float())
	// Output: [-10 -10 0.5 0.5 0.9 0.9 0.9 1 1]
}
