package arith

import (
	"slices"

	"github.com/psolve/psolve/internal/kernel/cite"
	"github.com/psolve/psolve/internal/num"
	"github.com/psolve/psolve/trail"
)

// This file explains equality and the maximum. Every propagator of the package fails
// by a change that the store refuses, so none has a failure to explain.

func (*pair) ExplainFailure(*trail.Reason) bool    { return false }
func (*larger) ExplainFailure(*trail.Reason) bool  { return false }
func (*maximum) ExplainFailure(*trail.Reason) bool { return false }

func (p *equality) Explain(r *trail.Reason, a trail.Atom) bool { return p.explainEqual(r, a) }

func (p *disequality) Explain(r *trail.Reason, a trail.Atom) bool { return p.explainUnequal(r, a) }

func (p *equalIff) Explain(r *trail.Reason, a trail.Atom) bool {
	return p.explainEqualIf(r, a, p.cond) || p.explainUnequalIf(r, a, p.cond.Not())
}

func (p *equalIf) Explain(r *trail.Reason, a trail.Atom) bool { return p.explainEqualIf(r, a, p.guard) }

func (p *unequalIf) Explain(r *trail.Reason, a trail.Atom) bool {
	return p.explainUnequalIf(r, a, p.guard)
}

func (p *pair) explainEqualIf(r *trail.Reason, a, guard trail.Atom) bool {
	return implies(guard.Not(), a) && cite.Apart(r, p.x, p.y, p.offset) ||
		r.True(guard) && p.explainEqual(r, a) && cite.Held(r, guard)
}

func (p *pair) explainUnequalIf(r *trail.Reason, a, guard trail.Atom) bool {
	v := r.Min(p.x)
	return implies(guard.Not(), a) && cite.Held(r, trail.Eq(p.x, v), trail.Eq(p.y, p.toY(v))) ||
		r.True(guard) && p.explainUnequal(r, a) && cite.Held(r, guard)
}

// implies reports whether a is the posted atom or a weaker bound.
func implies(posted, a trail.Atom) bool {
	return posted == a || a.Relation == trail.AtLeast && posted.Relation == trail.AtLeast && posted.Var == a.Var && posted.Value > a.Value
}

// explainEqual cites of one side what a says of the other.
func (p *pair) explainEqual(r *trail.Reason, a trail.Atom) bool {
	switch a.Var.Abs() {
	case p.x.Abs():
		return cite.Held(r, cite.Transfer(a, p.x, p.y, p.offset))
	case p.y.Abs():
		return cite.Held(r, cite.Transfer(a, p.y.Neg(), p.x.Neg(), p.offset))
	default:
		return false
	}
}

// explainUnequal cites that the other side had the value that a removes.
func (p *pair) explainUnequal(r *trail.Reason, a trail.Atom) bool {
	return a.Relation == trail.Unequal && p.explainEqual(r, a.Not())
}

func (p *larger) Explain(r *trail.Reason, a trail.Atom) bool {
	return explainMax(r, a, []trail.Var{p.x, p.y}, p.z)
}

func (p *maximum) Explain(r *trail.Reason, a trail.Atom) bool { return explainMax(r, a, p.vars, p.z) }

// explainMax explains a bound by z = max(vars), where vars ascend.
func explainMax(r *trail.Reason, a trail.Atom, vars []trail.Var, z trail.Var) bool {
	if _, capped := slices.BinarySearch(vars, a.Var.Neg()); capped && cite.Held(r, trail.Ge(z.Neg(), a.Value)) {
		return true
	}
	if a.Var == z {
		for _, x := range vars {
			if cite.Held(r, trail.Ge(x, a.Value)) {
				return true
			}
		}
	}
	_, raised := slices.BinarySearch(vars, a.Var)
	if a.Var == z.Neg() && highest(r, vars, noVar) <= -a.Value {
		citeCeiling(r, vars, noVar, -a.Value)
		return true
	}
	if !raised {
		return false
	}
	// No other variable reaches z.
	floor := max(a.Value, highest(r, vars, a.Var)+1)
	citeCeiling(r, vars, a.Var, floor-1)
	return cite.Held(r, trail.Ge(z, floor))
}

const noVar trail.Var = -1

// highest returns the largest upper bound that any of vars had, but for one.
func highest(r *trail.Reason, vars []trail.Var, except trail.Var) int64 {
	most := int64(-num.Inf)
	for _, x := range vars {
		if x != except {
			most = max(most, r.Max(x))
		}
	}
	return most
}

func citeCeiling(r *trail.Reason, vars []trail.Var, except trail.Var, ceiling int64) {
	for _, x := range vars {
		if x != except && r.Root().Max(x) > ceiling {
			r.Add(trail.Le(x, ceiling))
		}
	}
}
