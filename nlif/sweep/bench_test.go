package sweep

import (
	"math"
	"runtime"
	"runtime/debug"
	"testing"
	"time"

	"example.com/nliflab/nlif"
)

// pulsed is the paper's single pulse at b = 0.5.
func pulsed(size int, dt float64) nlif.Spec {
	return nlif.Spec{
		Solver: nlif.Micro, TEnd: 1, Dt: dt, Network: nlif.Network{Size: size, B: 0.5},
		Input: nlif.Pulse{Amplitude: 24, Beta: 100, Times: []float64{0.5}},
	}
}

// secondsOn times a whole sweep into a new folder. GOMAXPROCS keeps the garbage
// collector off the second core when there is to be only one.
func secondsOn(b *testing.B, cores int, p Plan) float64 {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(cores))
	dir, start := b.TempDir(), time.Now()
	must(Run(b.Context(), p, Out(dir)))
	return time.Since(start).Seconds()
}

// BenchmarkTwoCores reports the best of five alternating timings on one core and on two.
func BenchmarkTwoCores(b *testing.B) {
	for _, c := range []struct {
		name          string
		size, repeats int
	}{{"1000 neurons", 1000, 15}, {"10000 neurons", 10_000, 3}} {
		b.Run(c.name, func(b *testing.B) {
			p := Plan{Base: pulsed(c.size, 1e-4), Axes: []Axis{Span("network.b", 0, 0.9, 10)}, Repeats: c.repeats}
			one, two := math.Inf(1), math.Inf(1)
			for range 5 * b.N {
				one, two = min(one, secondsOn(b, 1, p)), min(two, secondsOn(b, 2, p))
			}
			b.ReportMetric(0, "ns/op")
			b.ReportMetric(one/two, "speed-up")
			b.ReportMetric(1e3*one/float64(10*c.repeats), "core-ms/run")
		})
	}
}

// BenchmarkMemory reports the most heap in use, after collections, during sweeps
// of 1,000 and 10,000 points. Keeping their results would take over 12,000 B a point.
func BenchmarkMemory(b *testing.B) {
	peak := func(points int) (most float64) {
		look := func() {
			var stats runtime.MemStats
			debug.FreeOSMemory()
			runtime.ReadMemStats(&stats)
			most = max(most, float64(stats.HeapAlloc))
		}
		p := Plan{Base: pulsed(200, 1e-3), Axes: []Axis{Span("network.b", 0, 0.9, points)}}
		var early float64
		results := must(Run(b.Context(), p, Out(b.TempDir()), OnProgress(func(done, total int) {
			if done%(total/10) == 0 {
				look()
			}
			if done == total/10 {
				early = most
			} else if done == total {
				b.ReportMetric((most-early)/1e6, "MB-growth-while-running")
			}
		})))
		look()
		runtime.KeepAlive(results)
		return most
	}
	for range b.N {
		few, many := peak(1000), peak(10_000)
		b.ReportMetric(0, "ns/op")
		b.ReportMetric(few/1e6, "MB-at-1000")
		b.ReportMetric(many/1e6, "MB-at-10000")
		b.ReportMetric((many-few)/9000, "B/point")
	}
}
