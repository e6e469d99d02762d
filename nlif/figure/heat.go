package figure

import (
	"errors"
	"fmt"
	"image"
	"image/color"
	"math"
	"slices"
	"sort"

	"github.com/go-gota/gota/dataframe"
)

const (
	maxCells = 50_000_000
	// heatLevels leaves room in a PNG's 256 colours for text and curves.
	heatLevels = 160
)

// A heat is a grid of values, row by row, at rising x and y.
type heat struct {
	x, y, values []float64
}

// Heat colours a cell around each (x, y) by z, and adds a colour bar. The table
// has a row for each cell, in any order; the spacing may be uneven, and a cell
// without a value is grey. The axes fit the map, and other layers go on top.
func (f *Figure) Heat(df dataframe.DataFrame, x, y, z string) *Figure {
	return f.with("Heat", func(g *Figure) error { return g.addHeat(df, x, y, z) })
}

func (f *Figure) addHeat(df dataframe.DataFrame, x, y, z string) error {
	if f.heat != nil {
		return errors.New("the figure has a heat map already: put the second beside it with Panels")
	}
	xs, err := f.x.read(df, x)
	if err != nil {
		return err
	}
	ys, err := f.y.read(df, y)
	if err != nil {
		return err
	}
	zs, err := numbers(df, z)
	if err != nil {
		return err
	}
	f.z.suggest(spoken(z))
	h := &heat{x: distinct(xs), y: distinct(ys)}
	if len(h.x)*len(h.y) > maxCells {
		return fmt.Errorf("%d values of %q by %d of %q are too many cells: put the rows on a coarser grid", len(h.x), x, len(h.y), y)
	}
	h.values = slices.Repeat([]float64{math.NaN()}, len(h.x)*len(h.y))
	for row, v := range zs {
		i, onX := slices.BinarySearch(h.x, xs[row])
		j, onY := slices.BinarySearch(h.y, ys[row])
		if !onX || !onY || math.IsNaN(v) {
			continue
		}
		cell := &h.values[j*len(h.x)+i]
		if !math.IsNaN(*cell) && *cell != v {
			return fmt.Errorf("several rows have %s = %g and %s = %g: average or filter them first", x, xs[row], y, ys[row])
		}
		*cell = v
	}
	f.heat = h
	return nil
}

func (f *Figure) colorScale() (scale, error) {
	e := newExtent()
	for _, v := range f.heat.values {
		e.flush.cover(f.z.warp(v))
	}
	return f.z.settle(e, "colour")
}

// edges returns the warped boundaries of the cells around centres, and how many
// leading centres have no place on the axis.
func edges(centres []float64, a *axis) (bounds []float64, skipped int) {
	var at []float64
	for _, c := range centres {
		if w := a.warp(c); finite(w) {
			at = append(at, w)
		}
	}
	n := len(at)
	switch n {
	case 0:
		return nil, len(centres)
	case 1:
		return []float64{at[0] - 0.5, at[0] + 0.5}, len(centres) - 1
	}
	bounds = []float64{at[0] - span{at[0], at[1]}.half()}
	for i := range n - 1 {
		bounds = append(bounds, at[i]/2+at[i+1]/2)
	}
	return append(bounds, at[n-1]+span{at[n-2], at[n-1]}.half()), len(centres) - n
}

func cellSpan(centres []float64, a *axis) span {
	s := emptySpan
	bounds, _ := edges(centres, a)
	for _, b := range bounds {
		s.cover(b)
	}
	return s
}

// cellsUnder returns for each pixel along a scale the cells it stands for, from the first to before the second.
func cellsUnder(pixels int, centres []float64, s scale) [][2]int {
	bounds, skipped := edges(centres, s.axis)
	cellAt := func(pixel int) int { return sort.SearchFloat64s(bounds, s.at(float64(pixel)/float64(pixels))) - 1 }
	cells := make([][2]int, pixels)
	for p := range cells {
		first, next := cellAt(p), cellAt(p+1)
		if p == pixels-1 || first >= next || first < 0 {
			next++
		}
		first, next = max(first, 0), min(next, len(bounds)-1)
		cells[p] = [2]int{first + skipped, max(next, first) + skipped}
	}
	return cells
}

func heatColors() (colors [heatLevels]color.RGBA) {
	for i := range colors {
		colors[i] = color.RGBA(ramp(float64(i) / (heatLevels - 1)))
	}
	return colors
}

// heatMap draws h. A pixel that covers several cells shows the highest, so that no peak is lost.
func (fr frame) heatMap(h *heat, z scale) {
	colors := heatColors()
	levels := make([]int16, len(h.values))
	for i, v := range h.values {
		levels[i] = -1
		if share := z.place(v); !math.IsNaN(share) {
			levels[i] = int16(min(max(share*heatLevels, 0), heatLevels-1))
		}
	}
	fr.paint(fr.area.Rectangle, func(picture *image.RGBA) {
		size := picture.Bounds().Size()
		columns := cellsUnder(size.X, h.x, fr.x)
		for py, rows := range cellsUnder(size.Y, h.y, fr.y) {
			for px, cols := range columns {
				if rows[0] == rows[1] || cols[0] == cols[1] {
					continue
				}
				level, c := int16(-1), color.RGBA(blankInk)
				for j := rows[0]; j < rows[1]; j++ {
					level = max(level, slices.Max(levels[j*len(h.x):][cols[0]:cols[1]]))
				}
				if level >= 0 {
					c = colors[level]
				}
				picture.SetRGBA(px, size.Y-1-py, c)
			}
		}
	})
}

func paintColorBar(picture *image.RGBA) {
	colors, size := heatColors(), picture.Bounds().Size()
	for y := range size.Y {
		for x := range size.X {
			picture.SetRGBA(x, size.Y-1-y, colors[y*heatLevels/size.Y])
		}
	}
}
