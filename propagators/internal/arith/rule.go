package arith

import (
	"math"
	"slices"

	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/internal/num"
	"github.com/psolve/psolve/trail"
)

// This file makes a core.Pusher of each propagator through which one bound can follow another.

func (p *pair) push(x trail.Var, r *core.Rule) bool {
	return p.offset != math.MinInt64 && r.FollowEqual(x, p.x, p.y, p.offset)
}

func (p *equality) Push(_ *trail.Store, x trail.Var, r *core.Rule) bool { return p.push(x, r) }

func (p *equalIf) Push(s *trail.Store, x trail.Var, r *core.Rule) bool {
	r.When(p.guard)
	return s.True(p.guard) && p.push(x, r)
}

func (p *equalIff) Push(s *trail.Store, x trail.Var, r *core.Rule) bool {
	r.When(p.cond)
	return s.True(p.cond) && p.push(x, r)
}

func (p *gate) Push(s *trail.Store, x trail.Var, r *core.Rule) bool {
	r.When(trail.Ge(p.x, 1))
	return s.Min(p.x) == 1 && r.FollowEqual(x, p.z, p.y, 0)
}

// Push takes the narrower factor for a coefficient, if neither is negative.
func (p *product) Push(s *trail.Store, x trail.Var, r *core.Rule) bool {
	factor, y := p.x, p.y
	if s.Size(factor) > s.Size(y) {
		factor, y = y, factor
	}
	least, most := s.Min(factor), s.Max(factor)
	r.When(trail.Ge(y, 0))
	if x == p.z || x == y.Neg() {
		r.When(trail.Ge(factor, least))
		return s.Min(y) >= 0 && pushMultiple(x, r, least, y, p.z, 0)
	}
	r.When(trail.Le(factor, most))
	return s.Min(y) >= 0 && pushMultiple(x, r, most, y.Neg(), p.z.Neg(), 0)
}

// Push bounds a dividend that is not negative by multiples of the quotient, once the divisor is fixed.
func (p *quotient) Push(s *trail.Store, x trail.Var, r *core.Rule) bool {
	divisor := s.Min(p.y)
	r.When(trail.Eq(p.y, divisor))
	r.When(trail.Ge(p.x, 0))
	switch {
	case !s.Fixed(p.y) || s.Min(p.x) < 0:
		return false
	case x == p.x || x == p.z.Neg():
		return pushMultiple(x, r, divisor, p.z, p.x, 0)
	default:
		return pushMultiple(x, r, divisor, p.z.Neg(), p.x.Neg(), divisor-1)
	}
}

// pushMultiple states k * y ≤ z + slack as a rule for x, if k is positive.
func pushMultiple(x trail.Var, r *core.Rule, k int64, y, z trail.Var, slack int64) bool {
	switch {
	case k <= 0:
		return false
	case x == z:
		r.Terms = append(r.Terms, core.Term{Coeff: k, Var: y})
		r.Constant = -slack
		return true
	default:
		r.Coeff = k
		return x == y.Neg() && r.Follow(z.Neg(), -slack)
	}
}

func (p *magnitude) Push(s *trail.Store, x trail.Var, r *core.Rule) bool {
	return pushMax(s, x, r, []trail.Var{p.x, p.x.Neg()}, p.z)
}

func (p *larger) Push(s *trail.Store, x trail.Var, r *core.Rule) bool {
	return pushMax(s, x, r, []trail.Var{p.x, p.y}, p.z)
}

func (p *maximum) Push(s *trail.Store, x trail.Var, r *core.Rule) bool {
	return pushMax(s, x, r, p.vars, p.z)
}

// pushMax states z = max(vars) as a rule for x.
func pushMax(s *trail.Store, x trail.Var, r *core.Rule, vars []trail.Var, z trail.Var) bool {
	switch {
	case x == z:
		leader := vars[0]
		for _, y := range vars {
			if s.Min(y) > s.Min(leader) {
				leader = y
			}
		}
		return r.Follow(leader, 0)
	case x == z.Neg():
		for _, y := range vars {
			r.Options = append(r.Options, core.Option{Var: y.Neg()})
		}
		return true
	case slices.Contains(vars, x) && reachesAlone(s, x, r, vars, z):
		return r.Follow(z, 0)
	default:
		return slices.Contains(vars, x.Neg()) && r.Follow(z.Neg(), 0)
	}
}

// reachesAlone adds the conditions under which none of vars but x reaches z, if they hold.
func reachesAlone(s *trail.Store, x trail.Var, r *core.Rule, vars []trail.Var, z trail.Var) bool {
	ceiling := int64(-num.Inf)
	for _, y := range vars {
		if y != x {
			ceiling = max(ceiling, s.Max(y))
		}
	}
	if ceiling >= s.Min(z) {
		return false
	}
	r.When(trail.Ge(z, ceiling+1))
	for _, y := range vars {
		if y != x {
			r.When(trail.Le(y, ceiling))
		}
	}
	return true
}
