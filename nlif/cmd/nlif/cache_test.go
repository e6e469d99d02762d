package main

import (
	"strings"
	"testing"

	"example.com/nliflab/nlif"
	"example.com/nliflab/nlif/store"
)

func TestCacheCountsAndClears(t *testing.T) {
	t.Setenv("NLIF_CACHE", t.TempDir())
	t.Setenv("NLIF_CACHE_MB", "50")
	if _, err := store.Cached(t.Context(), nlif.Spec{TEnd: 0.01}); err != nil {
		t.Fatal(err)
	}
	for _, c := range [][2]string{{"cache", "1 result, 0.0 of 50 MB"}, {"cache --clear", "0 results"}} {
		if got := expectLine(t.Context(), t, c[0], exitDone, ""); !strings.Contains(got, c[1]) {
			t.Errorf("%s prints %q", c[0], got)
		}
	}
	t.Setenv("NLIF_CACHE_MB", "1 GB")
	expectLine(t.Context(), t, "cache", exitBadInput, "number of megabytes")
}
