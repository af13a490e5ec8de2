package core

import (
	"slices"

	"github.com/psolve/psolve/trail"
)

// A Backlog is scratch space for the changes that a propagator had yet to handle when
// it was interrupted. The search may backtrack before the next call, so it must do no
// harm to handle a variable that has not changed, or one twice.
type Backlog struct{ left []int32 }

// Resume returns the changes that were put off, followed by the new ones.
func (b *Backlog) Resume(changed []int32) []int32 {
	if b.left != nil {
		changed, b.left = append(b.left, changed...), nil
	}
	return changed
}

// PutOff keeps changes for the next call, and returns Unfinished.
func (b *Backlog) PutOff(changed []int32) Status {
	b.left = slices.Clone(changed)
	return Unfinished
}

// Each hands the changes, old and new, to handle. It returns Failed if that returns
// false, and Progress once all are handled. It handles one even if s is interrupted.
func (b *Backlog) Each(s *trail.Store, changed []int32, handle func(position int) bool) Status {
	changed = b.Resume(changed)
	for k, position := range changed {
		if k > 0 && s.Interrupted() {
			return b.PutOff(changed[k:])
		}
		if !handle(int(position)) {
			return Failed
		}
	}
	return Progress
}
