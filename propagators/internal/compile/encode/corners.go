package encode

import (
	"slices"

	"github.com/psolve/psolve/internal/num"
	"github.com/psolve/psolve/propagators/internal/linear"
	"github.com/psolve/psolve/trail"
)

// This file posts linear constraints that are a few clauses in disguise.

// maxCornerTerms is the length up to which a disequality on Booleans becomes clauses.
const maxCornerTerms = 4

// forbidsOnlyTop reports whether k is an inequality that forbids at most the top corner
// of its domains, where every variable is at its maximum.
func (l *Linear) forbidsOnlyTop(k linear.Constraint) bool {
	if k.Relation != linear.AtMost || l.collecting {
		return false
	}
	excess := l.excessAtTop(k)
	return excess != num.Inf && !slices.ContainsFunc(k.Terms, func(t linear.Term) bool { return t.Coeff < excess })
}

// excessAtTop returns by how much the top corner exceeds the bound of k, or num.Inf if
// that takes more than 64 bits to tell.
func (l *Linear) excessAtTop(k linear.Constraint) int64 {
	most := int64(0)
	for _, t := range k.Terms {
		product := num.Mul(t.Coeff, l.enc.Max(t.Var))
		most = num.Add(most, product)
		if !num.Finite(product) || !num.Finite(most) {
			return num.Inf
		}
	}
	return num.Sub(most, k.Bound)
}

// forbidTop posts a clause against the top corner, unless k allows that.
func (l *Linear) forbidTop(guard trail.Atom, k linear.Constraint) {
	if l.excessAtTop(k) <= 0 {
		return
	}
	atoms := []trail.Atom{guard.Not()}
	for _, t := range k.Terms {
		atoms = append(atoms, trail.Le(t.Var, l.enc.Max(t.Var)-1))
	}
	l.enc.Clause(atoms...)
}

// forbidsCorners reports whether k is a short disequality on 0/1 variables.
func (l *Linear) forbidsCorners(k linear.Constraint) bool {
	unfit := func(t linear.Term) bool {
		return l.enc.Min(t.Var.Abs()) != 0 || l.enc.Max(t.Var.Abs()) != 1 || t.Coeff > num.Inf/maxCornerTerms
	}
	return k.Relation == linear.Unequal && len(k.Terms) <= maxCornerTerms && !slices.ContainsFunc(k.Terms, unfit)
}

// forbidCorners posts one clause for each assignment that such a disequality forbids.
func (l *Linear) forbidCorners(guard trail.Atom, k linear.Constraint) {
	for corner := range int64(1) << len(k.Terms) {
		total := int64(0)
		atoms := []trail.Atom{guard.Not()}
		for i, t := range k.Terms {
			v := l.enc.Min(t.Var) + corner>>i&1
			total += t.Coeff * v
			atoms = append(atoms, trail.Ne(t.Var, v))
		}
		if total == k.Bound {
			l.enc.Clause(atoms...)
		}
	}
}
