package nlif

// forecast runs the density solver ahead of the present. The paper's rollback by
// switch.buffer steps is then a matter of not accepting them: nothing recorded is
// ever rewound, and a checkpoint needs only the present field.
type forecast struct {
	solver  *macroSolver
	trigger trigger // nil if no level calls for particles
	ring    []field // instant k is at k modulo the length
	reach   int     // the last instant computed
	tripped bool    // the level at reach is above switch.on
	failure error   // of the step after reach
}

// newForecast keeps the fields of the last depth+1 instants.
func newForecast(solver *macroSolver, trigger trigger, depth int) *forecast {
	f := &forecast{solver: solver, trigger: trigger}
	for range max(depth, 1) + 1 {
		f.ring = append(f.ring, solver.newField())
	}
	return f
}

func (f *forecast) at(step int) field { return f.ring[step%len(f.ring)] }

// restart drops the forecast and goes on from a copy of a field.
func (f *forecast) restart(from field, step int) {
	f.at(step).set(from)
	f.reach, f.failure = step, nil
	f.watch()
}

func (f *forecast) watch() {
	f.tripped = f.trigger != nil && f.trigger.level(f.solver, f.at(f.reach)) > f.solver.spec.Switch.On
}

// extend computes up to an instant, or until the trigger trips or a step fails.
func (f *forecast) extend(step int) {
	for step = min(step, f.solver.steps); f.reach < step && !f.tripped && f.failure == nil; {
		if f.failure = f.solver.step(f.at(f.reach+1), f.at(f.reach), f.reach); f.failure == nil {
			f.reach++
			f.watch()
		}
	}
}
