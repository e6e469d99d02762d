package nlif

import (
	"fmt"
	"reflect"
)

// SpecError reports a setting that cannot be run.
type SpecError struct {
	Field  string // its key in a spec file, such as "network.v_reset"
	Value  any
	Remedy string
}

func (e *SpecError) Error() string {
	if reflect.ValueOf(e.Value).Kind() == reflect.String {
		return fmt.Sprintf("%s = %q: %s", e.Field, e.Value, e.Remedy)
	}
	return fmt.Sprintf("%s = %v: %s", e.Field, e.Value, e.Remedy)
}

// BlowUpError reports that the density solver's firing rate ran away: the
// network synchronised, and the mean-field equation has no solution past Time.
type BlowUpError struct {
	Time   float64
	Result *Result // the run up to Time
}

func (e *BlowUpError) Error() string {
	return fmt.Sprintf("the density solver blew up at t = %.6g, where the network synchronises: "+
		"let the multiscale or micro solver take it from there", e.Time)
}
