// Package notebooks carries the walkthrough and the exercises, so that an
// installed nlif command can lay them out without a checkout.
package notebooks

import "embed"

// Files holds the notebooks and the data of the exercises, but no solutions.
//
//go:embed [0-9][0-9]-*.ipynb exercises
var Files embed.FS
