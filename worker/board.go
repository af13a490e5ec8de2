package worker

import "github.com/psolve/psolve/internal/board"

// This file is the parts of the board that a Config names.

// A Solution is an assignment that has passed the model's own check. It is immutable.
// Its field Values holds the value of each variable of the model, and Cost the objective,
// negated if that is to be maximised.
type Solution board.Solution

// An Incumbent is the best solution so far. Every worker reads it at every node,
// and looks only for better ones. Goroutines may share it.
type Incumbent board.Incumbent

// Improve makes s the best solution if it is better, and reports whether it was.
func (in *Incumbent) Improve(s *Solution) bool {
	return (*board.Incumbent)(in).Offer((*board.Solution)(s))
}

// An Exchange carries root removals and short nogoods between the teams of a race.
// A nogood says that no solution better than the incumbent is left somewhere, so
// teams that enumerate must not use one. Goroutines may share it.
type Exchange board.Exchange
