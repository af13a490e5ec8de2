// Package tasks reads the lists of a NoOverlap or a Cumulative as tasks.
package tasks

import "github.com/psolve/psolve/model"

// Of returns a task for each start, with its length.
func Of(starts, lengths []model.Expr) []model.Task {
	tasks := make([]model.Task, len(starts))
	for i := range tasks {
		tasks[i] = model.NewTask(starts[i], lengths[i])
	}
	return tasks
}
