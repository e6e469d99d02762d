package sweep

import (
	"syscall"
	"testing"
	"time"

	"example.com/nliflab/nlif"
)

func cpuTime() time.Duration {
	var usage syscall.Rusage
	_ = syscall.Getrusage(syscall.RUSAGE_SELF, &usage) // fails only for a bad argument
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
}

// BenchmarkThroughput gives the CPU time of a run within a sweep, bookkeeping included.
func BenchmarkThroughput(b *testing.B) {
	for _, c := range []struct {
		name          string
		solver        nlif.Solver
		size, repeats int
	}{
		{"macro 160000", nlif.Macro, 160_000, 40},
		{"micro 10000", nlif.Micro, 10_000, 20},
		{"multiscale 160000", nlif.MultiScale, 160_000, 6},
		{"micro 160000", nlif.Micro, 160_000, 2},
	} {
		b.Run(c.name, func(b *testing.B) {
			p := Plan{Base: pulsed(c.size, 1e-4), Repeats: c.repeats * b.N}
			p.Base.Solver = c.solver
			start := cpuTime()
			must(Run(b.Context(), p, Out(b.TempDir())))
			b.ReportMetric(0, "ns/op")
			b.ReportMetric((cpuTime()-start).Seconds()/float64(p.Repeats), "core-s/run")
		})
	}
}
