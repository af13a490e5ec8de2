// Package strategy is the contract between a team of workers and the ways to search.
//
// The team sees to cores, turns, cancellation and statistics. A [Strategy] only searches,
// and reaches everything else through the [Worker] that it is given.
package strategy

// A Strategy is one way to search a network. The workers of a team share it.
type Strategy interface {
	// Searcher returns the part that a new worker plays. It must be quick, since it runs
	// without a core: anything costly waits for the first call to Search.
	Searcher(w *Worker) Searcher
}

// A Searcher is one worker's part in a strategy.
type Searcher interface {
	// Search runs on a core until it has a verdict, and must return soon once the worker is
	// interrupted. The next call carries on, perhaps on another goroutine.
	Search() (Verdict, error)
}

// Solo is a strategy whose workers share nothing.
type Solo func(w *Worker) Searcher

// Searcher calls f.
func (f Solo) Searcher(w *Worker) Searcher { return f(w) }

// A Verdict is why a searcher returned.
type Verdict uint8

const (
	// Paused means that it was interrupted.
	Paused Verdict = iota
	// Idle means that it has nothing to do until its worker is woken.
	Idle
	// Complete means that no solution is left to find or, with an objective, no better one.
	Complete
	// Satisfied means that the team has no more to offer, and claims nothing.
	Satisfied
	// Retired means that the worker leaves, as it was asked to.
	Retired
)
