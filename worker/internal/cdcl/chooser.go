package cdcl

import (
	"github.com/psolve/psolve/heuristics"
	"github.com/psolve/psolve/trail"
)

// A Chooser is a pilot that goes by activity, and then by the team's order. Other pilots embed it.
type Chooser struct {
	// Guide holds the values that decisions go towards, by variable index. It may be short.
	Guide []int64
	// Run is the number of restarts so far, on which some orders depend.
	Run int

	solver   *Solver
	brancher *heuristics.Brancher
}

// Start must come before the solver first solves.
func (c *Chooser) Start(solver *Solver) {
	c.solver = solver
	c.brancher = solver.worker.NewBrancher()
}

// Follow sets the guide.
func (c *Chooser) Follow(guide []int64) {
	c.Guide = guide
	c.brancher.Guide(guide)
}

// Decision takes the atoms of recent conflicts first.
func (c *Chooser) Decision() (trail.Atom, bool) {
	a, ok := c.solver.Learner.MostActive(c.Guide)
	if ok {
		return a, true
	}
	return c.InOrder()
}

// InOrder returns the decision of the team's order.
func (c *Chooser) InOrder() (trail.Atom, bool) {
	s := c.solver.Store
	d, ok := c.brancher.Next(s)
	if !ok || d.Relation != trail.Equal || s.Size(d.Var) != 2 {
		return d.Atom, ok
	}
	// A bound is one entry in the log, and an equality two.
	if d.Value == s.Min(d.Var) {
		return trail.Le(d.Var, d.Value), true
	}
	return trail.Ge(d.Var, d.Value), true
}

// Blame tells the order of a wipeout.
func (c *Chooser) Blame() {
	if c.brancher.Learns() {
		c.brancher.Failed(c.solver.State.Culprits())
	}
}

// Failed does nothing.
func (*Chooser) Failed() {}

// Learnt does nothing.
func (*Chooser) Learnt(int) {}

// Backtracked tells the order.
func (c *Chooser) Backtracked(level int) {
	if level == 0 {
		c.brancher.Reset(c.Run)
	} else {
		c.brancher.Backtrack(level)
	}
}
