package figure

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/go-gota/gota/dataframe"
	"github.com/go-gota/gota/series"
)

// XY makes a dataframe with the columns "x" and "y", to draw plain slices.
func XY(x, y []float64) dataframe.DataFrame {
	if len(x) != len(y) {
		return dataframe.DataFrame{Err: fmt.Errorf("XY: %d values of x and %d of y: give as many of each", len(x), len(y))}
	}
	return dataframe.New(series.New(x, series.Float, "x"), series.New(y, series.Float, "y"))
}

func column(df dataframe.DataFrame, name string) (series.Series, error) {
	if df.Err != nil {
		return series.Series{}, df.Err
	}
	if !slices.Contains(df.Names(), name) {
		return series.Series{}, fmt.Errorf("no column %q: the table has %q", name, df.Names())
	}
	return df.Col(name), nil
}

func numbers(df dataframe.DataFrame, name string) ([]float64, error) {
	c, err := column(df, name)
	if err != nil {
		return nil, err
	}
	if c.Type() == series.String && c.Len() > 0 {
		return nil, fmt.Errorf("column %q holds text: choose a column of numbers", name)
	}
	return c.Float(), nil
}

// spoken turns a column's name into a label.
func spoken(name string) string { return strings.NewReplacer("_{", "_{", "_", " ").Replace(name) }

const maxCategories = 200

// read returns a column as positions on the axis. Text becomes categories at 0, 1, 2 and so on.
func (a *axis) read(df dataframe.DataFrame, name string) ([]float64, error) {
	c, err := column(df, name)
	if err != nil {
		return nil, err
	}
	a.suggest(spoken(name))
	if c.Len() == 0 {
		return nil, nil
	}
	text := c.Type() == series.String
	if text && a.numeric || !text && a.categories != nil {
		return nil, fmt.Errorf("column %q would put text and numbers on one axis: use one or the other", name)
	}
	if !text {
		a.numeric = true
		return c.Float(), nil
	}
	positions := make([]float64, c.Len())
	for row, category := range c.Records() {
		i := slices.Index(a.categories, category)
		if i < 0 {
			i, a.categories = len(a.categories), append(a.categories, category)
		}
		if i >= maxCategories {
			return nil, fmt.Errorf("column %q holds over %d different texts: choose a column of numbers", name, maxCategories)
		}
		positions[row] = float64(i)
	}
	return positions, nil
}

// A group is the rows that share a value of the By column.
type group struct {
	name  string
	value float64 // NaN for text
	rows  []int   // nil for all
}

func (g group) of(values []float64) []float64 {
	if g.rows == nil || values == nil {
		return values
	}
	picked := make([]float64, len(g.rows))
	for i, row := range g.rows {
		picked[i] = values[row]
	}
	return picked
}

// split groups rows in order of first appearance. gota's GroupBy would round the keys and shuffle the groups.
func split(df dataframe.DataFrame, by string) ([]group, error) {
	if by == "" {
		return []group{{value: math.NaN()}}, nil
	}
	c, err := column(df, by)
	if err != nil {
		return nil, err
	}
	var groups []group
	index := map[any]int{}
	for row := range c.Len() {
		element := c.Elem(row)
		key := element.Val()
		if element.IsNA() {
			key = nil
		}
		i, seen := index[key]
		if !seen {
			i, index[key] = len(groups), len(groups)
			groups = append(groups, newGroup(by, key))
		}
		groups[i].rows = append(groups[i].rows, row)
	}
	return groups, nil
}

func newGroup(by string, key any) group {
	switch v := key.(type) {
	case string:
		return group{name: v, value: math.NaN()}
	case int:
		return group{name: by + " = " + strconv.Itoa(v), value: float64(v)}
	case float64:
		return group{name: by + " = " + minus(strconv.FormatFloat(v, 'g', 10, 64)), value: v}
	case nil:
		return group{name: by + " missing", value: math.NaN()}
	}
	return group{name: fmt.Sprint(by, " = ", key), value: math.NaN()}
}
