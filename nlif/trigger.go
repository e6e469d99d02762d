package nlif

// trigger measures how near a network is to synchrony. A new one needs a
// constant of type Trigger, a file like trigger_rate.go and an entry in triggers.
type trigger interface {
	// thresholds fills in the defaults of switch.on and switch.off.
	thresholds(on, off float64) (float64, float64)
	// level is the quantity that the thresholds apply to.
	level(s *macroSolver, f field) float64
	// seemsCalm says, from the rates alone, whether the particles are worth converting for a closer look.
	seemsCalm(h *history, step int) bool
}

var triggers = map[Trigger]trigger{Rate: rateTrigger{}, Criticality: criticalityTrigger{}}
