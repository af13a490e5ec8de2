package board

import (
	"math"
	"sync/atomic"

	"github.com/psolve/psolve/internal/cacheline"
)

// NoBound is the bound of a search that has proved nothing.
const NoBound = math.MinInt64

// An Incumbent is the best solution so far, and a bound on what a better one could cost.
// Workers read it at every node. Goroutines may share it.
type Incumbent struct {
	_    cacheline.Pad
	best atomic.Pointer[Solution]
	_    cacheline.Pad
	// bound is counted from NoBound, so that its zero is no bound.
	bound atomic.Uint64
}

// Best returns the best solution, or nil.
func (in *Incumbent) Best() *Solution { return in.best.Load() }

// Offer makes s the best solution if it is better, and reports whether it was.
func (in *Incumbent) Offer(s *Solution) bool {
	for {
		best := in.best.Load()
		if best != nil && best.Cost <= s.Cost {
			return false
		}
		swapped := in.best.CompareAndSwap(best, s)
		if swapped {
			return true
		}
	}
}

// Raise records that every solution better than the best one costs at least bound, and
// reports whether that is news.
func (in *Incumbent) Raise(bound int64) bool {
	counted := uint64(bound) + 1<<63
	for {
		old := in.bound.Load()
		if old >= counted {
			return false
		}
		swapped := in.bound.CompareAndSwap(old, counted)
		if swapped {
			return true
		}
	}
}

// Bound returns a cost that no solution is below, or NoBound.
func (in *Incumbent) Bound() int64 {
	bound := int64(in.bound.Load() - 1<<63) // first, since it may rest on the best solution
	if best := in.best.Load(); best != nil {
		return min(bound, best.Cost)
	}
	return bound
}

// Optimal reports whether the bound has met the best solution.
func (in *Incumbent) Optimal() bool {
	best := in.best.Load()
	return best != nil && in.Bound() == best.Cost
}
