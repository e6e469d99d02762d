package nlif

import (
	"math"

	"example.com/nliflab/nlif/internal/machine"
)

const (
	maxNeurons     = 2_000_000_000 // neurons are numbered in 32 bits
	maxSteps       = 1_000_000_000
	maxCells       = 1_000_000
	maxPopulations = 100
	maxBuffer      = 10_000
	maxLagSteps    = 10_000_000 // of a delay or a refractory time
	maxMagnitude   = 1e12       // keeps every product of settings inside float32
)

// memoryNeed is the memory that one setting accounts for.
type memoryNeed struct {
	bytes  float64
	field  string
	value  any
	remedy string
}

// fits blames the largest need if they add up to more than the machine has.
func (c *checker) fits(available float64, needs ...memoryNeed) bool {
	var total float64
	var largest memoryNeed
	for _, need := range needs {
		total += need.bytes
		if need.bytes > largest.bytes {
			largest = need
		}
	}
	return c.require(total <= available, largest.field, largest.value,
		"the run needs about %.3g GB of memory and this machine has %.3g GB; %s", total/1e9, available/1e9, largest.remedy)
}

func machineMemory() float64 {
	if bytes := machine.Memory(); bytes > 0 {
		return float64(bytes)
	}
	return math.Inf(1)
}
