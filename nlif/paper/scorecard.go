package paper

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/go-gota/gota/dataframe"
)

// Scorecard judges the paper's claims by the tables in a data folder that
// [Reproduce] filled. It has a row for each claim, with the columns
//
//	section   of the paper
//	claim     in a sentence
//	paper     the paper's value
//	test      what each check measures, and when it passes
//	ours      the values measured, or their range
//	checks    how many passed, of how many
//	verdict   "holds" if all did, "fails" if none did, else "holds in part"
//	evidence  the tables read; a name that ends in "-seconds" holds timings
func Scorecard(data string) (dataframe.DataFrame, error) { return judge(data, claims) }

// A claim is a statement of the paper and a way to check it. The function gets the
// rows of the tables in evidence, one table after the other.
type claim struct {
	section, text, paper, test string
	evidence                   []string
	check                      func(df dataframe.DataFrame) finding
}

// A finding is the values that a claim's checks measured, and which of them passed.
type finding struct {
	format string // of one value
	values []float64
	passed int
}

// within checks that each value lies in a range. NaN fails.
func within(low, high float64, format string, values []float64) finding {
	return finding{format, values, len(keep(values, func(x float64) bool { return low <= x && x <= high }))}
}

func (f finding) verdict() string {
	switch f.passed {
	case 0:
		return "fails"
	case len(f.values):
		return "holds"
	}
	return "holds in part"
}

// String lists a few values, or gives the range of many.
func (f finding) String() string {
	const listed = 6
	values, separator := f.values, ", "
	if len(values) > listed {
		values, separator = []float64{slices.Min(values), slices.Max(values)}, " to "
	}
	var texts []string
	for _, x := range values {
		text := strings.ReplaceAll(fmt.Sprintf(f.format, x), "-", "−")
		if math.IsInf(x, 1) {
			text = "blow-up"
		}
		texts = append(texts, text)
	}
	return strings.Join(texts, separator)
}

func judge(data string, claims []claim) (dataframe.DataFrame, error) {
	t := newTable("section", "claim", "paper", "test", "ours", "checks", "verdict", "evidence")
	for _, c := range claims {
		var evidence dataframe.DataFrame
		for i, name := range c.evidence {
			df, err := Load(data, name)
			if err != nil {
				return df, err
			}
			if i > 0 {
				df = evidence.Concat(df)
			}
			evidence = df
		}
		names := strings.Join(c.evidence, ", ")
		f := c.check(evidence)
		if len(f.values) == 0 {
			err := fmt.Errorf("%s in %s: no rows bear on the claim %q; the command nlif reproduce writes the tables afresh", names, data, c.text)
			return dataframe.DataFrame{Err: err}, err
		}
		t.add("§"+c.section, c.text, c.paper, c.test, f.String(), fmt.Sprintf("%d of %d", f.passed, len(f.values)), f.verdict(), names)
	}
	return t.frame(), nil
}
