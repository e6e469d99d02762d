package paper

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"
)

func TestSlopeIntervalsHoldTheTruth95TimesIn100(t *testing.T) {
	const fits, slope = 600, -0.5
	rng, points := rand.New(rand.NewPCG(1, 2)), newTable("fit", "x", "y")
	for fit := range fits {
		for _, x := range []float64{1, 3, 10, 100} {
			points.add(fit, x, 7*math.Pow(x, slope)*math.Exp(0.1*rng.NormFloat64()))
		}
	}
	rows := rowsOf(Slopes(points.frame(), "x", "y", "fit"))
	covering := keep(rows, func(r row) bool { return r.number("slope_low") < slope && slope < r.number("slope_high") })
	expectNear(t, "coverage", float64(len(covering))/fits, 0.95, 3*math.Sqrt(0.95*0.05/fits))
}

func TestSlopesRefuseWhatHasNone(t *testing.T) {
	points := newTable("x", "same", "signed")
	points.add(1.0, 2.0, 1.0)
	points.add(2.0, 2.0, -1.0)
	for want, columns := range map[string][2]string{
		`no column "y"`: {"x", "y"}, "positive numbers": {"x", "signed"}, "two values of same": {"same", "x"},
	} {
		if err := Slopes(points.frame(), columns[0], columns[1]).Err; err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}
