package cdcl

import (
	"slices"

	"github.com/psolve/psolve/internal/symmetry"
	"github.com/psolve/psolve/trail"
)

// This file rules out the solutions that a symmetry takes to earlier ones. Some best solution is left,
// and it is the same for every solver, so they can go on sharing what they learn.

const (
	// stuckFailures is how long a solver goes without a better solution before it asks for symmetries.
	stuckFailures = 1000
	// Each value of a left variable takes two clauses. These limit the values for one order, and for all.
	maxOrderValues = 1 << 11
	maxTotalValues = 1 << 16
)

// breakSymmetries adds the orders of the model once the search is stuck. It needs a fixpoint at the root.
func (s *Solver) breakSymmetries() {
	w := s.worker
	if s.ordered || w.Failures < s.beatenAt+stuckFailures || w.Seat.Symmetries == nil {
		return
	}
	var orders []symmetry.Order
	orders, s.ordered = w.Seat.Symmetries.Orders(&w.Stopped)
	room := int64(maxTotalValues)
	for _, order := range orders {
		start, values := s.affordable(order, min(room, maxOrderValues))
		room -= values
		s.require(start)
	}
}

// affordable returns the start of an order that has at most so many values. It ends where the network
// has fixed a variable, as it does to those that it leaves out.
func (s *Solver) affordable(order symmetry.Order, most int64) (_ symmetry.Order, values int64) {
	compiled := s.worker.Network.Root().Store()
	for i, pair := range order {
		x, y := trail.VarAt(pair.Left), trail.VarAt(pair.Right)
		if compiled.Fixed(x) || compiled.Fixed(y) || s.Store.Size(x) > most-values {
			return order[:i], values
		}
		values += s.Store.Size(x)
	}
	return order, values
}

// require adds an order as clauses. A new Boolean for each place holds if the earlier pairs are equal.
func (s *Solver) require(order symmetry.Order) {
	var decided []trail.Atom // by an earlier place; at most one
	for i, pair := range order {
		x, y := trail.VarAt(pair.Left), trail.VarAt(pair.Right)
		s.requireAtMost(x, y, 0, decided)
		if i < len(order)-1 {
			tied := trail.Ge(s.Learner.AddVar(0, 1), 1)
			s.requireAtMost(x, y, 1, append(decided, tied))
			decided = []trail.Atom{tied.Not()}
		}
	}
}

// requireAtMost requires x + gap ≤ y, or one of some other atoms.
func (s *Solver) requireAtMost(x, y trail.Var, gap int64, others []trail.Atom) {
	for _, v := range slices.Collect(s.Store.Values(x)) {
		s.State.AddClause(append([]trail.Atom{trail.Le(x, v-1), trail.Ge(y, v+gap)}, others...))
	}
}
