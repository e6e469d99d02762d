package sweep

import "os"

// An entry is a line of a folder's journal.
type entry struct {
	ID runID `json:"id"`
	outcome
	Saved bool `json:"saved,omitempty"` // the whole run is in the runs folder

	// Open is 1 when a cluster's task takes the run up and −1 when it lets go,
	// so the sum counts the tasks that died with the run in hand.
	Open int   `json:"open,omitempty"`
	From int64 `json:"from,omitempty"` // the stamp of the checkpoint that the task began with
}

func (f *folder) keep(id runID, o outcome) error { return f.write(entry{ID: id, outcome: o}) }

// write appends an entry, and only then drops the checkpoint of a run that it finishes.
func (f *folder) write(e entry) error {
	succeeded := e.Status == statusOK || e.Status == statusBlewUp
	e.Saved = succeeded && f.saveRuns
	if err := f.journal.Append(e); err != nil {
		return err
	}
	if succeeded {
		_ = os.Remove(f.checkpointPath(e.ID)) // most runs never wrote one
	}
	return nil
}

// finishes reports whether an entry leaves nothing to do for its run.
func (f *folder) finishes(e entry) bool {
	if e.Status == "" || e.Status == statusFailed || !f.saveRuns {
		return e.Status != ""
	}
	return e.Saved && f.has(runsFolder, e.ID.String())
}
