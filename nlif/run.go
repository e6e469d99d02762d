package nlif

import (
	"context"
	"fmt"
	"math"
	"time"
)

// Run simulates a spec from time 0 to TEnd. It fails with a [*SpecError] for a
// setting that cannot be run, a [*BlowUpError] if the density solver alone is
// in charge when the network synchronises, or the context's error.
func Run(ctx context.Context, spec Spec, options ...Option) (*Result, error) {
	s, err := Start(spec, options...)
	if err != nil {
		return nil, err
	}
	if err := s.Advance(ctx, spec.TEnd); err != nil {
		return nil, err
	}
	return s.Result(), nil
}

// Advance steps to the instant nearest t, or to TEnd if that comes first. It
// fails as [Run] does; after a cancelled context the simulation can go on.
func (s *Simulation) Advance(ctx context.Context, t float64) error {
	if math.IsNaN(t) {
		return &SpecError{"t", t, fmt.Sprintf("advance to a time between %g and t_end = %g", s.Time(), s.model.spec.TEnd)}
	}
	target, _ := s.model.spec.stepsIn(min(max(t, 0), s.model.spec.TEnd))
	for s.run.Steps < target {
		began := time.Now()
		err := s.stepAWhile(ctx, target, began)
		s.addTimeSince(began)
		if err != nil {
			return s.explain(err)
		}
		if report := s.options.report; report != nil {
			report(Progress{Time: s.Time(), End: s.model.spec.TEnd, Solver: s.Solver()})
		}
	}
	return nil
}

// stepAWhile returns at the target, or when a progress report is due.
func (s *Simulation) stepAWhile(ctx context.Context, target int, began time.Time) error {
	const between, stepsPerLook = 100 * time.Millisecond, 8 // the clock is slow beside a density step
	for s.run.Steps < target {
		if err := ctx.Err(); err != nil {
			return err
		}
		if err := s.step(); err != nil {
			return err
		}
		if s.run.Steps%stepsPerLook == 0 && time.Since(began) > between {
			break
		}
	}
	return nil
}

// Option changes how a run is carried out, never its result.
type Option func(*options)

type options struct {
	threads int
	report  func(Progress)
}

func collect(given []Option) (o options) {
	for _, option := range given {
		if option != nil {
			option(&o)
		}
	}
	return o
}

// Threads limits the particle solver to n threads. The default, 0, allows all cores.
func Threads(n int) Option { return func(o *options) { o.threads = n } }

// OnProgress has report called about ten times a second and after the last step,
// on the goroutine that called [Run] or [Simulation.Advance].
func OnProgress(report func(Progress)) Option { return func(o *options) { o.report = report } }

// Progress says how far a run has come.
type Progress struct {
	Time, End float64
	Solver    Solver // the one in charge, Micro or Macro
}
