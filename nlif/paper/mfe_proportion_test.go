package paper

import (
	"math"
	"testing"
)

func TestMFEProportionVanishesOnlyInACalmNetwork(t *testing.T) {
	t.Setenv("NLIF_CACHE", t.TempDir())
	spec := EarlyPulse(0, 20)
	spec.TEnd = 0.3
	report, err := MFEProportion(t.Context(), Options{Sizes: []int{100, 10_000}, Couplings: []float64{0.3, 1.2}, Repeats: 3}, spec)
	if err != nil {
		t.Fatal(err)
	}
	share, floor := report.Table.Col("largest_mfe").Float(), report.Table.Col("mean_field_share").Float()
	if falls := share[1] < share[0]/4 && share[1] > floor[1]; !falls {
		t.Errorf("at b = 0.3 the shares are %v, over a floor of %v", share[:2], floor[1])
	}
	if stays := min(share[2], share[3]) > 0.9 && math.IsNaN(floor[3]); !stays {
		t.Errorf("at b = 1.2 the shares are %v, over a floor of %v", share[2:], floor[3])
	}
	if _, err := report.Figure.SVG(); err != nil {
		t.Error(err)
	}
}
