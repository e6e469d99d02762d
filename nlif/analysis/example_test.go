package analysis_test

import (
	"fmt"
	"log"
	"math"

	"github.com/go-gota/gota/dataframe"

	"example.com/nliflab/nlif/analysis"
	"example.com/nliflab/nlif/store"
)

func ExampleSpectrum() {
	run, err := store.Open("../../data/runs/inhibition-long-delay")
	if err != nil {
		log.Fatal(err)
	}
	settled := analysis.Window(run.Rates(0), 2, math.Inf(1))
	spectrum := analysis.Spectrum(settled, 2).Arrange(dataframe.RevSort("power"))
	if spectrum.Err != nil {
		log.Fatal(spectrum.Err)
	}
	fmt.Printf("the network hums at %.1f cycles per time constant\n", spectrum.Col("frequency").Float()[0])
	// Output: the network hums at 3.0 cycles per time constant
}

func ExampleBursts() {
	run, err := store.Open("../../data/runs/pulse-b0.9-seed1")
	if err != nil {
		log.Fatal(err)
	}
	bursts := analysis.Bursts(analysis.Smooth(run.Rates(0), 0.005), 10)
	if bursts.Err != nil {
		log.Fatal(bursts.Err)
	}
	fmt.Printf("from %.1f to %.1f\n", bursts.Col("start").Float(), bursts.Col("end").Float())
	// Output: from [0.5] to [0.7]
}
