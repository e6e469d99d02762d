package figure

import (
	"image/color"
	"slices"
	"strings"
	"sync"
	"unicode"

	"codeberg.org/go-fonts/liberation/liberationsansregular"
	"golang.org/x/image/font/opentype"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
)

// One face, parsed on first use: gonum's default collection would link twelve into every notebook cell.
var typeface = sync.OnceValue(func() *opentype.Font {
	parsed, err := opentype.Parse(liberationsansregular.TTF)
	if err != nil {
		panic(err) // the font is compiled in
	}
	return parsed
})

func face(size vg.Length) font.Face {
	return font.Face{Font: font.Font{Typeface: "Liberation", Variant: "Sans", Size: size}, Face: typeface()}
}

// A run is a piece of text on one level: 0, or 1 for a superscript and −1 for a subscript.
type run struct {
	text  string
	level int
}

var (
	superscripts = []rune("⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻ⁿ")
	subscripts   = []rune("₀₁₂₃₄₅₆₇₈₉₊₋ₙₖₘₐₓᵢⱼ")
	onBaseline   = []rune("0123456789+−nkmaxij")

	// lookalikes stand in for signs that the font lacks.
	lookalikes = strings.NewReplacer("∼", "~", "∝", "~", "⟨", "‹", "⟩", "›", "≪", "<<", "≫", ">>", "∈", "є", "⋅", "·")
)

// parse splits text into runs at _{…}, ^{…} and Unicode's own sub- and superscripts.
func parse(text string) []run {
	var runs []run
	level := 0
	letters := []rune(lookalikes.Replace(text))
	for i := 0; i < len(letters); i++ {
		letter, at := letters[i], level
		opens := level == 0 && i+1 < len(letters) && letters[i+1] == '{' && slices.Contains(letters[i:], '}')
		switch up, down := slices.Index(superscripts, letter), slices.Index(subscripts, letter); {
		case opens && letter == '^':
			level, i = 1, i+1
			continue
		case opens && letter == '_':
			level, i = -1, i+1
			continue
		case level != 0 && letter == '}':
			level = 0
			continue
		case up >= 0:
			letter, at = onBaseline[up], 1
		case down >= 0:
			letter, at = onBaseline[down], -1
		case unicode.IsControl(letter) || letter == 0xfffe || letter == 0xffff: // not allowed in XML
			letter = ' '
		}
		if len(runs) == 0 || runs[len(runs)-1].level != at {
			runs = append(runs, run{level: at})
		}
		runs[len(runs)-1].text += string(letter)
	}
	return runs
}

func (r run) face(size vg.Length) font.Face {
	if r.level != 0 {
		size *= 0.75
	}
	return face(size)
}

func textWidth(text string, size vg.Length) vg.Length {
	var width vg.Length
	for _, r := range parse(text) {
		f := r.face(size)
		width += f.Width(r.text)
	}
	return width
}

// wrap breaks text at newlines, and at spaces where a line would be wider than width.
func wrap(text string, size, width vg.Length) []string {
	var lines []string
	for paragraph := range strings.Lines(text) {
		line := ""
		for _, word := range strings.SplitAfter(strings.TrimSuffix(paragraph, "\n"), " ") {
			inScript := strings.Count(line, "{") > strings.Count(line, "}")
			if line != "" && !inScript && textWidth(line+strings.TrimSpace(word), size) > width {
				lines, line = append(lines, strings.TrimSpace(line)), ""
			}
			line += word
		}
		lines = append(lines, line)
	}
	return lines
}

func leading(size vg.Length) vg.Length { return 1.3 * size }

// Alignments: the share of a text's width that lies before its anchor.
const (
	alignStart  vg.Length = 0
	alignCentre vg.Length = 0.5
	alignEnd    vg.Length = 1
)

// write draws one line of text whose capitals are centred on the height of at.
func (s surface) write(text string, at vg.Point, size, align vg.Length, c color.Color) {
	s.SetColor(c)
	at.X -= align * textWidth(text, size)
	at.Y -= 0.35 * size
	for _, r := range parse(text) {
		f := r.face(size)
		rise := []vg.Length{-0.2, 0, 0.4}[r.level+1] * size
		// SVG drops leading spaces and merges repeated ones, so they are measured and not written.
		for _, piece := range strings.SplitAfter(r.text, "  ") {
			if visible := strings.TrimLeft(piece, " "); visible != "" {
				s.FillString(f, vg.Point{X: at.X + f.Width(piece) - f.Width(visible), Y: at.Y + rise}, visible)
			}
			at.X += f.Width(piece)
		}
	}
}

// writeTurned is write, turned anticlockwise about at.
func (s surface) writeTurned(text string, at vg.Point, radians float64, size, align vg.Length) {
	s.Push()
	defer s.Pop()
	s.Translate(pt(s.snap(at.X+0.35*size)-0.35*size, s.snap(at.Y))) // a baseline between pixels blurs
	s.Rotate(radians)
	s.write(text, vg.Point{}, size, align, ink)
}

// writeLines draws lines downwards from top.
func (s surface) writeLines(lines []string, top vg.Point, size, align vg.Length) {
	for i, line := range lines {
		s.write(line, vg.Point{X: top.X, Y: top.Y - (vg.Length(i)+0.5)*leading(size)}, size, align, ink)
	}
}

func linesHeight(lines []string, size vg.Length) vg.Length {
	return vg.Length(len(lines)) * leading(size)
}
