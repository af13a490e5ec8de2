package worker

import (
	"slices"
	"sync/atomic"

	"github.com/psolve/psolve/internal/board"
)

// A leaf is a solution with its place in the tree.
type leaf struct {
	solution *board.Solution
	steps    []step
}

// leftmost is the solution that a single worker would find first, of those found so far.
// It stands once every task to its left is done. Goroutines may share it.
type leftmost struct{ leaf atomic.Pointer[leaf] }

// propose notes a solution at the end of steps.
func (l *leftmost) propose(solution *board.Solution, steps []step) {
	found := &leaf{solution, slices.Clone(steps)}
	for {
		old := l.leaf.Load()
		if old == found || old != nil && after(steps, old.steps) {
			return
		}
		l.leaf.CompareAndSwap(old, found)
	}
}

// precedes reports whether there is a solution to the left of steps.
func (l *leftmost) precedes(steps []step) bool {
	found := l.leaf.Load()
	return found != nil && after(steps, found.steps)
}

// solution returns nil if there is none.
func (l *leftmost) solution() *board.Solution {
	if found := l.leaf.Load(); found != nil {
		return found.solution
	}
	return nil
}

// after reports whether a single worker would reach these steps after the leaf at
// the end of the others.
func after(steps, leaf []step) bool {
	for i := range min(len(steps), len(leaf)) {
		if steps[i].second != leaf[i].second {
			return steps[i].second
		}
	}
	return false
}
