package main

import (
	"context"
	"os"
	"strings"
	"testing"
)

const pulseSweep = pulseSpec + "[sweep]\nrepeats = 2\n\"network.b\" = [0.1, 0.5]\n\"network.v_reset\" = [1, 3]\n"

func TestSweepCommand(t *testing.T) {
	inFolderWith(t, pulseSweep)
	ctx := t.Context()
	stopped, cancel := context.WithCancel(ctx)
	cancel()
	expectLine(stopped, t, "sweep spec.toml --out d", exitInterrupted, "interrupted")
	for range 2 {
		got := expectLine(ctx, t, "sweep --out d spec.toml", exitDone, "row 3: network.v_reset = 3")
		if want := "d/results.csv: 8 runs, 4 ok, 0 blew up, 4 failed\n"; got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
	for name, lines := range map[string]int{"d/results.csv": 9, "d/means.csv": 5} {
		if text, err := os.ReadFile(name); !strings.HasPrefix(string(text), "network.b,network.v_reset,") || strings.Count(string(text), "\n") != lines {
			t.Errorf("%s: %v\n%s", name, err, text)
		}
	}

	if err := os.WriteFile("spec.toml", []byte(strings.Replace(pulseSweep, "repeats = 2", "repeats = 3", 1)), 0o600); err != nil {
		t.Fatal(err)
	}
	if got := expectLine(ctx, t, "sweep spec.toml --out d --status", exitDone, "d/partial.csv"); !strings.HasPrefix(got, "10 of 12 runs finished") {
		t.Errorf("got %q", got)
	}
	expectLine(ctx, t, "sweep spec.toml --out d --save-runs", exitDone, "first failure")
	saved, _ := os.ReadDir("d/runs")
	if _, err := os.Stat("d/partial.csv"); err == nil || len(saved) != 6 {
		t.Fatalf("partial.csv remains, or %d runs are saved", len(saved))
	}
	expectLine(ctx, t, "show d/runs/"+saved[0].Name(), exitDone, "")
}

func TestSweepRefusals(t *testing.T) {
	inFolderWith(t, pulseSweep)
	t.Setenv("PATH", "")
	for line, message := range map[string]string{
		"sweep spec.toml":                             "--out",
		"sweep none.toml --out d":                     "none.toml",
		"sweep spec.toml --out spec.toml":             "name a folder",
		"sweep spec.toml --out d --time 5":            "add --slurm",
		"sweep spec.toml --out d --slurm --threads 2": "use --cpus",
		"sweep spec.toml --out d --slurm --time 2h":   "2:00:00",
		"sweep spec.toml --out d --status":            "no sweep has been started",
		"sweep spec.toml --out d --status --cancel":   "cancel",
	} {
		expectLine(t.Context(), t, line, exitBadInput, message)
	}
	expectLine(t.Context(), t, "sweep spec.toml --out d --slurm", exitFailure, "sbatch is not on the PATH")
}

func TestExampleSweepIsValid(t *testing.T) {
	t.Setenv("PATH", "") // so that it stops after checking every point
	expectLine(t.Context(), t, "sweep ../../../data/specs/sweeps/phase-diagram.toml --slurm --out "+t.TempDir(), exitFailure, "sbatch is not on the PATH")
}
