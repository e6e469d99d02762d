// Package figure draws dataframes and results in one colour-blind-safe style.
//
// A figure starts at [New] and is built by chaining: layers such as
// [Figure.Line] and [Figure.Rate], then settings such as [Figure.LogY]. Every
// call returns a new figure and leaves its receiver as it was. The first error
// is kept, and returned by [Figure.PNG], [Figure.SVG] and [Figure.Save].
//
// Text is Unicode, with V_{F} for a subscript and L^{−1/4} for a superscript.
// A value that is NaN or infinite, or not positive on a log axis, leaves a gap.
package figure

import (
	"errors"
	"fmt"
	"math"
	"slices"
)

// Figure is one pair of axes with its layers, or several made by [Panels].
type Figure struct {
	title         string
	x, y, z       axis // z is the colour scale of a heat map
	marks         []mark
	heat          *heat
	runs          []string // the labels given to results that came without one
	width, height float64  // inches; zero is automatic

	panels  []*Figure
	columns int

	err error
}

// New returns an empty figure.
func New() *Figure { return &Figure{} }

// Panels sets figures in a grid, row by row, lettered (a), (b) and so on, with
// their axes aligned. A legend common to all is drawn once. Title and Size then
// apply to the whole, and every other method to each panel.
func Panels(columns int, figures ...*Figure) *Figure {
	switch {
	case columns < 1:
		return &Figure{err: fmt.Errorf("Panels: columns = %d: give at least 1", columns)}
	case len(figures) == 0 || slices.Contains(figures, nil):
		return &Figure{err: errors.New("Panels: give one or more figures, none of them nil")}
	}
	grid := &Figure{}
	for _, f := range figures {
		if f.panels != nil && f.err == nil {
			grid.panels = append(grid.panels, f.panels...)
		} else {
			grid.panels = append(grid.panels, f)
		}
	}
	grid.columns = min(columns, len(grid.panels))
	return grid
}

func (f *Figure) clone() *Figure {
	if f == nil {
		return &Figure{err: errors.New("the figure is nil: start from figure.New()")}
	}
	g := *f
	g.marks = slices.Clone(f.marks)
	g.panels = slices.Clone(f.panels)
	g.x.categories = slices.Clip(f.x.categories)
	g.y.categories = slices.Clip(f.y.categories)
	return &g
}

// with applies change to a copy of f, or of each of its panels. The method's name goes into any error.
func (f *Figure) with(method string, change func(*Figure) error) *Figure {
	g := f.clone()
	for i, panel := range g.panels {
		g.panels[i] = panel.with(method, change)
	}
	if g.err == nil && g.panels == nil {
		if err := change(g); err != nil {
			g.err = fmt.Errorf("%s: %w", method, err)
		}
	}
	return g
}

func (f *Figure) set(change func(*Figure)) *Figure {
	return f.with("", func(g *Figure) error { change(g); return nil })
}

// Title sets the text above the figure.
func (f *Figure) Title(text string) *Figure {
	g := f.clone()
	g.title = text
	return g
}

// Size sets the width and height in inches, each from 1 to 30. One pair of axes
// is 6.4 by about 3.6 unless told otherwise. Text keeps its size.
func (f *Figure) Size(width, height float64) *Figure {
	g := f.clone()
	g.width, g.height = width, height
	if fits := min(width, height) >= 1 && max(width, height) <= 30; !fits && g.err == nil {
		g.err = fmt.Errorf("Size: %g by %g: give inches, from 1 to 30", width, height)
	}
	return g
}

// XLabel names the horizontal axis, in place of the first layer's column.
func (f *Figure) XLabel(text string) *Figure { return f.set(func(g *Figure) { g.x.label = &text }) }

// YLabel names the vertical axis, in place of the first layer's column.
func (f *Figure) YLabel(text string) *Figure { return f.set(func(g *Figure) { g.y.label = &text }) }

// ColorLabel names a heat map's colour bar, in place of its column.
func (f *Figure) ColorLabel(text string) *Figure { return f.set(func(g *Figure) { g.z.label = &text }) }

// LogX makes the horizontal axis logarithmic.
func (f *Figure) LogX() *Figure { return f.set(func(g *Figure) { g.x.log = true }) }

// LogY makes the vertical axis logarithmic.
func (f *Figure) LogY() *Figure { return f.set(func(g *Figure) { g.y.log = true }) }

// LogColor makes a heat map's colour scale logarithmic.
func (f *Figure) LogColor() *Figure { return f.set(func(g *Figure) { g.z.log = true }) }

// XRange fixes the ends of the horizontal axis; an infinite end stays
// automatic. The vertical axis then fits the data that is in view.
func (f *Figure) XRange(low, high float64) *Figure {
	return f.with("XRange", func(g *Figure) error { return g.x.fix(low, high) })
}

// YRange fixes the ends of the vertical axis; an infinite end stays automatic.
func (f *Figure) YRange(low, high float64) *Figure {
	return f.with("YRange", func(g *Figure) error { return g.y.fix(low, high) })
}

// ColorRange fixes the ends of a heat map's colour scale; an infinite end stays
// automatic. Values beyond an end take its colour.
func (f *Figure) ColorRange(low, high float64) *Figure {
	return f.with("ColorRange", func(g *Figure) error { return g.z.fix(low, high) })
}

func finite(v float64) bool { return !math.IsNaN(v) && !math.IsInf(v, 0) }
