package machine

import (
	"errors"
	"os"
	"path/filepath"
	"testing"
)

func TestTheTightestControlGroupLimitsMemory(t *testing.T) {
	root := t.TempDir()
	if err := errors.Join(
		os.MkdirAll(filepath.Join(root, "job", "step"), 0o755),
		os.WriteFile(filepath.Join(root, "job", "memory.max"), []byte("4000\n"), 0o644),
		os.WriteFile(filepath.Join(root, "job", "step", "memory.max"), []byte("max\n"), 0o644),
	); err != nil {
		t.Fatal(err)
	}
	for membership, want := range map[string]uint64{"0::/job/step\n": 4000, "0::/\n": 9000, "": 9000} {
		if got := withinCgroup(9000, root, membership); got != want {
			t.Errorf("%q: %d bytes, want %d", membership, got, want)
		}
	}
}
