// Package linear propagates linear constraints: one at a time by interval
// projection (bc), or together with the constraints they overlap (rBC2).
package linear

import (
	"cmp"
	"slices"

	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/internal/num"
	"github.com/psolve/psolve/trail"
)

// A Term is a positive multiple of a variable. The sign is in the variable.
type Term struct {
	Coeff int64
	Var   trail.Var
}

// A Relation compares a sum with its bound.
type Relation uint8

// The relations.
const (
	AtMost Relation = iota
	Equal
	Unequal
)

// A Constraint compares a sum of terms, each on its own variable, with a bound.
type Constraint struct {
	Terms    []Term
	Relation Relation
	Bound    int64
}

// maxMagnitude bounds the sums that 64-bit propagators handle. It leaves room
// to add and subtract a few of them.
const maxMagnitude = 1 << 60

// longSum is the length from which keeping a sum up to date beats recomputing it.
const longSum = 12

// Not returns the constraint that holds exactly when c does not.
func (c Constraint) Not() Constraint {
	if c.Relation == AtMost {
		return Constraint{negate(c.Terms), AtMost, -1 - c.Bound}
	}
	return Constraint{c.Terms, Equal + Unequal - c.Relation, c.Bound}
}

// inequalities returns the one or two inequalities that make up c, which is not
// a disequality.
func (c Constraint) inequalities() []Constraint {
	if c.Relation == AtMost {
		return []Constraint{c}
	}
	return []Constraint{{c.Terms, AtMost, c.Bound}, {negate(c.Terms), AtMost, -c.Bound}}
}

func negate(terms []Term) []Term {
	negated := make([]Term, len(terms))
	for i, t := range terms {
		negated[i] = Term{t.Coeff, t.Var.Neg()}
	}
	return negated
}

// fits reports whether c can be propagated in 64 bits.
func (c Constraint) fits(b *core.Builder) bool {
	total := num.Abs(c.Bound)
	for _, t := range c.Terms {
		total = num.Add(total, num.Mul(t.Coeff, max(1, b.Max(t.Var), -b.Min(t.Var))))
	}
	return total <= maxMagnitude
}

// Post requires c wherever guard holds.
func Post(b *core.Builder, guard trail.Atom, c Constraint) {
	g := guarded{guard: guard, conditional: !b.True(guard)}
	switch fits := c.fits(b); {
	case c.Relation == Unequal && fits:
		postUnequal(b, g, c)
	case c.Relation == Unequal:
		postWideUnequal(b, g, c)
	case c.Relation == Equal && fits && !g.conditional && len(c.Terms) < longSum:
		postEqual(b, c)
	default:
		for _, half := range c.inequalities() {
			postAtMost(b, g, half, fits)
		}
	}
}

func postAtMost(b *core.Builder, g guarded, c Constraint, fits bool) {
	var h core.Handle
	switch terms := c.Terms; {
	case !fits:
		h = b.Post("linear ≤ (wide)", core.LogLinear, &wideAtMost{guarded: g, terms: terms, bound: c.Bound})
		watch(h, trail.Lower, terms)
	case c.IsPair(b):
		h = b.Post("x + y ≤ c", core.Constant, &pair{g, terms[0].Var, terms[1].Var, c.Bound})
		watch(h, trail.Lower, terms)
	case len(terms) < longSum:
		h = b.Post("linear ≤", costOf(terms), &atMost{g, terms, c.Bound})
		watch(h, trail.Lower, terms)
	default:
		h = postLongAtMost(b, g, c)
	}
	g.subscribe(h)
}

func costOf(terms []Term) core.Cost {
	if len(terms) <= 3 {
		return core.Constant
	}
	return core.Linear
}

func watch(h core.Handle, events trail.Events, terms []Term) {
	for _, t := range terms {
		h.Watch(events, t.Var)
	}
}

// widestFirst sorts terms by how far they can vary at the root.
func widestFirst(b *core.Builder, terms []Term) []Term {
	terms = slices.Clone(terms)
	slices.SortStableFunc(terms, func(s, t Term) int {
		b.Poll(1)
		return cmp.Compare(t.rootWidth(b), s.rootWidth(b))
	})
	return terms
}

func (t Term) rootWidth(b *core.Builder) int64 { return t.Coeff * (b.Max(t.Var) - b.Min(t.Var)) }

// capAt lets t rise at most slack, which is not negative, above its minimum lo.
func (t Term) capAt(s *trail.Store, lo, slack int64) {
	if t.Coeff != 1 {
		slack /= t.Coeff
	}
	s.SetMax(t.Var, lo+slack)
}

// guarded is the condition under which a propagator's constraint must hold.
type guarded struct {
	guard       trail.Atom
	conditional bool // otherwise the guard always holds
}

func (g *guarded) subscribe(h core.Handle) {
	if g.conditional {
		h.WatchAtom(g.guard)
	}
}

// off reports whether the guard is false, so that the constraint is void.
func (g *guarded) off(s *trail.Store) bool { return g.conditional && s.False(g.guard) }

// on reports whether the guard is true, so that the constraint may prune.
func (g *guarded) on(s *trail.Store) bool { return !g.conditional || s.True(g.guard) }

// violated handles a constraint that cannot hold.
func (g *guarded) violated(s *trail.Store) core.Status {
	if s.Note(1); !s.Post(g.guard.Not()) {
		return core.Failed
	}
	if s.False(g.guard) {
		return core.Entailed
	}
	return core.Fixpoint // the guard's variable could not record the hole
}
