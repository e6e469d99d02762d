package lab

import (
	"context"
	"errors"
	"os"
	"path/filepath"

	"golang.org/x/mod/modfile"
)

const modulePath = "example.com/nliflab"

// Checkout returns the root of the checkout that holds dir, if there is one.
func Checkout(dir string) (root string, found bool) {
	dir, err := filepath.Abs(dir)
	if err != nil {
		return "", false
	}
	for {
		content, err := os.ReadFile(filepath.Join(dir, "go.mod"))
		if err == nil && modfile.ModulePath(content) == modulePath {
			return dir, true
		}
		if dir == filepath.Dir(dir) {
			return "", false
		}
		dir = filepath.Dir(dir)
	}
}

func (l *Lab) findSource(_ context.Context, near []string) (string, error) {
	for _, dir := range near {
		if root, found := Checkout(dir); found {
			return root, nil
		}
	}
	return "", errors.New("run this command inside the nlif checkout")
}
