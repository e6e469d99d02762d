// Package store reads spec files, caches results, and saves runs to folders
// that any program can open.
//
// [Cached] is for a result that you want again soon, such as in the next cell
// of a notebook. [Save] and [Run] are for one that you want to keep.
package store

import (
	"example.com/nliflab/nlif"
	"example.com/nliflab/nlif/internal/specfile"
)

// ReadSpec reads a spec file, in TOML or JSON, and the tables that it names.
// A fault is reported with its file and line. What the file leaves out stays at
// zero, so the defaults follow any change you make, except that the seed is 1.
func ReadSpec(path string) (nlif.Spec, error) { return specfile.Read(path) }
