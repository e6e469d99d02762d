package figure

import (
	"slices"

	"gonum.org/v1/plot/vg"
)

const (
	longKey      vg.Length = 19
	shortKey     vg.Length = 7
	entrySpacing vg.Length = 12
	legendRow    vg.Length = 13
)

// An entry is a label and the marks that bear it.
type entry struct {
	label string
	keys  []key
}

// A key is what a mark shows of itself in the legend.
type key struct {
	look
	kind   kind
	joined bool
}

func (e entry) width() vg.Length { return e.keyWidth() + gap + textWidth(e.label, smallSize) }

// keyWidth is short for a bare marker, which would else drift towards the entry before.
func (e entry) keyWidth() vg.Length {
	if slices.ContainsFunc(e.keys, func(k key) bool { return k.joined || k.kind != pointsKind && k.kind != spikesKind }) {
		return longKey
	}
	return shortKey
}

func (e entry) equal(other entry) bool {
	return e.label == other.label && slices.Equal(e.keys, other.keys)
}

// entries lists the labelled marks, data before guides.
func (f *Figure) entries() []entry {
	var entries []entry
	for _, guides := range []bool{false, true} {
		for _, m := range f.marks {
			if m.label == "" || m.kind == noteKind || m.kind.isGuide() != guides {
				continue
			}
			i := slices.IndexFunc(entries, func(e entry) bool { return e.label == m.label })
			if i < 0 {
				i, entries = len(entries), append(entries, entry{label: m.label})
			}
			if k := (key{m.look, kind(m.kind.depth()), m.joined}); !slices.Contains(entries[i].keys, k) {
				entries[i].keys = append(entries[i].keys, k)
			}
		}
	}
	return entries
}

// A legend is rows of entries. It sits above the axes, where it can hide no data.
type legend [][]entry

func newLegend(entries []entry, width vg.Length) legend {
	var rows legend
	var used vg.Length
	for _, e := range entries {
		if len(rows) == 0 || used+e.width() > width {
			rows, used = append(rows, nil), 0
		}
		rows[len(rows)-1] = append(rows[len(rows)-1], e)
		used += e.width() + entrySpacing
	}
	return rows
}

func (l legend) height() vg.Length { return vg.Length(len(l)) * legendRow }

func (l legend) draw(s surface, topLeft vg.Point) {
	for i, row := range l {
		at := pt(topLeft.X, topLeft.Y-(vg.Length(i)+0.5)*legendRow)
		for _, e := range row {
			for _, k := range e.keys {
				k.draw(s, at, e.keyWidth())
			}
			s.write(e.label, at.Add(pt(e.keyWidth()+gap, 0)), smallSize, alignStart, ink)
			at.X += e.width() + entrySpacing
		}
	}
}

func (k key) draw(s surface, left vg.Point, width vg.Length) {
	centre, right := left.Add(pt(width/2, 0)), left.Add(pt(width, 0))
	box := corners(left.Sub(pt(0, 4)), right.Add(pt(0, 4)))
	switch k.kind {
	case shadeKind:
		s.fill(faded(k.color, shadeOpacity), box...)
	case bandKind:
		s.fill(faded(k.color, bandOpacity), box...)
	case histogramKind:
		s.fill(faded(k.color, fillOpacity), box...)
	case barsKind:
		s.fill(k.color, box...)
	case hLineKind, vLineKind:
		s.pen(k.color, ruleWidth, k.dash)
		s.stroke(left, right)
	case spikesKind:
		s.pen(k.color, lineWidth, solid)
		s.stroke(centre.Sub(pt(0, 4)), centre.Add(pt(0, 4)))
	default:
		if k.kind != pointsKind || k.joined {
			s.pen(k.color, lineWidth, k.dash)
			s.stroke(left, right)
		}
		if k.kind == pointsKind {
			s.marker(centre, markerRadius, k.look)
		}
	}
}
