package exercise

// tasks are the exercises of the course, lesson by lesson. Notebooks that have
// been handed out hold these names, and rely on each task's signature.
var tasks = map[string]task{
	"least-current": leastCurrent,
	"firing-rate":   firingRate,
	"euler-step":    eulerStep,
	"count-spikes":  countSpikes,
	"irregularity":  irregularity,

	"dominoes":      dominoCoupling,
	"one-round":     oneRound,
	"cascade-size":  cascadeSize,
	"after-cascade": afterCascade,
	"criticality":   criticality,

	"total-mass":      totalMass,
	"central-flux":    centralFlux,
	"conserving-step": conservingStep,
	"largest-step":    largestStep,
	"fitted-flux":     fittedFlux,

	"neurons-needed": neuronsNeeded,
	"standard-error": standardError,
	"sample-voltage": sampleVoltage,
	"observed-order": observedOrder,
	"choose-dv":      chooseDv,

	"same-charge":  sameCharge,
	"bisection":    goal[searcher](bisection),
	"timed-volley": goal[pulseDesigner](timedVolley),
	"switch-rule":  switchRule,
	"tuned-switch": goal[switchTuner](tunedSwitch),

	"steady-drive":    steadyDrive,
	"drive-over-time": driveOverTime,
	"fit-line":        fitLine,
	"noise-level":     noiseLevel,
	"identify":        goal[estimator](identify),
}
