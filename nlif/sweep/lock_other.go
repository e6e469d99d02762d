//go:build !unix || aix || solaris

package sweep

// lock claims nothing here: the journal is safe without it.
func (f *folder) lock() error { return nil }
