package nlif

import "cmp"

// trigger measures how near a network is to synchrony.
type trigger struct{ defaultOn, offShare float64 }

var triggers = map[Trigger]trigger{Rate: {10, 1}, Criticality: {0.9, 8.0 / 9}}

func (t trigger) thresholds(on, off float64) (float64, float64) {
	on = cmp.Or(on, t.defaultOn)
	return on, cmp.Or(off, on*t.offShare)
}
