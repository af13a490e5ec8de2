package cores

import (
	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/internal/kernel/learn"
	"github.com/psolve/psolve/trail"
)

// sums is the extension that keeps each new term at least the sum of its parts. It is bounds
// consistent, and finds its work in the learner's log.
type sums struct {
	learner *learn.Learner
	// rows holds each sum as the negated total and the parts, which add up to at most 0.
	rows     [][]trail.Var
	watchers map[trail.Var][]int32 // the rows that a rise of each variable wakes
	woken    []int32
	isWoken  []bool
	seen     int // entries of the log
}

func newSums(learner *learn.Learner) *sums {
	p := &sums{learner: learner, watchers: map[trail.Var][]int32{}}
	learner.Extend("sums of cores", p)
	return p
}

func (p *sums) add(total trail.Var, parts []trail.Var) {
	row := append([]trail.Var{total.Neg()}, parts...)
	for _, x := range row {
		p.watchers[x] = append(p.watchers[x], int32(len(p.rows)))
	}
	p.rows = append(p.rows, row)
	p.isWoken = append(p.isWoken, false)
}

func (p *sums) Backtracked(int) { p.seen = min(p.seen, len(p.learner.Entries())) }

func (p *sums) Propagate(s *trail.Store, _ []int32) core.Status {
	if s.Level() == 0 { // where nothing is logged
		for row := range int32(len(p.rows)) {
			p.wake(row)
		}
	}
	for {
		for _, e := range p.learner.Entries()[p.seen:] {
			if e.Relation == trail.AtLeast {
				p.wake(p.watchers[e.Var]...)
			}
		}
		p.seen = len(p.learner.Entries())
		if len(p.woken) == 0 {
			return core.Fixpoint
		}
		row := p.woken[len(p.woken)-1]
		p.woken = p.woken[:len(p.woken)-1]
		p.isWoken[row] = false
		holds := p.filter(s, row)
		if !holds {
			return core.Failed
		}
	}
}

func (p *sums) wake(rows ...int32) {
	for _, row := range rows {
		if !p.isWoken[row] {
			p.isWoken[row] = true
			p.woken = append(p.woken, row)
		}
	}
}

func (p *sums) filter(s *trail.Store, row int32) bool {
	slack := int64(0)
	for _, x := range p.rows[row] {
		slack -= s.Min(x)
	}
	s.Note(int64(row))
	if slack < 0 {
		return false
	}
	for _, x := range p.rows[row] {
		possible := s.SetMax(x, s.Min(x)+slack)
		if !possible {
			return false
		}
	}
	return true
}

func (p *sums) Explain(r *trail.Reason, a trail.Atom) bool {
	p.cite(r, a.Not())
	return true
}

func (p *sums) ExplainFailure(r *trail.Reason) bool {
	p.cite(r, trail.Atom{Var: -1})
	return true
}

// cite adds lower bounds under which the noted row exceeds 0, given one more that it leaves out.
func (p *sums) cite(r *trail.Reason, given trail.Atom) {
	row := p.rows[r.Notes()[0]]
	excess := given.Value - 1
	for _, x := range row {
		if x != given.Var {
			excess += r.Min(x)
		}
	}
	for _, x := range row {
		if x == given.Var {
			continue
		}
		spared := min(excess, r.Min(x)-r.Root().Min(x))
		excess -= spared
		r.Add(trail.Ge(x, r.Min(x)-spared))
	}
}
