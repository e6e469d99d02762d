package nlif

import "cmp"

// criticalityTrigger watches the number of spikes that each spike sets off.
type criticalityTrigger struct{}

func (criticalityTrigger) thresholds(on, off float64) (float64, float64) {
	if on = cmp.Or(on, 0.9); on == 0.9 {
		return on, cmp.Or(off, 0.8)
	}
	return on, cmp.Or(off, on*8/9)
}

func (criticalityTrigger) level(s *macroSolver, f field) float64 { return s.branching.of(f) }

// The rate says nothing of criticality.
func (criticalityTrigger) seemsCalm(*history, int) bool { return true }
