package paper

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"

	"github.com/go-gota/gota/dataframe"
)

// Load reads a table that [Reproduce] wrote, such as "table1-biases", from its
// data folder. Every number comes back exactly.
func Load(data, name string) (dataframe.DataFrame, error) {
	path := filepath.Join(data, name+".csv")
	text, err := os.ReadFile(path)
	if err != nil {
		err = fmt.Errorf("%w; the command nlif reproduce writes the paper's tables", err)
		return dataframe.DataFrame{Err: err}, err
	}
	df := dataframe.ReadCSV(bytes.NewReader(text), dataframe.NaNValues([]string{""}))
	if df.Err != nil {
		df.Err = fmt.Errorf("%s: %w; the command nlif reproduce writes it afresh", path, df.Err)
	}
	return df, df.Err
}
