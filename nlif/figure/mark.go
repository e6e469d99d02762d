package figure

import (
	"math"
	"slices"
)

// A kind is a way of drawing. Later kinds go in front.
type kind int

const (
	shadeKind kind = iota
	bandKind
	histogramKind
	barsKind
	hLineKind
	vLineKind
	lineKind
	stepsKind
	spikesKind
	pointsKind
	noteKind
	extentKind // draws nothing, but the axes cover it
)

// depth orders the drawing. Lines and steps share one, and keep the order in which they were added.
func (k kind) depth() int {
	if k == stepsKind {
		return int(lineKind)
	}
	return int(k)
}

// isGuide reports whether the kind annotates data, and so takes no colour from it.
func (k kind) isGuide() bool {
	return k == shadeKind || k == hLineKind || k == vLineKind || k == noteKind || k == extentKind
}

// A mark is one series or guide, in the units of the data.
type mark struct {
	look
	kind      kind
	x, y      []float64
	low, high []float64 // error bars, or the edges of a band
	joined    bool
	text      string
}

// scales fits the axes to what is on them.
func (f *Figure) scales() (x, y scale, err error) {
	across, up := f.extents(f.x.limits())
	if up.empty() {
		_, up = f.extents(span{math.Inf(-1), math.Inf(1)})
	}
	if x, err = f.x.settle(across, "x"); err != nil {
		return x, y, err
	}
	y, err = f.y.settle(up, "y")
	return x, y, err
}

// extents gathers every x, and each y whose x is in view. A heat map sets both by itself.
func (f *Figure) extents(view span) (across, up extent) {
	across, up = newExtent(), newExtent()
	if f.heat != nil {
		across.flush, up.flush = cellSpan(f.heat.x, &f.x), cellSpan(f.heat.y, &f.y)
		return across, up
	}
	barRoom := f.barPitch() * 0.6
	for _, m := range f.marks {
		horizontal := &across.flush
		if m.kind == pointsKind || m.kind == vLineKind || m.kind == noteKind || m.kind == histogramKind || m.y != nil && m.low != nil {
			horizontal = &across.padded
		}
		if m.kind == hLineKind {
			up.padded.cover(f.y.warp(m.y[0]))
		}
		for i, x := range m.x {
			x = f.x.warp(x)
			horizontal.cover(x)
			if m.kind == barsKind {
				horizontal.cover(x - barRoom)
				horizontal.cover(x + barRoom)
			}
			if !view.holds(x) && m.kind != extentKind {
				continue
			}
			for _, values := range [...][]float64{m.y, m.low, m.high} {
				if values != nil {
					up.padded.cover(f.y.warp(values[i]))
				}
			}
		}
		if (m.kind == barsKind || m.kind == histogramKind) && len(m.x) > 0 {
			up.flush.cover(f.y.warp(0))
		}
	}
	if s := across.flush; !f.x.log && s.low > 0 && s.low < s.half()/50 {
		across.flush.low = 0 // a series that starts after one step still gets its tick at 0
	}
	if !up.flush.empty() && up.padded.low >= 0 {
		up.padded.low = up.padded.high // bars stand on the axis
	}
	return across, up
}

// barPitch returns the least warped distance between the places where bars stand.
func (f *Figure) barPitch() float64 {
	var places []float64
	for _, m := range f.marks {
		if m.kind == barsKind {
			for _, x := range m.x {
				places = append(places, f.x.warp(x))
			}
		}
	}
	places = distinct(places)
	if len(places) < 2 {
		return 1
	}
	pitch := math.Inf(1)
	for i := range places[1:] {
		pitch = min(pitch, places[i+1]-places[i])
	}
	return pitch
}

// distinct returns the finite values in rising order, each once.
func distinct(values []float64) []float64 {
	values = slices.DeleteFunc(slices.Clone(values), func(v float64) bool { return !finite(v) })
	slices.Sort(values)
	return slices.Compact(values)
}
