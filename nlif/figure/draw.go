package figure

import (
	"image"
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

const markerRadius vg.Length = 2.7

const (
	bandOpacity  = 0.22
	shadeOpacity = 0.2
	fillOpacity  = 0.35
)

// A frame is the area between a pair of axes, where data is drawn.
type frame struct {
	surface
	area draw.Canvas
	x, y scale
	halo bool // outline marks in white, to stand out on a heat map
}

func (fr frame) across(share float64) vg.Length { return fr.area.X(share) }
func (fr frame) up(share float64) vg.Length     { return fr.area.Y(share) }

func (fr frame) point(x, y float64) (p vg.Point, ok bool) {
	p = pt(fr.across(fr.x.place(x)), fr.up(fr.y.place(y)))
	return p, !math.IsNaN(float64(p.X + p.Y))
}

// floored is point, but takes a value that is off the foot of a log axis to the foot.
func (fr frame) floored(x, y float64) (p vg.Point, ok bool) {
	if fr.y.log && y <= 0 {
		p = pt(fr.across(fr.x.place(x)), fr.up(0))
		return p, !math.IsNaN(float64(p.X))
	}
	return fr.point(x, y)
}

func (fr frame) inView(p vg.Point) bool {
	const slack = 0.01
	return p.X > fr.area.Min.X-slack && p.X < fr.area.Max.X+slack && p.Y > fr.area.Min.Y-slack && p.Y < fr.area.Max.Y+slack
}

func (fr frame) drawMarks(f *Figure) {
	marks := slices.Clone(f.marks)
	slices.SortStableFunc(marks, func(a, b mark) int { return a.kind.depth() - b.kind.depth() })
	var bars []mark
	for _, m := range marks {
		if m.kind == barsKind {
			bars = append(bars, m)
		}
	}
	for _, m := range marks {
		switch m.kind {
		case shadeKind:
			fr.shade(m)
		case bandKind:
			fr.band(m)
		case histogramKind:
			fr.histogram(m)
		case barsKind:
			fr.bars(bars, f.barPitch())
			bars = nil
		case hLineKind, vLineKind:
			fr.rule(m)
		case lineKind:
			fr.line(m.x, m.y, m.look)
			fr.errorBars(m, 0, m.color)
		case stepsKind:
			fr.steps(m)
		case spikesKind:
			fr.spikes(m)
		case pointsKind:
			fr.points(m)
		case noteKind:
			fr.note(m)
		}
	}
}

func (fr frame) strokeClipped(points []vg.Point, c color.Color, width vg.Length, d dash) {
	for _, piece := range fr.area.ClipLinesXY(points) {
		if fr.halo {
			fr.pen(paper, width+1.8, solid)
			fr.stroke(piece...)
		}
		fr.pen(c, width, d)
		fr.stroke(piece...)
	}
}

func (fr frame) fillClipped(c color.Color, points []vg.Point) {
	fr.fill(c, fr.area.ClipPolygonXY(points)...)
}

func (fr frame) line(x, y []float64, l look) {
	trace := thinner{width: fr.pixel}
	flush := func() {
		points := trace.finish()
		if len(points) == 1 && fr.inView(points[0]) { // a value between two gaps
			fr.marker(points[0], lineWidth*0.8, look{color: l.color})
		}
		fr.strokeClipped(points, l.color, lineWidth, l.dash)
	}
	for i := range x {
		if p, ok := fr.point(x[i], y[i]); ok {
			trace.add(p)
		} else {
			flush()
		}
	}
	flush()
}

func (fr frame) steps(m mark) {
	var x, y []float64
	for i, v := range m.x {
		left, right := v, v
		if i > 0 && finite(m.x[i-1]) {
			left = (m.x[i-1] + v) / 2
		}
		if i+1 < len(m.x) && finite(m.x[i+1]) {
			right = (v + m.x[i+1]) / 2
		}
		if left == v {
			left -= right - v
		} else if right == v {
			right += v - left
		}
		x, y = append(x, left, right), append(y, m.y[i], m.y[i])
	}
	fr.line(x, y, m.look)
}

func (fr frame) points(m mark) {
	if m.joined {
		fr.line(m.x, m.y, m.look)
	}
	fr.errorBars(m, 0, m.color)
	radius := markerRadius
	if len(m.x) > 60 {
		radius = max(1, markerRadius*vg.Length(math.Pow(60/float64(len(m.x)), 0.3)))
	}
	drawn := map[image.Point]bool{}
	for i := range m.x {
		p, ok := fr.point(m.x[i], m.y[i])
		spot := image.Pt(int(2*p.X/radius), int(2*p.Y/radius))
		if !ok || !fr.inView(p) || drawn[spot] {
			continue
		}
		drawn[spot] = true
		if fr.halo {
			fr.marker(p, radius+1, look{number: m.number, color: paper})
		}
		fr.marker(p, radius, m.look)
	}
}

func (fr frame) errorBars(m mark, shift vg.Length, c color.Color) {
	const halfCap = 2
	for i := range m.low {
		low, lowOK := fr.floored(m.x[i], m.low[i])
		high, highOK := fr.point(m.x[i], m.high[i])
		if !lowOK || !highOK {
			continue
		}
		low.X, high.X = low.X+shift, high.X+shift
		fr.strokeClipped([]vg.Point{low, high}, c, ruleWidth, solid)
		for _, end := range []vg.Point{low, high} {
			if end.Y > fr.area.Min.Y {
				fr.strokeClipped([]vg.Point{pt(end.X-halfCap, end.Y), pt(end.X+halfCap, end.Y)}, c, ruleWidth, solid)
			}
		}
	}
}

func (fr frame) band(m mark) {
	lower, upper := thinner{width: fr.pixel}, thinner{width: fr.pixel}
	flush := func() {
		back := upper.finish()
		slices.Reverse(back)
		fr.fillClipped(faded(m.color, bandOpacity), append(lower.finish(), back...))
	}
	for i, x := range m.x {
		low, lowOK := fr.floored(x, m.low[i])
		high, highOK := fr.floored(x, m.high[i])
		if lowOK && highOK {
			lower.add(low)
			upper.add(high)
		} else {
			flush()
		}
	}
	flush()
}

func (fr frame) histogram(m mark) {
	var outline []vg.Point
	for i := range m.x {
		if p, ok := fr.floored(m.x[i], m.y[i]); ok {
			outline = append(outline, p)
		}
	}
	if len(outline) == 0 {
		return
	}
	foot, _ := fr.floored(1, 0)
	outline = slices.Concat([]vg.Point{pt(outline[0].X, foot.Y)}, outline, []vg.Point{pt(outline[len(outline)-1].X, foot.Y)})
	fr.fillClipped(faded(m.color, fillOpacity), outline)
	fr.strokeClipped(outline, m.color, axisWidth, solid)
}

// bars draws all the bar series at once, since they share each place.
func (fr frame) bars(series []mark, pitch float64) {
	width := fr.area.Size().X * vg.Length(min(0.4*pitch/fr.x.half(), 1)) / vg.Length(len(series))
	for n, m := range series {
		shift := (vg.Length(n) - vg.Length(len(series)-1)/2) * width
		for i := range m.x {
			foot, _ := fr.floored(m.x[i], 0)
			if top, ok := fr.point(m.x[i], m.y[i]); ok {
				fr.fillClipped(m.color, corners(pt(foot.X+shift-width/2, foot.Y), pt(top.X+shift+width/2, top.Y)))
			}
		}
		fr.errorBars(m, shift, ink)
	}
}

func (fr frame) spikes(m mark) {
	perUnit := float64(fr.area.Size().Y) / (2 * fr.y.half())
	least := 3.0 // points; a dense raster needs finer ticks
	if len(m.x) > 2000 {
		least = 1.2
	}
	tall, wide := int(vg.Length(min(max(0.8*perUnit, least), 9))/fr.pixel), int(0.8/fr.pixel)
	solidInk := color.RGBA(m.color)
	fr.paint(fr.area.Rectangle, func(picture *image.RGBA) {
		for i := range m.x {
			p, ok := fr.point(m.x[i], m.y[i])
			if !ok || !fr.inView(p) {
				continue
			}
			left, top := int((p.X-fr.area.Min.X)/fr.pixel)-wide/2, int((fr.area.Max.Y-p.Y)/fr.pixel)-tall/2
			for row := range tall {
				for col := range wide {
					picture.SetRGBA(left+col, top+row, solidInk)
				}
			}
		}
	})
}

func (fr frame) rule(m mark) {
	from, to := fr.area.Min, fr.area.Max
	if m.kind == hLineKind {
		from.Y = fr.up(fr.y.place(m.y[0]))
		to.Y = from.Y
	} else {
		from.X = fr.across(fr.x.place(m.x[0]))
		to.X = from.X
	}
	if fr.inView(from) {
		fr.strokeClipped([]vg.Point{from, to}, m.color, ruleWidth, m.dash)
	}
}

func (fr frame) shade(m mark) {
	edge := func(x float64) vg.Length {
		switch {
		case math.IsInf(x, 1):
			return fr.area.Max.X
		case math.IsInf(x, -1) || fr.x.log && x <= 0:
			return fr.area.Min.X
		}
		return fr.across(fr.x.place(x))
	}
	left, right := edge(min(m.x[0], m.x[1])), edge(max(m.x[0], m.x[1]))
	if math.IsNaN(float64(left + right)) {
		return
	}
	const least = 0.8 // a short stretch still shows
	extra := max(0, least-(right-left)) / 2
	fr.fillClipped(faded(m.color, shadeOpacity), corners(pt(left-extra, fr.area.Min.Y), pt(right+extra, fr.area.Max.Y)))
}

// note writes above and to the right of its point, or on the other side where that would leave the frame.
func (fr frame) note(m mark) {
	p, ok := fr.point(m.x[0], m.y[0])
	if !ok || !fr.inView(p) {
		return
	}
	width := textWidth(m.text, smallSize)
	at := p.Add(pt(gap, smallSize*0.8))
	if at.X+width > fr.area.Max.X {
		at.X = max(p.X-gap-width, fr.area.Min.X+gap)
	}
	if at.Y+smallSize/2 > fr.area.Max.Y {
		at.Y = p.Y - smallSize*0.8
	}
	if fr.halo {
		fr.fill(faded(paper, 0.85), corners(at.Sub(pt(2, 6)), at.Add(pt(width+2, 6)))...)
	}
	fr.write(m.text, at, smallSize, alignStart, m.color)
}
