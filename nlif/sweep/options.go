package sweep

import (
	"cmp"
	"runtime"

	"example.com/nliflab/nlif"
)

// An Option changes how a sweep is carried out, never the numbers in its results.
type Option func(*settings)

type settings struct {
	out      string
	threads  int
	saveRuns bool
	report   func(done, total int)
	measures []measure
	slurm    *Slurm
}

type measure struct {
	column string
	of     func(*nlif.Result) float64
}

// Out keeps the sweep in a folder, and writes results.csv and means.csv there
// when every run is finished. Long runs are checkpointed. Without Out, finished
// runs are kept in the cache.
func Out(dir string) Option { return func(s *settings) { s.out = dir } }

// Threads limits the cores that a local sweep uses. Zero means all.
func Threads(n int) Option { return func(s *settings) { s.threads = n } }

// SaveRuns keeps every run whole, for store.Open, in the folder given to [Out].
// The column run holds each one's path within that folder.
func SaveRuns() Option { return func(s *settings) { s.saveRuns = true } }

// OnProgress has report called, never twice at once, as runs finish. The first
// call counts those that were finished already.
func OnProgress(report func(done, total int)) Option {
	return func(s *settings) { s.report = report }
}

// Measure adds a column that f computes from each run's result; f is called
// from several goroutines. The column cannot go stale when f is edited, because
// it is the results that are kept: in the cache, or with [Out] as by [SaveRuns].
func Measure(column string, f func(*nlif.Result) float64) Option {
	return func(s *settings) { s.measures = append(s.measures, measure{column, f}) }
}

// OnSlurm sends the runs to a cluster. It needs [Out], with a folder that the nodes share.
func OnSlurm(resources Slurm) Option { return func(s *settings) { s.slurm = &resources } }

func newSettings(options []Option) (*settings, error) {
	s := new(settings)
	for _, option := range options {
		option(s)
	}
	switch {
	case s.threads < 0:
		return nil, &nlif.SpecError{Field: "threads", Value: s.threads, Remedy: "use 1 or more, or 0 for all cores"}
	case s.out == "" && (s.saveRuns || s.slurm != nil):
		return nil, &nlif.SpecError{Field: "out", Value: "", Remedy: "saved runs and Slurm need a folder; add sweep.Out(dir)"}
	}
	s.threads = min(cmp.Or(s.threads, runtime.GOMAXPROCS(0)), runtime.GOMAXPROCS(0))
	s.saveRuns = s.saveRuns || s.out != "" && len(s.measures) > 0
	if s.report == nil {
		s.report = func(int, int) {}
	}
	if s.slurm != nil {
		return s, s.slurm.check()
	}
	return s, nil
}
