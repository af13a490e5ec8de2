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
			r.Options = append(r.Options, y.Neg())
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
