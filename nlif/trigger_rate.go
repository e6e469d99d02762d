package nlif

import (
	"cmp"
	"slices"
)

// rateTrigger watches the highest firing rate of any population (§3.3).
type rateTrigger struct{}

func (rateTrigger) thresholds(on, off float64) (float64, float64) {
	on = cmp.Or(on, 10)
	return on, cmp.Or(off, on)
}

func (rateTrigger) level(_ *macroSolver, f field) float64 { return slices.Max(f.rates) }

func (rateTrigger) seemsCalm(h *history, step int) bool {
	sw := &h.spec.Switch
	window := *sw.Buffer + 1
	for i, rates := range h.rates {
		rate := h.meanRate(i, step, window)
		if sw.Rule == Printed {
			rate = slices.Max(rates[step-window : step])
		}
		if rate >= sw.Off {
			return false
		}
	}
	return true
}
