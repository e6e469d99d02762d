package nlif

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"reflect"
	"slices"
)

// checker keeps the first fault found in a spec, so that checks read as a plain list.
type checker struct{ err *SpecError }

func (c *checker) ok() bool { return c.err == nil }

func (c *checker) fail(field string, value any, remedy string, args ...any) {
	if c.ok() {
		c.err = &SpecError{Field: field, Value: value, Remedy: fmt.Sprintf(remedy, args...)}
	}
}

// require reports whether the spec is still free of faults.
func (c *checker) require(holds bool, field string, value any, remedy string, args ...any) bool {
	if !holds {
		c.fail(field, value, remedy, args...)
	}
	return c.ok()
}

// usable is false for NaN too.
func usable(x float64) bool { return math.Abs(x) <= maxMagnitude }

func (c *checker) number(field string, x float64) {
	c.require(usable(x), field, x, "use a finite number between %g and %g", -maxMagnitude, maxMagnitude)
}

func (c *checker) notNegative(field string, x float64) {
	c.number(field, x)
	c.require(x >= 0, field, x, "use zero or more")
}

func (c *checker) positive(field string, x float64) {
	c.number(field, x)
	c.require(x > 0, field, x, "use a number above zero")
}

func (c *checker) numbers(field string, xs []float64) {
	if i := slices.IndexFunc(xs, func(x float64) bool { return !usable(x) }); i >= 0 {
		c.number(fmt.Sprintf("%s[%d]", field, i), xs[i])
	}
}

// table checks the points of a piecewise linear function.
func (c *checker) table(xField string, xs []float64, yField string, ys []float64) {
	c.require(len(xs) >= 2, "the length of "+xField, len(xs), "give at least two points")
	c.require(len(ys) == len(xs), "the length of "+yField, len(ys), "give one for each of the %d in %s", len(xs), xField)
	c.numbers(xField, xs)
	c.numbers(yField, ys)
	for i := 1; i < len(xs) && c.ok(); i++ {
		if xs[i] <= xs[i-1] {
			c.fail(fmt.Sprintf("%s[%d]", xField, i), xs[i], "it follows %g; sort them in rising order, without repeats", xs[i-1])
		}
	}
}

// choose fills in an empty setting with the first of the choices, and checks any other.
func choose[T ~string](c *checker, field string, setting *T, choices ...T) {
	if *setting == "" {
		*setting = choices[0]
	}
	c.require(slices.Contains(choices, *setting), field, *setting, "use one of %q", choices)
}

// chooseKey is choose among the keys of a map.
func chooseKey[T ~string, V any](c *checker, field string, setting *T, fallback T, choices map[T]V) {
	*setting = cmp.Or(*setting, fallback)
	choose(c, field, setting, slices.Sorted(maps.Keys(choices))...)
}

// orDefault returns a fresh pointer, so that a resolved spec shares nothing with its source.
func orDefault[T any](setting *T, fallback T) *T {
	if setting != nil {
		fallback = *setting
	}
	return &fallback
}

// isNilPointer is true of a nil pointer or function inside an interface.
func isNilPointer(x any) bool {
	value := reflect.ValueOf(x)
	return (value.Kind() == reflect.Func || value.Kind() == reflect.Pointer) && value.IsNil()
}
