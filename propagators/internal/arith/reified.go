package arith

import (
	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/trail"
)

// An atom that implies x = y + offset, implies its negation, or is equivalent to it.
//
// Strength: once the atom is decided, that of equal.go or unequal.go. Before, the
// sides are seen to differ exactly if one is fixed or each is one dense word, and
// otherwise by their bounds. Wakes on the atom and on any change of a side, but
// for an implied disequality only when a side is fixed. Cost and idempotence: as
// in equal.go.

// EqualIff posts that cond holds exactly when x = y + offset.
func EqualIff(b *core.Builder, cond trail.Atom, x, y trail.Var, offset int64) {
	if _, ok := asAtom(b, x, y, offset); ok || b.True(cond) || b.False(cond) {
		EqualIf(b, cond, x, y, offset)
		UnequalIf(b, cond.Not(), x, y, offset)
		return
	}
	p := &equalIff{newPair(b, x, y, offset), prepareAtom(b, cond)}
	b.Post("equal-iff", core.Constant, p).Watch(trail.Shrink, x, y, cond.Var)
}

// EqualIf posts that x = y + offset wherever guard holds.
func EqualIf(b *core.Builder, guard trail.Atom, x, y trail.Var, offset int64) {
	switch a, ok := asAtom(b, x, y, offset); {
	case ok:
		b.Clause(guard.Not(), a)
	case b.True(guard):
		Equal(b, x, y, offset)
	case !b.False(guard):
		p := &equalIf{newPair(b, x, y, offset), prepareAtom(b, guard)}
		b.Post("equal-if", core.Constant, p).Watch(trail.Shrink, x, y).WatchAtom(p.guard)
	}
}

// UnequalIf posts that x ≠ y + offset wherever guard holds.
func UnequalIf(b *core.Builder, guard trail.Atom, x, y trail.Var, offset int64) {
	switch a, ok := asAtom(b, x, y, offset); {
	case ok:
		b.Clause(guard.Not(), a.Not())
	case b.True(guard):
		postUnequal(b, x, y, offset)
	case !b.False(guard):
		p := &unequalIf{newPair(b, x, y, offset), prepareAtom(b, guard)}
		b.Post("unequal-if", core.Constant, p).Watch(trail.Fix, x, y).WatchAtom(p.guard)
	}
}

// prepareAtom returns the cheapest form of a, and lets the store record it.
func prepareAtom(b *core.Builder, a trail.Atom) trail.Atom {
	if a = b.Canonical(a); a.Relation != trail.AtLeast {
		b.WantHoles(a.Var)
	}
	return a
}

type equalIff struct {
	pair
	cond trail.Atom
}

func (p *equalIff) Propagate(s *trail.Store, _ []int32) core.Status {
	switch {
	case s.True(p.cond):
		return p.equate(s)
	case p.disjoint(s):
		return conclude(s, p.cond.Not())
	case p.fixed(s):
		return conclude(s, p.cond)
	case s.False(p.cond):
		return p.separate(s)
	default:
		return core.Fixpoint
	}
}

type equalIf struct {
	pair
	guard trail.Atom
}

func (p *equalIf) Propagate(s *trail.Store, _ []int32) core.Status {
	switch {
	case s.True(p.guard):
		return p.equate(s)
	case s.False(p.guard):
		return core.Entailed
	case p.disjoint(s):
		return conclude(s, p.guard.Not())
	default:
		return core.Fixpoint
	}
}

type unequalIf struct {
	pair
	guard trail.Atom
}

func (p *unequalIf) Propagate(s *trail.Store, _ []int32) core.Status {
	switch {
	case s.True(p.guard):
		return p.separate(s)
	case p.fixed(s) && !p.disjoint(s):
		return conclude(s, p.guard.Not())
	default:
		return core.Fixpoint
	}
}
