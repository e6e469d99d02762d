package analysis

import (
	"cmp"
	"math"
	"slices"

	"github.com/go-gota/gota/dataframe"
	"github.com/go-gota/gota/series"
	"gonum.org/v1/gonum/stat"
)

// MeanBy groups the rows of a table, such as a catalogue of runs, by their values
// in the columns keys, and averages column over each group. The answer has a row
// for each group in rising order, with the keys, runs (the rows that have a
// value), the mean under the column's own name, and its standard error under
// that name and "_se", which is NaN for a single run.
//
// Prefer it to gota's GroupBy, which tells keys apart only to six decimals and
// returns its groups in random order.
func MeanBy(t dataframe.DataFrame, column string, keys ...string) dataframe.DataFrame {
	if err := need(t, append([]string{column}, keys...)...); err != nil {
		return table{Err: err}
	}
	if t.Col(column).Type() == series.String {
		return failf("the column %q holds text: average a column of numbers", column)
	}
	values := t.Col(column).Float()
	var rows []int
	for i, x := range values {
		if !math.IsNaN(x) {
			rows = append(rows, i)
		}
	}
	order := rowOrder(t, keys)
	slices.SortStableFunc(rows, order)

	firsts, counts := []int{}, []int{}
	var means, errs, group []float64
	for k, row := range rows {
		if group = append(group, values[row]); k+1 == len(rows) || order(row, rows[k+1]) != 0 {
			mean, deviation := stat.MeanStdDev(group, nil)
			firsts, counts = append(firsts, row), append(counts, len(group))
			means, errs = append(means, mean), append(errs, stat.StdErr(deviation, float64(len(group))))
			group = group[:0]
		}
	}
	var columns []series.Series
	for _, key := range keys {
		columns = append(columns, t.Col(key).Subset(firsts))
	}
	return dataframe.New(append(columns, series.New(counts, series.Int, "runs"), floatColumn(column, means), floatColumn(column+"_se", errs))...)
}

// rowOrder compares rows by their keys. Missing values come first.
func rowOrder(t table, keys []string) func(i, j int) int {
	var columns []series.Series
	for _, key := range keys {
		columns = append(columns, t.Col(key))
	}
	return func(i, j int) int {
		for _, c := range columns {
			a, b := c.Elem(i), c.Elem(j)
			order := cmp.Compare(a.Float(), b.Float())
			if order == 0 { // text, or whole numbers too large for a float
				order = cmp.Compare(a.String(), b.String())
			}
			if order != 0 {
				return order
			}
		}
		return 0
	}
}
