// Package data carries the tables, specs and saved runs that the notebooks
// read, so that an installed nlif command can lay them out without a checkout.
package data

import "embed"

// Files holds this folder's data.
//
//go:embed *.csv provenance specs runs
var Files embed.FS
