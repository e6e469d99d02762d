package density

import "fmt"

// Drive is what acts on a population during one step.
type Drive struct {
	Mu     float64 // the drift is Mu − v
	A      float64 // the noise
	Inflow float64 // a rate of mass entering at the reset voltage from outside
}

// Scheme says how to step a density.
type Scheme struct {
	Grid     Grid
	Dt       float64
	Flux     Flux
	Explicit bool
	Recycle  bool // what fires re-enters at the reset voltage in the same step
}

// Stepper advances densities, without allocating.
type Stepper struct {
	Scheme
	up, down       []float64
	back, response []float64
}

// NewStepper makes the work space for a scheme.
func NewStepper(scheme Scheme) *Stepper {
	g := scheme.Grid
	return &Stepper{Scheme: scheme, up: g.Zeros(), down: g.Zeros(), back: g.Zeros(), response: g.Zeros()}
}

// UnstableError reports an explicit step that could turn a density negative.
type UnstableError struct{ Limit float64 }

func (e *UnstableError) Error() string {
	return fmt.Sprintf("explicit stepping needs dt ≤ %g", e.Limit)
}

// Step writes the density one step after p into next, which must be another
// slice, and returns the firing rate during the step.
func (s *Stepper) Step(next, p []float64, drive Drive) (rate float64, err error) {
	if !s.Explicit {
		s.Flux(s.Grid, drive.Mu, drive.A, s.up, s.down)
		return s.semiImplicit(next, p, drive.Inflow), nil
	}
	if limit := s.ExplicitLimit(drive); s.Dt > limit {
		return 0, &UnstableError{limit}
	}
	return s.explicit(next, p, drive.Inflow), nil
}

// Rate is the firing rate of p under a drive.
func (s *Stepper) Rate(p []float64, drive Drive) float64 {
	s.Flux(s.Grid, drive.Mu, drive.A, s.up, s.down)
	return s.up[s.Grid.Cells-1] * p[s.Grid.Cells-1]
}

// ExplicitLimit is the longest explicit step that drains no cell of more than it holds.
func (s *Stepper) ExplicitLimit(drive Drive) float64 {
	s.Flux(s.Grid, drive.Mu, drive.A, s.up, s.down)
	var fastest float64
	for i := 1; i < s.Grid.Cells; i++ {
		fastest = max(fastest, s.up[i]+s.down[i-1])
	}
	return s.Grid.Dv / fastest
}

// negligible densities are flushed to zero: subnormal numbers are slow.
const negligible = 1e-200

func flush(p float64) float64 {
	if p < negligible {
		return 0
	}
	return p
}

// explicit uses the speeds that ExplicitLimit left.
func (s *Stepper) explicit(next, p []float64, inflow float64) (rate float64) {
	ratio, last := s.Dt/s.Grid.Dv, s.Grid.Cells-1
	for i := 1; i <= last; i++ {
		next[i] = flush(p[i] + ratio*(s.up[i-1]*p[i-1]+s.down[i]*p[i+1]-(s.up[i]+s.down[i-1])*p[i]))
	}
	rate = s.up[last] * p[last]
	if s.Recycle {
		inflow += rate
	}
	next[s.Grid.Reset] += ratio * inflow
	return rate
}

// semiImplicit solves a tridiagonal system plus one entry, which feeds the new
// rate in at the reset node. The sweep up carries along the response to a unit of
// that inflow, so the rate is known at the top and one sweep down finishes.
//
// Row i is eliminated as pivot[i] = kept[i] + ratio·up[i], where kept is the sum
// of its column. Nothing is ever subtracted, so the result is positive and the
// mass exact to rounding for any step.
func (s *Stepper) semiImplicit(next, p []float64, inflow float64) (rate float64) {
	ratio, n, reset := s.Dt/s.Grid.Dv, s.Grid.Cells, s.Grid.Reset
	up, down, back, response := s.up[:n], s.down[:n], s.back[:n], s.response[:n]
	next, p = next[:n], p[:n]

	kept, arriving, unit, unitLost := 1.0, 0.0, 0.0, 0.0
	for i := 1; i < n; i++ {
		if i == reset {
			arriving += ratio * inflow
			unit = 1
		}
		rising, falling := ratio*up[i], ratio*down[i]
		inverse := 1 / (kept + rising)
		passed := rising * inverse
		next[i] = (p[i] + arriving) * inverse
		arriving = (p[i] + arriving) * passed
		response[i] = unit * inverse
		unitLost += kept * response[i]
		unit *= passed
		back[i] = falling * inverse
		kept = 1 + (falling*kept)*inverse
	}

	// Of a unit entering at the reset, the share unitLost does not fire again in this step.
	fired, recycled := arriving, 0.0
	if s.Recycle {
		fired /= unitLost
		recycled = fired
	}
	var above float64
	for i := n - 1; i > 0; i-- {
		above = (next[i] + recycled*response[i]) + back[i]*above
		next[i] = flush(above)
	}
	return fired / ratio
}
