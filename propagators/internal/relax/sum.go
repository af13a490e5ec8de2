package relax

import (
	"slices"

	"github.com/psolve/psolve/internal/num"
	"github.com/psolve/psolve/propagators/internal/linear"
	"github.com/psolve/psolve/trail"
)

// A sum is an inequality or an equation that holds wherever its guard does.
type sum struct {
	guard trail.Atom
	linear.Constraint
}

func (s *sum) size() int { return len(s.Terms) }

func (*sum) valued() []trail.Var { return nil }

func (s *sum) relax(b *builder) {
	switch {
	case b.root.False(s.guard):
	case s.Relation == linear.Equal && b.root.True(s.guard):
		b.sumOf(1, s.Terms).equals(s.Bound)
	case s.Relation == linear.Equal:
		b.atMostIf(s.guard, 1, s.Terms, s.Bound)
		b.atMostIf(s.guard, -1, s.Terms, -s.Bound)
	default:
		b.atMostIf(s.guard, 1, s.Terms, s.Bound)
	}
}

func (b *builder) sumOf(sign int64, terms []linear.Term) *expr {
	e := b.expr()
	for _, t := range terms {
		e.addVar(sign*t.Coeff, t.Var)
	}
	return e
}

// atMostIf requires sign * terms ≤ bound wherever guard holds. Elsewhere the bound is
// the most that the terms can be.
func (b *builder) atMostIf(guard trail.Atom, sign int64, terms []linear.Term, bound int64) {
	e := b.sumOf(sign, terms)
	if b.root.True(guard) {
		e.atMost(bound)
		return
	}
	most := int64(0)
	for _, t := range terms {
		highest := max(e.times(sign*t.Coeff, b.root.Max(t.Var)), e.times(sign*t.Coeff, b.root.Min(t.Var)))
		most = e.checked(num.Add(most, highest))
	}
	if most > bound {
		e.addAtom(e.checked(num.Sub(most, bound)), guard)
		e.atMost(most)
	}
}

// A clause requires one of its atoms.
type clause []trail.Atom

func (c clause) size() int { return len(c) }

func (clause) valued() []trail.Var { return nil }

// relax counts the atoms that hold. One bound on a wide variable needs no indicator: the
// distance of the variable from its own bound stands in for it.
func (c clause) relax(b *builder) {
	if slices.ContainsFunc(c, b.root.True) {
		return
	}
	open := slices.DeleteFunc(slices.Clone(c), b.root.False)
	for i, a := range open {
		open[i] = b.resolve(a)
	}
	e := b.expr()
	step := int64(1)
	if at := slices.IndexFunc(open, b.isWideBound); at >= 0 {
		x := open[at].Var
		step = num.Sub(open[at].Value, b.root.Min(x))
		e.addVar(-1, x)
		e.addConstant(1, b.root.Min(x))
		open = slices.Delete(open, at, at+1)
	}
	for _, a := range open {
		e.addAtom(-step, a)
	}
	e.atMost(-step)
}

func (b *builder) isWideBound(a trail.Atom) bool {
	return a.Relation == trail.AtLeast && b.root.Size(a.Var) > 2 && !b.encoded[b.source(a.Var)] && !b.root.True(a) && !b.root.False(a)
}

func difference(x, y trail.Var) []linear.Term {
	return []linear.Term{{Coeff: 1, Var: x}, {Coeff: 1, Var: y.Neg()}}
}
