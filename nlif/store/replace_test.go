package store_test

import (
	"path/filepath"
	"testing"

	"example.com/nliflab/nlif"
	"example.com/nliflab/nlif/store"
)

func TestOnlyReplaceOverwritesARun(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "run")
	for seed, write := range []func(string, *nlif.Result) error{store.Save, store.Save, store.Replace} {
		result, err := nlif.Run(t.Context(), nlif.Spec{TEnd: 0.01, Seed: seed})
		if err != nil {
			t.Fatal(err)
		}
		if err := write(dir, result); (err != nil) != (seed == 1) {
			t.Errorf("seed %d: error %v", seed, err)
		}
		if saved, err := store.Open(dir); err != nil || saved.Spec.Seed != []int{0, 0, 2}[seed] {
			t.Errorf("after seed %d the folder holds another run; error %v", seed, err)
		}
	}
}

func TestAClearedCacheComputesAgain(t *testing.T) {
	t.Setenv("NLIF_CACHE", t.TempDir())
	computes := func() (stepped bool) {
		if _, err := store.Cached(t.Context(), nlif.Spec{TEnd: 0.01}, nlif.OnProgress(func(nlif.Progress) { stepped = true })); err != nil {
			t.Fatal(err)
		}
		return stepped
	}
	if first, second := computes(), computes(); !first || second {
		t.Fatalf("the first call computed: %v; the second: %v", first, second)
	}
	if err := store.ClearCache(); err != nil || !computes() {
		t.Errorf("the result outlived ClearCache; error %v", err)
	}
}
