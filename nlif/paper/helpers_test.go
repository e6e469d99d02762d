package paper

import (
	"math"
	"os"
	"testing"

	"github.com/go-gota/gota/dataframe"
)

// TestMain keeps the tests and examples out of the user's cache.
func TestMain(m *testing.M) {
	dir, err := os.MkdirTemp("", "nlif-paper-test")
	if err == nil {
		err = os.Setenv("NLIF_CACHE", dir)
	}
	if err != nil {
		panic(err)
	}
	status := m.Run()
	_ = os.RemoveAll(dir)
	os.Exit(status)
}

// tableOf takes the results of an experiment that must succeed and be drawn.
func tableOf(t *testing.T) func(Report, error) dataframe.DataFrame {
	return func(report Report, err error) dataframe.DataFrame {
		t.Helper()
		if err == nil {
			_, err = report.Figure.SVG()
		}
		if err != nil {
			t.Fatal(err)
		}
		return report.Table
	}
}

func expectNear(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s = %g, want %g ± %g", what, got, want, tolerance)
	}
}

func skipIfShort(t *testing.T) {
	if testing.Short() {
		t.Skip("takes seconds")
	}
}
