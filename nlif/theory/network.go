package theory

import (
	"fmt"
	"math"
	"slices"

	"example.com/nliflab/nlif"
)

// neuron holds the constants of one population.
type neuron struct {
	vFire, vReset, refractory float64
}

// drive is what a neuron feels: the drift mu − v and the noise a.
type drive struct{ mu, a float64 }

// network is the part of a spec that matters in the mean field.
type network struct {
	names    []string // nil for a spec without populations
	sizes    []float64
	neurons  []neuron
	external []drive
	nlif.Coupling
}

// drive is the drive of population i when the populations fire at the given rates.
func (n *network) drive(i int, rates []float64) drive {
	d := n.external[i]
	for j, rate := range rates {
		d.mu += n.B[i][j] * rate
		d.a += n.RateNoise[i][j] * rate
	}
	return d
}

// readNetwork checks and extracts the network of a spec. Settings that only a
// simulation needs are replaced first, so that they cannot be at fault.
func readNetwork(spec nlif.Spec) (*network, error) {
	bare := nlif.Spec{
		Solver: nlif.Micro, TEnd: 0.5, Dt: 0.5,
		Network: spec.Network, Input: spec.Input, Populations: slices.Clone(spec.Populations), Coupling: spec.Coupling,
	}
	var err error
	vMin := 0.0
	makeRoom := func(vReset *float64) nlif.Initial {
		if vReset != nil && math.Abs(*vReset) < 1e11 { // Resolve reports any other
			vMin = min(vMin, *vReset-1e-3*math.Abs(*vReset))
		}
		return nlif.Gaussian{Mean: -1e12}
	}
	if len(bare.Populations) == 0 {
		bare.Initial = makeRoom(bare.Network.VReset)
		if bare.Input, err = background("input", spec.Input); err != nil {
			return nil, err
		}
	}
	for i := range bare.Populations {
		p := &bare.Populations[i]
		p.Initial = makeRoom(p.VReset)
		if p.Input, err = background(fmt.Sprintf("population[%d].input", i), p.Input); err != nil {
			return nil, err
		}
	}
	bare.Macro = nlif.MacroSettings{VMin: new(vMin - 1e-9), Dv: 1e12}
	if bare, err = bare.Resolve(); err != nil {
		return nil, err
	}
	return newNetwork(bare), nil
}

func newNetwork(resolved nlif.Spec) *network {
	n, populations := &network{Coupling: resolved.Coupling}, resolved.Populations
	for _, p := range populations {
		n.names = append(n.names, p.Name)
	}
	if only := resolved.Network; len(populations) == 0 {
		populations = []nlif.Population{{
			Size: only.Size, A: only.A, VFire: only.VFire, VReset: only.VReset, VRest: only.VRest,
			RefractoryTime: only.RefractoryTime, Input: resolved.Input,
		}}
		n.Coupling = nlif.Coupling{B: [][]float64{{only.B}}, Delay: [][]float64{{only.Delay}}, RateNoise: [][]float64{{only.RateNoise}}}
	}
	for _, p := range populations {
		n.sizes = append(n.sizes, float64(p.Size))
		n.neurons = append(n.neurons, neuron{*p.VFire, *p.VReset, p.RefractoryTime})
		n.external = append(n.external, drive{p.VRest + p.Input.At(0), *p.A})
	}
	return n
}

// background is the current before and after the pulses of an input.
func background(key string, input nlif.Input) (nlif.Constant, error) {
	const remedy = "a steady state needs a steady current; give a constant, with or without pulses"
	switch input := input.(type) {
	case nil, nlif.Pulse:
		return 0, nil
	case nlif.Constant:
		return input, nil
	case nlif.Sum:
		var sum nlif.Constant
		for _, part := range input {
			current, err := background(key, part)
			if err != nil {
				return 0, err
			}
			sum += current
		}
		return sum, nil
	case nlif.Samples:
		if c := input.Currents; len(c) > 0 && slices.Min(c) == slices.Max(c) {
			return nlif.Constant(c[0]), nil
		}
		return 0, &nlif.SpecError{Field: key, Value: "a recorded current that varies", Remedy: remedy}
	}
	return 0, &nlif.SpecError{Field: key, Value: fmt.Sprintf("%T", input), Remedy: remedy}
}
