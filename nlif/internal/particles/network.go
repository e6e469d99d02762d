// Package particles steps a network neuron by neuron: Euler–Maruyama, then the
// cascade of spikes that follows within the step (§2.3 and §3.2 of the paper).
//
// A step reads the voltages once. The kernel moves a block and marks the few
// neurons near threshold; the cascade is worked out from those alone; and its
// outcome is applied to a block when that block is next moved or read.
//
// The noise depends only on the seed, the step, the population and the neuron.
// No bit depends on the thread count, the kernel or when the state is read.
package particles

import (
	"runtime"

	"example.com/nliflab/nlif/internal/kernel"
)

// Population describes a set of like neurons.
type Population struct {
	Size                 int
	VFire, VReset, VRest float64
	// Carry lowers a neuron that fires by VFire − VReset and lets it keep the
	// step's kick, where it would otherwise be set to VReset.
	Carry bool
	// A neuron that fires in step k is held during the next RefractorySteps
	// steps. If there are any, it ends the last at VReset, whatever Carry says.
	RefractorySteps int
	Watch           []int // sorted indices of the neurons whose spikes are listed
}

// Config describes a network. The caller has checked it.
type Config struct {
	Populations []Population
	Kick        [][]float64 // [target][source], per spike, within the step
	Dt          float64
	Bridge      bool // also fire neurons whose path touched VFire during the step
	Seed        uint64
	Threads     int            // at most; 0 means all cores
	Kernel      *kernel.Kernel // nil means kernel.Best()
}

// Drive is what moves a population in one step:
//
//	v += (VRest + Current − v)·Dt + √(2·A·Dt)·z
type Drive struct{ Current, A float64 }

// Firing tells who fired in one step.
type Firing struct {
	Count   int
	Induced int   // those who fired after the cascade's first round
	Watched []int // the watched neurons that fired, sorted
}

// Network is the state of all neurons. One goroutine may use it at a time.
type Network struct {
	cfg       Config
	pops      []*population
	blocks    []block // of all populations, in order
	remainder []float64
	firing    []Firing
	clock     int // steps taken
	scratch   []scratch
	crew      *crew
}

// New returns a network with every voltage zero.
func New(cfg Config) *Network {
	if cfg.Kernel == nil {
		cfg.Kernel = kernel.Best()
	}
	n := &Network{
		cfg:       cfg,
		remainder: make([]float64, len(cfg.Populations)),
		firing:    make([]Firing, len(cfg.Populations)),
	}
	neurons, blocks := 0, 0
	for _, p := range cfg.Populations {
		neurons += p.Size
		blocks += blocksFor(p.Size)
	}
	threads := runtime.GOMAXPROCS(0)
	if cfg.Threads > 0 {
		threads = min(threads, cfg.Threads)
	}
	threads = max(1, min(threads, neurons/neuronsPerThread))

	n.blocks = make([]block, blocks)
	free := n.blocks
	for i, p := range cfg.Populations {
		count := blocksFor(p.Size)
		n.pops = append(n.pops, newPopulation(p, free[:count], cfg.Kick[i], cfg.Bridge, threads))
		free = free[count:]
	}
	n.scratch = make([]scratch, threads)
	for i := range n.scratch {
		if cfg.Bridge {
			n.scratch[i].gaps = new(kernel.Gaps)
		}
	}
	n.crew = newCrew(threads, blocks, n.moveBlock)
	return n
}

// Step takes one step, whose number selects the noise. drive and the result
// have an entry for each population; the result is valid until the next Step.
func (n *Network) Step(step int, drive []Drive) []Firing {
	key := kernel.Derive(kernel.Derive(n.cfg.Seed, 0), uint64(step))
	for i, p := range n.pops {
		p.prepare(kernel.Derive(key, uint64(i)), drive[i], n.cfg.Dt, n.remainder[i])
	}
	n.crew.run()
	n.clock++
	n.cascade()
	for i, p := range n.pops {
		n.remainder[i] = p.conclude(n.remainder[i])
		n.firing[i] = Firing{Count: p.fired, Induced: p.fired - p.firstRound, Watched: p.watched(n.firing[i].Watched[:0])}
	}
	return n.firing
}

// Voltages returns the live voltages of a population; NaN means refractory.
// The caller may overwrite them, and must ask again after a Step.
func (n *Network) Voltages(pop int) []float32 {
	p := n.pops[pop]
	if p.outcome.pending {
		for i := range p.blocks {
			b := &p.blocks[i]
			if owed := b.settle(n.cfg.Kernel, n.clock); owed != 0 {
				n.cfg.Kernel.Shift(b.v, owed)
			}
		}
		p.outcome.pending = false
	}
	return p.v[:p.Size:p.Size]
}

// Held lists the refractory neurons of a population in RefractorySteps sorted
// sets. Those of set j sit out j+1 more steps, and end the last at VReset.
func (n *Network) Held(pop int) [][]int32 {
	n.Voltages(pop)
	p := n.pops[pop]
	held := make([][]int32, p.RefractorySteps)
	for i := range p.blocks {
		b := &p.blocks[i]
		for due, neuron := range b.held.all {
			j := due - n.clock - 1
			held[j] = append(held[j], int32(b.first+neuron))
		}
	}
	return held
}

// Hold replaces the list that Held returns, and sets those voltages to NaN. No
// neuron may be named twice. The caller gives all other neurons their voltages.
func (n *Network) Hold(pop int, held [][]int32) {
	v := n.Voltages(pop)
	p := n.pops[pop]
	for i := range p.blocks {
		p.blocks[i].held.clear()
	}
	for j, neurons := range held {
		for _, neuron := range neurons {
			v[neuron] = refractory
			p.blocks[neuron/kernel.Block].held.push(int(neuron%kernel.Block), n.clock+j+1)
		}
	}
}

// Remainder returns, live and for each population, the part of the kicks so far
// that was too small to add to a float32. It is part of the state.
func (n *Network) Remainder() []float64 { return n.remainder }
