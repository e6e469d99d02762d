package show

import (
	"errors"
	"math"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"

	"github.com/go-gota/gota/dataframe"
	"github.com/go-gota/gota/series"
)

func TestNumber(t *testing.T) {
	for want, v := range map[string]float64{
		"0": math.Copysign(0, -1), "0.5": 0.5, "0.3": math.Nextafter(0.3, 1), "3.142": math.Pi, "-1.200": -1.20001, "10.00": 9.99996,
		"160000": 160000, "12346": 12345.6, "1.235e6": 1234567.8, "0.001235": 0.00123456, "1e-7": 1e-7, "1.235e-7": 1.23456e-7,
		"1e300": 1e300, "∞": math.Inf(1), "-∞": math.Inf(-1),
	} {
		if got := number(v, 4); got != want {
			t.Errorf("number(%v) = %s, want %s", v, got, want)
		}
	}
}

func TestNumberKeepsItsDigitsAtAnyScale(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range 5000 {
		v, digits := rng.NormFloat64()*math.Pow(10, 8*rng.NormFloat64()), 1+rng.IntN(17)
		got, err := strconv.ParseFloat(number(v, digits), 64)
		if near := math.Abs(got/v-1) <= 5.001*math.Pow10(-digits)+3e-16; err != nil || !near || digits == 17 && got != v {
			t.Fatalf("%v to %d digits is %s", v, digits, number(v, digits))
		}
	}
}

func TestTableKeepsTextAsText(t *testing.T) {
	g, err := newGrid(dataframe.New(series.New([]string{"<script>\x1b\n$x$"}, series.String, "a&b"), series.New([]float64{math.NaN()}, series.Float, "v")), nil)
	if err != nil {
		t.Fatal(err)
	}
	for _, want := range []string{"&lt;script&gt;", "a&amp;b", "<td>–</td>", noMath} {
		if !strings.Contains(g.html(), want) {
			t.Errorf("%s is not in %s", want, g.html())
		}
	}
	if strings.Contains(g.html(), "color") {
		t.Error("the table overrides the theme's colours")
	}
	if got := g.plain(); strings.Count(got, "\n") != 2 || strings.Contains(got, "\x1b") {
		t.Errorf("plain text %q", got)
	}
}

func TestLongTableIsCut(t *testing.T) {
	df := dataframe.New(series.New([]int{1, 2, 3, 4, 5}, series.Int, "n"))
	for rows, want := range map[int]string{5: "n 1 2 3 4 5", 3: "n 1 2 ⋮ 5 3 of 5 rows", 1: "n 1 ⋮ 1 of 5 rows"} {
		g, _ := newGrid(df, []TableOption{Rows(rows)})
		if got, _, _ := strings.Cut(strings.Join(strings.Fields(g.plain()), " "), ";"); got != want {
			t.Errorf("Rows(%d) shows %q, want %q", rows, got, want)
		}
	}
	if g, _ := newGrid(df.Subset([]int{}), nil); g.plain() != "n\nno rows\n" {
		t.Errorf("an empty table shows %q", g.plain())
	}
}

func TestTableErrors(t *testing.T) {
	df := dataframe.New(series.Ints([]int{1}))
	_, digits := newGrid(df, []TableOption{Digits(0)})
	_, rows := newGrid(df, []TableOption{Rows(-1)})
	_, upstream := newGrid(dataframe.DataFrame{Err: errors.New("upstream")}, nil)
	for want, err := range map[string]error{"Digits(0)": digits, "Rows(-1)": rows, "upstream": upstream} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("error %v, want one with %q", err, want)
		}
	}
}
