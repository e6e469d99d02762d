package paper

import (
	"fmt"
	"math"
	"strings"

	"example.com/nliflab/nlif"
)

var solverNames = map[nlif.Solver]string{nlif.Micro: "particles", nlif.Macro: "density", nlif.MultiScale: "multi-scale"}

// sizeLabel writes a fourth power as one, as the paper does.
func sizeLabel(size int) string {
	if root := int(math.Round(math.Pow(float64(size), 0.25))); root*root*root*root == size {
		return fmt.Sprintf("L = %d⁴", root)
	}
	return fmt.Sprintf("L = %d", size)
}

// networkLabel names a resolved spec by its coupling, and its pulse if it has one.
func networkLabel(resolved nlif.Spec) string {
	label := fmt.Sprintf("b = %g", resolved.Network.B)
	if amplitude := firstPulse(resolved).Amplitude; amplitude != 0 {
		label += fmt.Sprintf(", J_{max} = %g", amplitude)
	}
	return strings.ReplaceAll(label, "-", "−")
}

func caseLabel(resolved nlif.Spec) string {
	return networkLabel(resolved) + ", " + sizeLabel(resolved.Network.Size)
}

// caseColumns start the tables that have rows for several specs; caseOf gives their values.
var caseColumns = []string{"b", "amplitude", "size"}

func caseOf(resolved nlif.Spec) []any {
	return []any{resolved.Network.B, firstPulse(resolved).Amplitude, resolved.Network.Size}
}
