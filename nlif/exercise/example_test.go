package exercise_test

import (
	"fmt"
	"math"

	"example.com/nliflab/nlif/exercise"
)

func ExampleCheck() {
	leastCurrent := func(_, vFire float64) float64 { return vFire }
	exercise.Check("least-current", leastCurrent)
	// Output:
	// ✗ **least-current: not right yet.**
	//
	// The case: `vRest = -1`, `vFire = 2`.
	//
	// Your function gives `2`, and `3` is expected.
	//
	// **Hint.** That holds only when `vRest` is 0. Change `vRest` in the experiment and see where the voltage settles.
}

func ExampleCheckWith() {
	halfLife := func(tau float64) float64 { return tau / 2 }
	exercise.CheckWith("half-life", func() error {
		for _, tau := range []float64{1, 0.3, 20} {
			if left := math.Exp(-halfLife(tau) / tau); !(math.Abs(left-0.5) < 1e-6) {
				return fmt.Errorf("for τ = %g the share %.3f is left, not a half", tau, left)
			}
		}
		return nil
	})
	// Output:
	// ✗ **half-life: not right yet.**
	//
	// for τ = 1 the share 0.607 is left, not a half
}
