package sweep

import "example.com/nliflab/nlif"

// cost is a rough upper guess at what a run takes on one core. It decides how
// runs are grouped and never changes a result.
type cost struct{ seconds, bytes float64 }

const (
	secondsPerNeuronStep = 1e-9
	secondsPerCellStep   = 1e-8
	secondsPerRun        = 1e-3
	bytesPerNeuron       = 16
	bytesPerStep         = 32 // for each population
)

func costOf(resolved nlif.Spec) cost {
	populations := resolved.Populations
	if len(populations) == 0 {
		populations = []nlif.Population{{Size: resolved.Network.Size, VFire: resolved.Network.VFire}}
	}
	steps := resolved.TEnd / resolved.Dt
	c := cost{seconds: secondsPerRun}
	for _, p := range populations {
		c.bytes += steps * bytesPerStep
		if resolved.Solver != nlif.Macro {
			c.seconds += steps * float64(p.Size) * secondsPerNeuronStep
			c.bytes += float64(p.Size) * bytesPerNeuron
		}
		if resolved.Solver != nlif.Micro {
			c.seconds += steps * (*p.VFire - *resolved.Macro.VMin) / resolved.Macro.Dv * secondsPerCellStep
		}
	}
	return c
}
