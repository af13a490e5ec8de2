package cdcl

import (
	"slices"

	"github.com/psolve/psolve/heuristics"
	"github.com/psolve/psolve/internal/kernel/learn"
	"github.com/psolve/psolve/trail"
)

const (
	// dispatchRuns is the number of runs after which a search with no solution stops dispatching.
	dispatchRuns = 2
	// A search stops closing up after leastMisses, and one in missShare of its failures.
	leastMisses = 30
	missShare   = 4
)

// A Chooser is a pilot that goes by activity, and then by the team's order. Other pilots embed it.
type Chooser struct {
	// Guide holds the values that decisions go towards, by variable index. It may be short.
	Guide []int64
	// Run is the number of restarts so far, on which some orders depend.
	Run int

	solver   *Solver
	agenda   learn.Agenda
	brancher *heuristics.Brancher
	culprits []trail.Var

	closedAt int64 // the count of nodes after the last decision of closeUp
	misses   int64 // the failures that came straight after one
}

// Start must come before a solver first solves. What the order has learnt carries over to the next.
func (c *Chooser) Start(solver *Solver) {
	c.solver = solver
	if c.brancher != nil {
		c.brancher.Reset(c.Run)
		if !c.agenda.Ordered {
			solver.Learner.BranchOnTimes()
		}
		return
	}
	if order := solver.worker.Order; order.Dive && order.Hints == nil { // It is free to choose.
		c.agenda = solver.Learner.Agenda()
	}
	c.brancher = solver.worker.NewBrancher()
}

// Follow sets the guide.
func (c *Chooser) Follow(guide []int64) {
	c.Guide = guide
	c.brancher.Guide(guide)
}

// Decision takes the atoms of recent conflicts first.
func (c *Chooser) Decision() (trail.Atom, bool) {
	if c.dispatching() {
		return c.InOrder()
	}
	a, ok := c.solver.Learner.MostActive(c.Guide)
	if ok {
		return a, true
	}
	return c.InOrder()
}

// dispatching reports whether tasks are to be started one by one, for a first solution.
func (c *Chooser) dispatching() bool {
	return c.Guide == nil && c.Run < dispatchRuns && len(c.agenda.Tasks) > 0
}

// InOrder returns the decision of the team's order, or one that suits a schedule better.
func (c *Chooser) InOrder() (trail.Atom, bool) {
	s := c.solver.Store
	if c.dispatching() {
		if a, ok := dispatch(s, c.agenda.Tasks); ok {
			return a, true
		}
	}
	d, ok := c.brancher.Next(s)
	switch {
	case !ok:
		return d.Atom, false
	case c.agenda.Ordered && c.Guide != nil && s.Size(d.Var) > 2:
		return c.closeUp(d.Atom), true
	case d.Relation != trail.Equal || s.Size(d.Var) != 2:
		return d.Atom, true
	case d.Value == s.Min(d.Var): // A bound is one entry in the log, and an equality two.
		return trail.Le(d.Var, d.Value), true
	default:
		return trail.Ge(d.Var, d.Value), true
	}
}

// closeUp returns a decision to take in the place of a, once the orders are settled: the
// times of the guide would leave the idle time that those no longer need.
func (c *Chooser) closeUp(a trail.Atom) trail.Atom {
	s := c.solver.Store
	c.closedAt = c.solver.worker.Nodes + 1
	if start, ok := dispatch(s, c.agenda.Tasks); ok {
		return start
	}
	if x := a.Var.Abs(); s.Size(x) > learn.FewTimes {
		return trail.Le(x, s.Min(x))
	}
	return a
}

// noteMiss counts a failure of closeUp. If those are common, the orders do not settle the times,
// as where being early has a cost, and the search must branch on those too.
func (c *Chooser) noteMiss() {
	c.misses++
	if c.misses > leastMisses+c.solver.worker.Failures/missShare {
		c.agenda.Ordered = false
		c.solver.Learner.BranchOnTimes()
	}
}

// Blame tells the order of a wipeout.
func (c *Chooser) Blame() {
	if c.brancher.Learns() {
		c.culprits = append(c.culprits[:0], c.solver.State.Culprits()...)
		c.brancher.Failed(slices.DeleteFunc(c.culprits, c.solver.worker.Owns))
	}
}

// Failed does nothing.
func (*Chooser) Failed() {}

// Learnt does nothing.
func (*Chooser) Learnt(int) {}

// Backtracked tells the order.
func (c *Chooser) Backtracked(level int) {
	if c.agenda.Ordered && c.solver.worker.Nodes == c.closedAt+1 { // A learnt clause counts as a node.
		c.noteMiss()
	}
	if level == 0 {
		c.brancher.Reset(c.Run)
	} else {
		c.brancher.Backtrack(level)
	}
}
