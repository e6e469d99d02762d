package figure

import (
	"errors"
	"math"
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

const (
	barWidth  vg.Length = 10
	barOffset vg.Length = 9
	slant               = math.Pi / 5 // of category labels too long to lie flat
)

// A panel is one pair of axes, measured for the cell it will be drawn in.
type panel struct {
	*Figure
	xs, ys, zs             scale
	xTicks, yTicks, zTicks []tick
	slanted                bool
	heading                []string
	xName, yName, zName    []string
	legend                 legend
	margins                margins
}

// margins is the room around the frame that its ticks and text take.
type margins struct{ left, right, top, bottom vg.Length }

// newPanel settles the scales and all that stands to the left and right of the frame.
func newPanel(f *Figure, cellHeight vg.Length) (p *panel, err error) {
	if f.err != nil {
		return nil, f.err
	}
	if len(f.marks) == 0 && f.heat == nil && (f.x.fixed == nil || f.y.fixed == nil) {
		return nil, errors.New("nothing to draw: add a layer such as Line, from a table that has rows")
	}
	p = &panel{Figure: f}
	if p.xs, p.ys, err = f.scales(); err != nil {
		return nil, err
	}
	height := cellHeight - 55 // about what the text above and below will leave
	p.yTicks = p.ys.ticks(int(height / 22))
	p.yName = wrap(f.y.name(), labelSize, height+30)
	p.margins.left = linesHeight(p.yName, labelSize) + gap + widest(p.yTicks) + tickLength + gap
	p.margins.right = 12
	if f.heat != nil {
		if p.zs, err = f.colorScale(); err != nil {
			return nil, err
		}
		p.zTicks = p.zs.ticks(int(height / 26))
		p.zName = wrap(f.z.name(), labelSize, height+30)
		p.margins.right = barOffset + barWidth + tickLength + 2*gap + widest(p.zTicks) + linesHeight(p.zName, labelSize)
	}
	return p, nil
}

// fitWidth settles what stands above and below a frame of the given width.
func (p *panel) fitWidth(width vg.Length, heading string, entries []entry) {
	for limit := int(width / 32); ; limit-- {
		p.xTicks = p.xs.ticks(limit)
		if !crowded(p.xTicks, width) {
			break
		}
		if limit <= 2 || p.xs.categories != nil {
			p.slanted = true
			break
		}
	}
	p.heading = wrap(heading, titleSize, width+p.margins.right)
	p.xName = wrap(p.x.name(), labelSize, width)
	p.legend = newLegend(entries, width+p.margins.right)
	p.margins.top = linesHeight(p.heading, titleSize) + p.legend.height() + gap + 1
	p.margins.bottom = p.tickDepth() + linesHeight(p.xName, labelSize)
}

func (p *panel) tickDepth() vg.Length {
	depth := tickLength + gap + leading(smallSize)
	if p.slanted {
		depth += widest(p.xTicks) * vg.Length(math.Sin(slant))
	}
	return depth
}

func widest(ticks []tick) (width vg.Length) {
	for _, t := range ticks {
		width = max(width, textWidth(t.label, smallSize))
	}
	return width
}

// crowded reports whether labels would run into each other on an axis of this length.
func crowded(ticks []tick, length vg.Length) bool {
	end := vg.Length(math.Inf(-1))
	for _, t := range ticks {
		if t.label == "" {
			continue
		}
		centre, half := vg.Length(t.at)*length, textWidth(t.label, smallSize)/2
		if centre-half < end+1.5*gap {
			return true
		}
		end = centre + half
	}
	return false
}

// draw draws the panel around its frame. The heading starts at top.
func (p *panel) draw(s surface, area vg.Rectangle, top vg.Length) {
	fr := frame{surface: s, area: draw.Canvas{Rectangle: area}, x: p.xs, y: p.ys, halo: p.heat != nil}
	if p.heat != nil {
		fr.heatMap(p.heat, p.zs)
		p.drawColorBar(s, area)
	} else if !slices.ContainsFunc(p.marks, func(m mark) bool { return m.kind == spikesKind }) {
		p.drawGrid(fr)
	}
	fr.drawMarks(p.Figure)

	s.pen(ink, axisWidth, solid)
	corner := area.Min
	if p.heat != nil {
		corner = corner.Sub(pt(s.pixel, s.pixel)) // clear of the outermost cells
	}
	s.stroke(pt(corner.X, area.Max.Y), corner, pt(area.Max.X, corner.Y))
	p.drawXAxis(fr)
	drawUpright(s, p.yTicks, p.yName, area.Min, area.Size().Y, -1)
	s.writeLines(p.heading, pt(area.Min.X, top), titleSize, alignStart)
	p.legend.draw(s, pt(area.Min.X, area.Max.Y+gap+p.legend.height()))
}

func (p *panel) drawGrid(fr frame) {
	fr.pen(gridInk, axisWidth, solid)
	for _, t := range p.yTicks {
		if y := fr.snap(fr.up(t.at)); t.label != "" {
			fr.stroke(pt(fr.area.Min.X, y), pt(fr.area.Max.X, y))
		}
	}
}

func (t tick) length() vg.Length {
	if t.label == "" {
		return tickLength / 2
	}
	return tickLength
}

func (p *panel) drawXAxis(fr frame) {
	foot := fr.area.Min.Y
	for _, t := range p.xTicks {
		x := fr.snap(fr.across(t.at))
		fr.pen(ink, axisWidth, solid)
		fr.stroke(pt(x, foot), pt(x, foot-t.length()))
		at := pt(x, foot-tickLength-gap-smallSize/3)
		if p.slanted {
			fr.writeTurned(t.label, at, slant, smallSize, alignEnd)
			continue
		}
		at.X = min(at.X, fr.area.Max.X+p.margins.right+border-1-textWidth(t.label, smallSize)/2)
		fr.write(t.label, at, smallSize, alignCentre, ink)
	}
	fr.writeLines(p.xName, pt(fr.across(0.5), foot-p.tickDepth()), labelSize, alignCentre)
}

// drawUpright draws the ticks and name of a vertical axis, to its left (side −1) or right (side 1).
func drawUpright(s surface, ticks []tick, name []string, foot vg.Point, height, side vg.Length) {
	offset := tickLength + gap*0.7
	for _, t := range ticks {
		y := s.snap(foot.Y + vg.Length(t.at)*height)
		s.pen(ink, axisWidth, solid)
		s.stroke(pt(foot.X, y), pt(foot.X+side*t.length(), y))
		s.write(t.label, pt(foot.X+side*offset, y), smallSize, (1-side)/2, ink)
	}
	block := linesHeight(name, labelSize)
	left := foot.X + side*(offset+widest(ticks)+gap+block/2) - block/2
	for i, line := range name {
		s.writeTurned(line, pt(left+(vg.Length(i)+0.5)*leading(labelSize), foot.Y+height/2), math.Pi/2, labelSize, alignCentre)
	}
}

func (p *panel) drawColorBar(s surface, area vg.Rectangle) {
	bar := vg.Rectangle{
		Min: pt(s.snap(area.Max.X+barOffset), area.Min.Y),
		Max: pt(s.snap(area.Max.X+barOffset+barWidth), area.Max.Y),
	}
	s.paint(bar, paintColorBar)
	drawUpright(s, p.zTicks, p.zName, pt(bar.Max.X, bar.Min.Y), bar.Size().Y, 1)
}
