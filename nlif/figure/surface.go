package figure

import (
	"image"
	"image/color"
	"image/draw"
	"math"

	"gonum.org/v1/plot/vg"
)

// A surface is a canvas with the few shapes that figures are made of.
type surface struct {
	vg.Canvas
	pixel  vg.Length  // the finest detail worth drawing
	bitmap draw.Image // behind the canvas; nil for SVG
}

func pt(x, y vg.Length) vg.Point { return vg.Point{X: x, Y: y} }

func pathThrough(points []vg.Point) vg.Path {
	path := make(vg.Path, 0, len(points)+1)
	for i, p := range points {
		if i == 0 {
			path.Move(p)
		} else {
			path.Line(p)
		}
	}
	return path
}

func (s surface) pen(c color.Color, width vg.Length, d dash) {
	s.SetColor(c)
	s.SetLineWidth(width)
	s.SetLineDash(d.pattern(), 0)
}

func (s surface) stroke(points ...vg.Point) {
	if len(points) > 1 {
		s.Stroke(pathThrough(points))
	}
}

func (s surface) fill(c color.Color, points ...vg.Point) {
	if len(points) > 2 {
		path := pathThrough(points)
		path.Close()
		s.SetColor(c)
		s.Fill(path)
	}
}

func corners(a, b vg.Point) []vg.Point { return []vg.Point{a, pt(b.X, a.Y), b, pt(a.X, b.Y)} }

// marker draws a circle, square, triangle or diamond, so that series differ in grey print too.
func (s surface) marker(at vg.Point, radius vg.Length, l look) {
	shape := []struct {
		sides       int
		turn, scale float64
	}{{20, 0, 1}, {4, math.Pi / 4, 1.25}, {3, math.Pi / 2, 1.35}, {4, 0, 1.3}, {3, -math.Pi / 2, 1.35}, {5, math.Pi / 2, 1.15}}[l.number%6]
	outline := make([]vg.Point, shape.sides)
	for i := range outline {
		sin, cos := math.Sincos(shape.turn + 2*math.Pi*float64(i)/float64(shape.sides))
		outline[i] = at.Add(pt(vg.Length(cos), vg.Length(sin)).Scale(radius * vg.Length(shape.scale)))
	}
	if !l.hollow {
		s.fill(l.color, outline...)
		return
	}
	s.pen(l.color, ruleWidth, solid)
	s.stroke(append(outline, outline[0], outline[1])...)
}

// snap moves a length onto the edge of a pixel, which keeps frames and images crisp.
func (s surface) snap(v vg.Length) vg.Length {
	return vg.Length(math.Round(float64(v/s.pixel))) * s.pixel
}

// paint lets fill colour the pixels of area one by one, for marks too many to draw as shapes.
func (s surface) paint(area vg.Rectangle, fill func(*image.RGBA)) {
	pixels := func(v vg.Length) int { return int(math.Round(float64(v / s.pixel))) }
	picture := image.NewRGBA(image.Rect(0, 0, pixels(area.Size().X), pixels(area.Size().Y)))
	fill(picture)
	if s.bitmap == nil {
		s.DrawImage(area, picture)
		return
	}
	// The canvas would resample the picture, slowly.
	corner := image.Pt(pixels(area.Min.X), s.bitmap.Bounds().Dy()-pixels(area.Max.Y))
	draw.Draw(s.bitmap, picture.Bounds().Add(corner), picture, image.Point{}, draw.Over)
}
