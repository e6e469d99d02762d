package figure

import (
	"math"

	"gonum.org/v1/plot/vg"
)

// A thinner shortens a line without changing its picture. Of consecutive points
// in one pixel column it keeps the first, the lowest, the highest and the last.
type thinner struct {
	width vg.Length // of a column
	kept  []vg.Point

	open            bool
	column          float64
	low, high, last vg.Point
	highIsLater     bool
}

func (t *thinner) add(p vg.Point) {
	if column := math.Floor(float64(p.X / t.width)); !t.open || column != t.column {
		t.closeColumn()
		t.keep(p)
		t.open, t.column, t.low, t.high = true, column, p, p
	}
	if p.Y < t.low.Y {
		t.low, t.highIsLater = p, false
	}
	if p.Y > t.high.Y {
		t.high, t.highIsLater = p, true
	}
	t.last = p
}

func (t *thinner) closeColumn() {
	if !t.open {
		return
	}
	if t.highIsLater {
		t.keep(t.low)
		t.keep(t.high)
	} else {
		t.keep(t.high)
		t.keep(t.low)
	}
	t.keep(t.last)
}

func (t *thinner) keep(p vg.Point) {
	if len(t.kept) == 0 || t.kept[len(t.kept)-1] != p {
		t.kept = append(t.kept, p)
	}
}

// finish returns the line so far and starts a new one.
func (t *thinner) finish() []vg.Point {
	t.closeColumn()
	kept := t.kept
	*t = thinner{width: t.width}
	return kept
}
