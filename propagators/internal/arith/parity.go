package arith

import (
	"github.com/psolve/psolve/internal/kernel/cite"
	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/trail"
)

// An odd, or an even, number of atoms hold.
//
// Strength: domain. Wakes on any change. Cost: constant while two hinted atoms are
// undecided, else linear. Idempotent.

// maxParityClause is the number of atoms up to which parity is posted as clauses.
const maxParityClause = 3

// Parity posts that the number of true atoms is odd or, if odd is false, even.
func Parity(b *core.Builder, atoms []trail.Atom, odd bool) {
	var open []trail.Atom
	for _, a := range atoms {
		if b.True(a) {
			odd = !odd
		} else if !b.False(a) {
			open = append(open, prepareAtom(b, a))
		}
	}
	if len(open) <= maxParityClause {
		postParityClauses(b, nil, open, odd)
		return
	}
	p := &parity{atoms: open, odd: odd}
	handle := b.Post("parity", core.Constant, p)
	for _, a := range open {
		handle.Watch(trail.Shrink, a.Var)
	}
}

// postParityClauses posts that one of unless holds or atoms have the given parity.
func postParityClauses(b *core.Builder, unless, atoms []trail.Atom, odd bool) {
	if len(atoms) > 0 {
		postParityClauses(b, append(unless, atoms[0]), atoms[1:], odd)
		postParityClauses(b, append(unless, atoms[0].Not()), atoms[1:], !odd)
	} else if odd {
		b.Clause(unless...)
	}
}

type parity struct {
	atoms []trail.Atom
	odd   bool
	open  [2]int // hints: two atoms that were undecided
}

func (p *parity) Fork() core.Propagator { return &parity{p.atoms, p.odd, [2]int{0, 1}} }

func undecided(s *trail.Store, a trail.Atom) bool {
	if a.Relation == trail.AtLeast {
		return s.Min(a.Var) < a.Value && a.Value <= s.Max(a.Var)
	}
	return s.Contains(a.Var, a.Value) && !s.Fixed(a.Var)
}

func (p *parity) Propagate(s *trail.Store, _ []int32) core.Status {
	if undecided(s, p.atoms[p.open[0]]) && undecided(s, p.atoms[p.open[1]]) {
		return core.Fixpoint
	}
	// Searches tend to start at the front, so the hints are best taken from the back.
	before, last, wanted := -1, -1, p.odd
	for i, a := range p.atoms {
		holds := s.True(a)
		if wanted = wanted != holds; holds == s.False(a) {
			before, last = last, i
		}
	}
	if before >= 0 {
		p.open = [2]int{last, before}
		return core.Fixpoint
	}
	if last < 0 {
		last, wanted = 0, wanted != s.True(p.atoms[0])
	}
	if s.Note(int64(last)); wanted {
		return conclude(s, p.atoms[last])
	}
	return conclude(s, p.atoms[last].Not())
}

// Explain cites how each atom was decided, but for the one that is noted.
func (p *parity) Explain(r *trail.Reason, _ trail.Atom) bool {
	concluded := int(r.Notes()[0])
	for i, a := range p.atoms {
		if i != concluded && !cite.Held(r, a) && !cite.Held(r, a.Not()) {
			return false
		}
	}
	return true
}

func (*parity) ExplainFailure(*trail.Reason) bool { return false }
