package exercise

import "reflect"

// A goal is a task with many right answers: it judges what the answer achieves.
// It calls the answer through attempt, and returns nil for a pass.
type goal[F any] func(answer F) *feedback

func (g goal[F]) signature() reflect.Type  { return reflect.TypeFor[F]() }
func (g goal[F]) try(answer any) *feedback { return g(answer.(F)) }
