package nlif

// Result is a finished run, or the part of one done so far.
type Result struct {
	Spec Spec // resolved
}
