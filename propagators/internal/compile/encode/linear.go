package encode

import (
	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/propagators/internal/arith"
	"github.com/psolve/psolve/propagators/internal/compile/memokey"
	"github.com/psolve/psolve/propagators/internal/linear"
	"github.com/psolve/psolve/trail"
)

// Linear posts linear constraints, in the form that [Sum.Compare] gives them.
type Linear struct {
	enc        *Encoder
	collecting bool // for an algorithm on all the unconditional constraints
	collected  []linear.Constraint
	solutions  map[string][]int64 // of equations, by coefficients and domains
}

// An enforcement is a way in which a linear constraint is tied to its guard.
type enforcement uint8

const (
	ifGuard  enforcement = iota // it holds wherever the guard does
	iffGuard                    // it holds exactly where the guard does; only for x = y + offset
	byDomain                    // it always holds, with domain consistency if that is cheap
)

// post is the funnel through which every linear constraint is posted.
func (l *Linear) post(guard trail.Atom, k linear.Constraint, how enforcement) {
	switch how {
	case ifGuard:
		l.postImplied(guard, k)
	case iffGuard:
		l.Outline(guard, k)
		l.Outline(guard.Not(), k.Not())
		x, y, _ := asOffset(k)
		arith.EqualIff(l.enc.Builder, core.Signed(guard, k.Relation == linear.Equal), x, y, k.Bound)
	case byDomain:
		l.postByDomain(k)
	}
}

// Require requires k wherever guard holds.
func (l *Linear) Require(guard trail.Atom, k linear.Constraint) { l.post(guard, k, ifGuard) }

// RequireByDomain requires k, with domain consistency if it is an equation on two or
// three small variables.
func (l *Linear) RequireByDomain(k linear.Constraint) { l.post(l.enc.Always(), k, byDomain) }

// RequireEqual requires x = y wherever guard holds.
func (l *Linear) RequireEqual(guard trail.Atom, x, y trail.Var) {
	difference := l.enc.difference(x, y)
	l.Require(guard, difference.Compare(linear.Equal))
}

// Define makes cond hold exactly where k does.
func (l *Linear) Define(cond trail.Atom, k linear.Constraint) {
	if _, _, isOffset := asOffset(k); isOffset && !l.enc.True(cond) && !l.enc.False(cond) {
		l.post(cond, k, iffGuard)
		return
	}
	l.Require(cond, k)
	l.Require(cond.Not(), l.Negation(k))
}

// Negation returns the constraint that holds exactly where k does not.
func (l *Linear) Negation(k linear.Constraint) linear.Constraint {
	k = k.Not()
	k.Bound = l.enc.Checked(k.Bound)
	return k
}

// Atom returns an atom that holds exactly where k does.
func (l *Linear) Atom(k linear.Constraint) trail.Atom {
	if a, ok := l.asAtom(k); ok {
		return a
	}
	if k.Relation == linear.Unequal || k.Relation == linear.AtMost && k.Terms[0].Var.Negated() {
		return l.Atom(l.Negation(k)).Not()
	}
	return l.enc.SharedAtom(memokey.Linear(k), func(cond trail.Atom) { l.Define(cond, k) })
}

// Materialise returns a variable equal to s, which is normalised.
func (l *Linear) Materialise(s Sum) trail.Var {
	if len(s.terms) == 0 {
		return l.enc.Const(s.constant)
	}
	if x, offset, ok := s.AsShifted(); ok && offset == 0 {
		return x
	}
	key := s.key()
	z, ok := l.enc.varByKey[string(key)]
	if !ok {
		z = l.enc.NewVar(s.image())
		l.enc.varByKey[string(key)] = z
		l.Require(l.enc.Always(), s.equation(z))
	}
	return z
}

// Outline tells the linear relaxation that k holds wherever guard does.
func (l *Linear) Outline(guard trail.Atom, k linear.Constraint) {
	l.enc.Outline.AddSum(guard, k, l.enc.True(guard))
}

// Collect keeps k, which always holds, for the algorithm on all such constraints, if there is one.
func (l *Linear) Collect(k linear.Constraint) {
	if l.collecting {
		l.collected = append(l.collected, k)
	}
}

// Collected returns the constraints for that algorithm.
func (l *Linear) Collected() []linear.Constraint { return l.collected }

// postImplied posts that guard implies k, in the cheapest form that k has.
func (l *Linear) postImplied(guard trail.Atom, k linear.Constraint) {
	if a, ok := l.asAtom(k); ok {
		l.enc.Clause(guard.Not(), a)
		return
	}
	switch {
	case l.enc.False(guard):
	case l.forbidsOnlyTop(k):
		l.forbidTop(guard, k)
	case l.forbidsCorners(k):
		l.forbidCorners(guard, k)
	default:
		l.postPropagator(guard, k)
	}
}

func (l *Linear) postPropagator(guard trail.Atom, k linear.Constraint) {
	l.Outline(guard, k)
	unconditional := l.enc.True(guard)
	if unconditional {
		l.Collect(k)
	}
	switch x, y, isOffset := asOffset(k); {
	case isOffset && k.Relation == linear.Unequal:
		arith.UnequalIf(l.enc.Builder, guard, x, y, k.Bound)
	case isOffset && unconditional:
		arith.Equal(l.enc.Builder, x, y, k.Bound)
	case isOffset:
		arith.EqualIf(l.enc.Builder, guard, x, y, k.Bound)
	case l.enc.postponed.on && k.IsPair(l.enc.Builder):
		l.enc.postponed.pairs = append(l.enc.postponed.pairs, linear.Guarded{Guard: guard, Constraint: k})
	case !unconditional || !l.collecting:
		linear.Post(l.enc.Builder, guard, k)
	}
}

// asAtom returns k as an atom, if it has at most one term.
func (l *Linear) asAtom(k linear.Constraint) (a trail.Atom, ok bool) {
	if len(k.Terms) > 1 {
		return a, false
	}
	x := l.enc.Const(0)
	if len(k.Terms) == 1 {
		x = k.Terms[0].Var
	}
	return [...]trail.Atom{
		linear.AtMost: trail.Le(x, k.Bound), linear.Equal: trail.Eq(x, k.Bound), linear.Unequal: trail.Ne(x, k.Bound),
	}[k.Relation], true
}

// asOffset returns x and y if k compares x with y + k.Bound.
func asOffset(k linear.Constraint) (x, y trail.Var, ok bool) {
	if len(k.Terms) != 2 || k.Relation == linear.AtMost || k.Terms[0].Coeff != 1 || k.Terms[1].Coeff != 1 {
		return 0, 0, false
	}
	return k.Terms[0].Var, k.Terms[1].Var.Neg(), true
}
