//go:build linux

package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"syscall"
	"testing"
)

// BenchmarkPeakMemory reports the largest resident set of nlif run --out.
func BenchmarkPeakMemory(b *testing.B) {
	const (
		burst = "t_end = 0.03\ndt = 1e-3\nnetwork = {size = 1e8, b = 1.5}\ninitial = {mean = 1.6, variance = 0.005}\n"
		calm  = "solver = 'micro'\nt_end = 0.002\nnetwork = {size = 1e8, b = 0.5}\n"
		long  = "t_end = 1000\nnetwork = {size = 100, b = 0.5}\ninput.constant = 1\n"
	)
	program := filepath.Join(b.TempDir(), "nlif")
	if out, err := exec.CommandContext(b.Context(), "go", "build", "-o", program, ".").CombinedOutput(); err != nil {
		b.Fatalf("%v: %s", err, out)
	}
	for _, c := range [][2]string{{"1e8-neurons", calm}, {"1e8-neurons-burst", burst}, {"1e7-steps", long}} {
		b.Run(c[0], func(b *testing.B) {
			spec := filepath.Join(b.TempDir(), "spec.toml")
			if err := os.WriteFile(spec, []byte(c[1]), 0o600); err != nil {
				b.Fatal(err)
			}
			for b.Loop() {
				cmd := exec.CommandContext(b.Context(), program, "run", spec, "--out", b.TempDir())
				if out, err := cmd.CombinedOutput(); err != nil {
					b.Fatalf("%v: %s", err, out)
				}
				b.ReportMetric(float64(cmd.ProcessState.SysUsage().(*syscall.Rusage).Maxrss)*1024/1e6, "peak-MB")
			}
		})
	}
}
