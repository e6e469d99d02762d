package nlif

// history is each population's firing rate at every step. Both solvers write it
// and read from it the spikes in flight and the share of refractory neurons, so
// these survive a switch. Past the present it holds the density solver's forecast.
type history struct {
	*model
	rates [][]float64
}

func newHistory(m *model) *history {
	h := &history{model: m}
	for range m.populations {
		h.rates = append(h.rates, make([]float64, m.steps))
	}
	return h
}

func (h *history) rate(i, step int) float64 {
	if step < 0 {
		return h.populations[i].earlierRate
	}
	return h.rates[i][step]
}

// meanRate averages a population's rate over the steps before end.
func (h *history) meanRate(i, end, steps int) float64 {
	var sum float64
	for step := end - steps; step < end; step++ {
		sum += h.rate(i, step)
	}
	return sum / float64(steps)
}

// refractoryShare is the part of a population that is held at an instant.
func (h *history) refractoryShare(i, step int) float64 {
	steps := h.populations[i].refractorySteps
	if steps == 0 {
		return 0
	}
	return min(1, h.meanRate(i, step, steps)*float64(steps)*h.spec.Dt)
}

// drive is the current and the noise that act on population i during a step.
// A link without delay sees the latest rates, but adds no current if its kicks
// come through the cascade.
func (h *history) drive(i, step int, latest []float64, cascades bool) (current, a float64) {
	p := &h.populations[i]
	current, a = p.Input.At(h.spec.time(step)), *p.A
	for j, source := range p.sources {
		rate := latest[j]
		if source.delaySteps > 0 {
			rate = h.rate(j, step-source.delaySteps)
		}
		if source.delaySteps > 0 || !cascades {
			current += float64(source.b * rate)
		}
		a += float64(source.rateNoise * rate)
	}
	return current, a
}
