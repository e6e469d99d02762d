package show

import (
	"fmt"
	"html"
	"math"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"
	"unicode"

	"github.com/go-gota/gota/dataframe"
	"github.com/go-gota/gota/series"
	"github.com/janpfeifer/gonb/gonbui"
	"github.com/janpfeifer/gonb/gonbui/protocol"
)

const (
	// noMath holds the classes that stop MathJax from reading dollar signs in data.
	noMath = "tex2jax_ignore mathjax_ignore"

	missing = "–"
	cutMark = "⋮"
)

// A TableOption changes how [Table] shows a dataframe.
type TableOption func(*tableOptions)

type tableOptions struct{ digits, rows int }

// Digits sets the significant digits of a table's numbers, from 1 to 17. The default is 4.
func Digits(n int) TableOption { return func(o *tableOptions) { o.digits = n } }

// Rows sets the most rows that a table shows. The default is 40.
func Rows(n int) TableOption { return func(o *tableOptions) { o.rows = n } }

// Table shows a dataframe. Whole numbers keep all their digits, a missing value
// is a dash, and a long table is cut down to its first and last rows.
func Table(df dataframe.DataFrame, options ...TableOption) {
	g, err := newGrid(df, options)
	if err != nil {
		Check(fmt.Errorf("show.Table: %w", err))
	}
	if !gonbui.IsNotebook {
		fmt.Print(g.plain())
		return
	}
	send(protocol.DisplayData{Data: content{protocol.MIMETextHTML: g.html(), protocol.MIMETextPlain: g.plain()}})
}

// A grid is a table as text.
type grid struct {
	cells  [][]string // the first row is the header
	isText []bool
	note   string
}

func newGrid(df dataframe.DataFrame, options []TableOption) (grid, error) {
	o := tableOptions{digits: 4, rows: 40}
	for _, apply := range options {
		if apply != nil {
			apply(&o)
		}
	}
	switch {
	case df.Err != nil:
		return grid{}, df.Err
	case o.digits < 1 || o.digits > 17:
		return grid{}, fmt.Errorf("Digits(%d): give from 1 to 17", o.digits)
	case o.rows < 1:
		return grid{}, fmt.Errorf("Rows(%d): give 1 or more", o.rows)
	}
	g := grid{cells: [][]string{df.Names()}}
	for _, t := range df.Types() {
		g.isText = append(g.isText, t == series.String)
	}
	addRows := func(from, to int) {
		for row := from; row < to; row++ {
			var cells []string
			for col := range df.Ncol() {
				cells = append(cells, cellText(df.Elem(row, col), o.digits))
			}
			g.cells = append(g.cells, cells)
		}
	}
	n := df.Nrow()
	if n <= o.rows {
		addRows(0, n)
		if n == 0 {
			g.note = "no rows"
		}
		return g, nil
	}
	addRows(0, (o.rows+1)/2)
	g.cells = append(g.cells, slices.Repeat([]string{cutMark}, df.Ncol()))
	addRows(n-o.rows/2, n)
	g.note = fmt.Sprintf("%d of %d rows; show.Rows sets how many", o.rows, n)
	return g, nil
}

func cellText(e series.Element, digits int) string {
	switch {
	case e.IsNA():
		return missing
	case e.Type() == series.Float:
		return number(e.Float(), digits)
	}
	return e.String()
}

// number rounds to significant digits. It keeps trailing zeros, except in a value that is short in itself, such as 0.5.
func number(v float64, digits int) string {
	switch size := math.Abs(v); {
	case math.IsInf(v, 0):
		return strings.NewReplacer("+", "", "Inf", "∞").Replace(fmt.Sprint(v))
	case size == 0:
		return "0"
	case v == math.Trunc(v) && size < 1e15:
		return strconv.FormatFloat(v, 'f', 0, 64)
	}
	const beyondDust = 14 // 0.1 + 0.2 is short too
	exact, _, _ := strings.Cut(strconv.FormatFloat(math.Abs(v), 'e', max(beyondDust, digits)-1, 64), "e")
	digits = min(digits, len(strings.TrimRight(strings.Replace(exact, ".", "", 1), "0")))
	mantissa, power, _ := strings.Cut(strconv.FormatFloat(v, 'e', digits-1, 64), "e")
	exponent, _ := strconv.Atoi(power)
	if exponent < -3 || exponent > 5 {
		return mantissa + "e" + strconv.Itoa(exponent)
	}
	return strconv.FormatFloat(v, 'f', max(digits-1-exponent, 0), 64)
}

// html sets no colours, so that the viewer's theme, light or dark, supplies them.
func (g grid) html() string {
	var b strings.Builder
	row := func(tag string, cells []string) {
		b.WriteString("<tr>")
		for col, text := range cells {
			style := ""
			if g.isText[col] {
				style = ` style="text-align:left"`
			}
			if text = html.EscapeString(text); tag == "th" {
				text = strings.ReplaceAll(text, "_", "_<wbr>") // lets a wide table fit the page
			}
			fmt.Fprintf(&b, "<%s%s>%s</%[1]s>", tag, style, text)
		}
		b.WriteString("</tr>\n")
	}
	fmt.Fprintf(&b, `<div class="%s" style="overflow-x:auto"><table style="margin-left:0;text-align:right;font-variant-numeric:tabular-nums"><thead>`, noMath)
	row("th", g.cells[0])
	b.WriteString("</thead><tbody>\n")
	for _, cells := range g.cells[1:] {
		row("td", cells)
	}
	b.WriteString("</tbody></table>")
	if g.note != "" {
		b.WriteString("<small>" + g.note + "</small>")
	}
	return b.String() + "</div>"
}

func (g grid) plain() string {
	var b strings.Builder
	w := tabwriter.NewWriter(&b, 0, 0, 2, ' ', 0)
	for _, cells := range g.cells {
		cells = slices.Clone(cells)
		for i := range cells {
			cells[i] = strings.Map(visible, cells[i])
		}
		_, _ = fmt.Fprintln(w, strings.Join(cells, "\t"))
	}
	_ = w.Flush() // a strings.Builder cannot fail
	if g.note != "" {
		b.WriteString(g.note + "\n")
	}
	return b.String()
}

// visible blanks the characters that would break a row or steer a terminal.
func visible(r rune) rune {
	if unicode.IsControl(r) {
		return ' '
	}
	return r
}
