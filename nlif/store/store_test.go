package store

import (
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func BenchmarkReadSpecMillionRows(b *testing.B) {
	var plain strings.Builder
	plain.WriteString("time,current\n")
	for i := range 1_000_000 {
		fmt.Fprintf(&plain, "%.18e,%.18e\n", float64(i)*1e-6, math.Sin(float64(i))) // as numpy.savetxt does
	}
	for name, table := range map[string]string{"savetxt": plain.String(), "decimal commas": strings.NewReplacer(",", ";", ".", ",", "\n", "\r\n").Replace(plain.String())} {
		b.Run(name, func(b *testing.B) {
			spec := filepath.Join(b.TempDir(), "spec.toml")
			check(b, errors.Join(os.WriteFile(spec, []byte("t_end = 1\ninput.file = 'current.csv'"), 0o600),
				os.WriteFile(filepath.Join(filepath.Dir(spec), "current.csv"), []byte(table), 0o600)))
			for b.Loop() {
				_, err := ReadSpec(spec)
				check(b, err)
			}
		})
	}
}

func TestShippedSpecsAndRunsOpen(t *testing.T) {
	specs, _ := filepath.Glob("../../data/specs/*.toml")
	for _, path := range specs {
		if _, err := ReadSpec(path); err != nil {
			t.Error(err)
		}
	}
	runs, err := Catalog("../../data/runs")
	if err != nil || len(specs) == 0 {
		t.Fatalf("%d specs; %v", len(specs), err)
	}
	for _, dir := range runs.Col("run").Records() {
		if _, err := Open(dir); err != nil {
			t.Error(err)
		}
	}
}
