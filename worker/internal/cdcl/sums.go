package cdcl

import (
	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/internal/kernel/learn"
	"github.com/psolve/psolve/trail"
)

// Sums is the extension for inequalities that a strategy adds as it goes. It is bounds
// consistent, and finds its work in the learner's log.
type Sums struct {
	learner  *learn.Learner
	rows     []row
	watchers [][]int32 // by Var: the rows that a rise of it wakes; may be short
	woken    []int32   // a queue, from next on
	next     int
	isWoken  []bool
	seen     int // entries of the log
}

// A row is variables that add up to at most a bound.
type row struct {
	vars  []trail.Var
	bound int64
}

// NewSums extends a learner. The kind names the extension in statistics.
func NewSums(kind string, learner *learn.Learner) *Sums {
	p := &Sums{learner: learner}
	learner.Extend(kind, p)
	return p
}

// Add requires vars, which differ, to add up to at most bound. No partial sum may overflow,
// and the state must be at level 0.
func (p *Sums) Add(vars []trail.Var, bound int64) {
	for _, x := range vars {
		p.watchers = append(p.watchers, make([][]int32, max(int(x)+1-len(p.watchers), 0))...)
		p.watchers[x] = append(p.watchers[x], int32(len(p.rows)))
	}
	p.rows = append(p.rows, row{vars, bound})
	p.isWoken = append(p.isWoken, false)
}

// Row returns the variables of an inequality, counted from 0.
func (p *Sums) Row(i int) []trail.Var { return p.rows[i].vars }

// Backtracked forgets the entries that are undone.
func (p *Sums) Backtracked(int) { p.seen = min(p.seen, len(p.learner.Entries())) }

// Propagate filters the rows that changes have woken, in turn.
func (p *Sums) Propagate(s *trail.Store, _ []int32) core.Status {
	if s.Level() == 0 { // where nothing is logged
		for row := range int32(len(p.rows)) {
			p.wake(row)
		}
	}
	for {
		for _, e := range p.learner.Entries()[p.seen:] {
			if e.Relation == trail.AtLeast && int(e.Var) < len(p.watchers) {
				p.wake(p.watchers[e.Var]...)
			}
		}
		p.seen = len(p.learner.Entries())
		if p.next == len(p.woken) {
			p.woken, p.next = p.woken[:0], 0
			return core.Fixpoint
		}
		if s.Interrupted() {
			return core.Unfinished
		}
		row := p.woken[p.next]
		p.next++
		p.isWoken[row] = false
		holds := p.filter(s, row)
		if !holds {
			return core.Failed
		}
	}
}

func (p *Sums) wake(rows ...int32) {
	for _, row := range rows {
		if !p.isWoken[row] {
			p.isWoken[row] = true
			p.woken = append(p.woken, row)
		}
	}
}

func (p *Sums) filter(s *trail.Store, row int32) bool {
	slack := p.rows[row].bound
	for _, x := range p.rows[row].vars {
		slack -= s.Min(x)
	}
	s.Note(int64(row))
	if slack < 0 {
		return false
	}
	for _, x := range p.rows[row].vars {
		possible := s.SetMax(x, s.Min(x)+slack)
		if !possible {
			return false
		}
	}
	return true
}

// Explain cites the other variables of the row.
func (p *Sums) Explain(r *trail.Reason, a trail.Atom) bool {
	p.cite(r, a.Not())
	return true
}

// ExplainFailure cites them all.
func (p *Sums) ExplainFailure(r *trail.Reason) bool {
	p.cite(r, trail.Atom{Var: -1})
	return true
}

// cite adds lower bounds under which the noted row exceeds its bound, given one more that it leaves out.
func (p *Sums) cite(r *trail.Reason, given trail.Atom) {
	row := p.rows[r.Notes()[0]]
	excess := given.Value - 1 - row.bound
	for _, x := range row.vars {
		if x != given.Var {
			excess += r.Min(x)
		}
	}
	for _, x := range row.vars {
		if x == given.Var {
			continue
		}
		spared := min(excess, r.Min(x)-r.Root().Min(x))
		excess -= spared
		r.Add(trail.Ge(x, r.Min(x)-spared))
	}
}
