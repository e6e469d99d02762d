package figure

import (
	"fmt"
	"math"
)

// An axis holds what was asked of one direction of a figure.
type axis struct {
	label      *string
	suggested  string // by the first layer
	log        bool
	fixed      *span // an infinite end is automatic
	categories []string
	numeric    bool
	whole      bool // ticks only at whole numbers
}

func (a *axis) suggest(label string) {
	if a.suggested == "" {
		a.suggested = label
	}
}

func (a *axis) name() string {
	if a.label != nil {
		return *a.label
	}
	return a.suggested
}

func (a *axis) fix(low, high float64) error {
	if ordered := low < high; !ordered {
		return fmt.Errorf("from %g to %g: give two numbers, the lower first", low, high)
	}
	a.fixed = &span{low, high}
	return nil
}

// warp maps a value to the space in which the axis is even, and one that cannot be drawn to NaN.
func (a *axis) warp(v float64) float64 {
	if a.log {
		v = math.Log10(v)
	}
	if math.IsInf(v, 0) {
		return math.NaN()
	}
	return v
}

// limits returns the fixed ends, warped. Zero on a log axis is as automatic as infinity.
func (a *axis) limits() span {
	limits := span{math.Inf(-1), math.Inf(1)}
	if a.fixed != nil {
		if low := a.warp(a.fixed.low); finite(low) {
			limits.low = low
		}
		if high := a.warp(a.fixed.high); finite(high) {
			limits.high = high
		}
	}
	return limits
}

// A span is an interval. Its arithmetic goes by halves, so that it cannot overflow.
type span struct{ low, high float64 }

var emptySpan = span{math.Inf(1), math.Inf(-1)}

func (s span) empty() bool             { return s.low > s.high }
func (s span) holds(v float64) bool    { return v >= s.low && v <= s.high }
func (s span) half() float64           { return s.high/2 - s.low/2 }
func (s span) share(v float64) float64 { return (v/2 - s.low/2) / s.half() }
func (s span) at(share float64) float64 {
	return s.low + share*s.half() + share*s.half()
}

func (s *span) cover(v float64) {
	if finite(v) {
		s.low, s.high = min(s.low, v), max(s.high, v)
	}
}

// widened opens up a span that is too narrow to tell its ends apart.
func (s span) widened() span {
	size := max(math.Abs(s.low), math.Abs(s.high))
	if s.empty() || size < 1e-290 {
		return span{-1, 1}
	}
	if s.half() <= 1e-14*size {
		return span{max(s.low-size/10, -math.MaxFloat64), min(s.high+size/10, math.MaxFloat64)}
	}
	return s
}

// An extent gathers the warped values that an axis has to show.
type extent struct {
	flush  span // may touch the edge
	padded span // needs room around it
}

func newExtent() extent { return extent{emptySpan, emptySpan} }

func (e extent) empty() bool { return e.flush.empty() && e.padded.empty() }

// A scale is an axis whose ends are settled.
type scale struct {
	*axis
	span // warped
}

func (a *axis) settle(e extent, which string) (scale, error) {
	limits := a.limits()
	switch {
	case a.log && a.categories != nil:
		return scale{}, fmt.Errorf("the %s axis holds text, so it cannot be logarithmic", which)
	case a.log && a.fixed != nil && a.fixed.high <= 0:
		return scale{}, fmt.Errorf("the %s range ends at %g: a log axis needs a positive range", which, a.fixed.high)
	case e.empty() && !finite(limits.half()) && a.log:
		return scale{}, fmt.Errorf("nothing to draw: no value on the logarithmic %s axis is positive", which)
	case e.empty() && !finite(limits.half()):
		return scale{}, fmt.Errorf("nothing to draw: the %s axis has no finite value; is the table empty?", which)
	}
	s := e.flush
	s.cover(e.padded.low)
	s.cover(e.padded.high)
	if a.categories != nil {
		s.cover(-0.5)
		s.cover(float64(len(a.categories)) - 0.5)
	}
	s = s.within(limits)
	room := s.widened().half() / 11
	s.cover(e.padded.low - room)
	s.cover(e.padded.high + room)
	return scale{a, s.within(limits).widened()}, nil
}

// within replaces the ends of s by those limits that are finite.
func (s span) within(limits span) span {
	if finite(limits.low) {
		s.low, s.high = limits.low, max(s.high, limits.low)
	}
	if finite(limits.high) {
		s.low, s.high = min(s.low, limits.high), limits.high
	}
	return s
}

// place returns where a value falls, from 0 to 1 if it is in view and NaN if it cannot be drawn.
func (s scale) place(v float64) float64 {
	const far = 1e6 // keeps clipping arithmetic finite
	return min(max(s.share(s.warp(v)), -far), far)
}
