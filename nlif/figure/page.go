package figure

import (
	"fmt"
	"slices"

	"gonum.org/v1/plot/vg"
)

const (
	panelSpacing vg.Length = 8
	leastFrame   vg.Length = 20
	maxPanels              = 26
)

// A page is a whole figure, measured and ready to draw on any surface.
type page struct {
	size    vg.Point
	title   []string
	legend  legend // common to all panels
	panels  []*panel
	columns []margins // left and right are shared down a column
	rows    []margins // top and bottom along a row
	frame   vg.Point  // the size of every frame
}

func newPage(f *Figure) (*page, error) {
	f = f.clone()
	if f.err != nil {
		return nil, f.err
	}
	figures, columns := f.panels, f.columns
	if figures == nil {
		figures, columns = []*Figure{f}, 1
	}
	if len(figures) > maxPanels {
		return nil, fmt.Errorf("%d panels: draw at most %d in one figure", len(figures), maxPanels)
	}
	rows := (len(figures) + columns - 1) / columns
	pg := &page{size: pt(vg.Length(f.width), vg.Length(f.height)).Scale(vg.Inch), columns: make([]margins, columns), rows: make([]margins, rows)}
	automatic := f.width == 0
	if automatic {
		pg.size = defaultSize(columns, rows)
	}
	for i, figure := range figures {
		p, err := newPanel(figure, pg.size.Y/vg.Length(rows))
		if err != nil && len(figures) > 1 {
			err = fmt.Errorf("panel (%c): %w", 'a'+i, err)
		}
		if err != nil {
			return nil, err
		}
		pg.panels = append(pg.panels, p)
	}
	pg.fitWidth(f)
	pg.fitHeight(automatic)
	if min(pg.frame.X, pg.frame.Y) < leastFrame || pg.size.Y > 100*vg.Inch {
		return nil, fmt.Errorf("the labels and legend leave no room for the data in %.3g by %.3g inches: shorten them or set a larger Size",
			pg.size.X/vg.Inch, pg.size.Y/vg.Inch)
	}
	return pg, nil
}

func defaultSize(columns, rows int) vg.Point {
	width, rowHeight := 6.4, 3.6
	switch {
	case columns > 1:
		width, rowHeight = max(8, 2.9*float64(columns)), 3
	case rows > 1:
		rowHeight = 2.3
	}
	return pt(vg.Length(width), vg.Length(rowHeight)*vg.Length(rows)).Scale(vg.Inch)
}

func (pg *page) fitWidth(f *Figure) {
	for i, p := range pg.panels {
		shared := &pg.columns[i%len(pg.columns)]
		shared.left, shared.right = max(shared.left, p.margins.left), max(shared.right, p.margins.right)
	}
	free := pg.size.X - 2*border + panelSpacing
	for _, c := range pg.columns {
		free -= c.left + c.right + panelSpacing
	}
	pg.frame.X = free / vg.Length(len(pg.columns))

	several := len(pg.panels) > 1
	common := pg.panels[0].entries()
	shared := several && !slices.ContainsFunc(pg.panels, func(p *panel) bool { return !slices.EqualFunc(p.entries(), common, entry.equal) })
	width := pg.size.X - 2*border - pg.columns[0].left
	if f.panels != nil {
		pg.title = wrap(f.title, titleSize+1, width)
	}
	if shared {
		pg.legend = newLegend(common, width)
	}
	for i, p := range pg.panels {
		heading, entries := p.title, p.entries()
		if several {
			heading = fmt.Sprintf("(%c) %s", 'a'+i, heading)
		}
		if shared {
			entries = nil
		}
		p.fitWidth(pg.frame.X, heading, entries)
	}
}

// fitHeight shares out the height. An automatic one grows, so that long legends do not squeeze the frames.
func (pg *page) fitHeight(automatic bool) {
	for i, p := range pg.panels {
		shared := &pg.rows[i/len(pg.columns)]
		shared.top, shared.bottom = max(shared.top, p.margins.top), max(shared.bottom, p.margins.bottom)
	}
	text := 2*border + pg.headHeight() - panelSpacing
	for _, r := range pg.rows {
		text += r.top + r.bottom + panelSpacing
	}
	rows := vg.Length(len(pg.rows))
	if automatic {
		pg.size.Y += max(0, text-68*rows)
	}
	pg.frame.Y = (pg.size.Y - text) / rows
}

func (pg *page) headHeight() vg.Length {
	height := linesHeight(pg.title, titleSize+1) + pg.legend.height()
	if height > 0 {
		height += gap
	}
	return height
}

func (pg *page) draw(s surface) {
	if s.bitmap == nil { // a bitmap starts white
		s.fill(paper, corners(pt(-1, -1), pg.size.Add(pt(1, 1)))...)
	}
	head := pt(border+pg.columns[0].left, pg.size.Y-border)
	s.writeLines(pg.title, head, titleSize+1, alignStart)
	pg.legend.draw(s, pt(head.X, head.Y-linesHeight(pg.title, titleSize+1)))

	top := head.Y - pg.headHeight()
	for r, panels := range slices.Collect(slices.Chunk(pg.panels, len(pg.columns))) {
		left, row := border, pg.rows[r]
		for c, p := range panels {
			left += pg.columns[c].left
			p.draw(s, vg.Rectangle{
				Min: pt(s.snap(left), s.snap(top-row.top-pg.frame.Y)),
				Max: pt(s.snap(left+pg.frame.X), s.snap(top-row.top)),
			}, top)
			left += pg.frame.X + pg.columns[c].right + panelSpacing
		}
		top -= row.top + pg.frame.Y + row.bottom + panelSpacing
	}
}
