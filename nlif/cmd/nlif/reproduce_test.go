package main

import (
	"context"
	"os"
	"testing"
)

func TestReproduceKeepsQuickResultsFromFullSizeOnes(t *testing.T) {
	t.Chdir(t.TempDir())
	t.Setenv("NLIF_CACHE", t.TempDir())
	const table, content = "data/table1-biases.csv", "bias\n0.03\n"
	if err := os.Mkdir("data", 0o777); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(table, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	interrupted, cancel := context.WithCancel(t.Context())
	cancel()

	expectLine(interrupted, t, "reproduce --quick --out .", exitBadInput, "holds full-size results")
	expectLine(interrupted, t, "reproduce --out "+table, exitBadInput, "is not a folder")
	expectLine(interrupted, t, "reproduce everything", exitBadInput, "everything")
	expectLine(interrupted, t, "reproduce --quick", exitInterrupted, "interrupted")
	if _, err := os.Stat(quickFolder + "/figures"); err != nil {
		t.Errorf("--quick did not choose a folder of its own: %v", err)
	}
	if got, err := os.ReadFile(table); err != nil || string(got) != content {
		t.Errorf("the full-size table is now %q: %v", got, err)
	}
}
