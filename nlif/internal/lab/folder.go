package lab

import (
	"path/filepath"
	"slices"

	"example.com/nliflab/nlif/internal/notebook"
)

// Walkthrough lists the numbered notebooks of root/notebooks in reading order.
func Walkthrough(root string) []string {
	return slices.DeleteFunc(notebook.List(filepath.Join(root, "notebooks")), func(path string) bool {
		first := filepath.Base(path)[0]
		return first < '0' || first > '9'
	})
}
