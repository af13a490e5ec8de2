package cycle

import (
	"cmp"
	"slices"

	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/internal/num"
	"github.com/psolve/psolve/trail"
)

// This file breaks cycles in which each bound follows another one for one, or the least of
// several others.
//
// Say that x follows y at a distance d if its rule makes it rise by d more than y rises. In a
// solution each x follows one of its options. Going from one to the next cannot close a
// cycle, since each has a positive length, so it ends at a variable that has no rule. Thus x
// rises at least by its distance to the nearest of those. If there is none, nothing escapes.

// escape returns a lower bound of x, or num.Inf for a conflict, and adds to the reason.
func (p *Breaker) escape(s *trail.Store, x trail.Var) int64 {
	p.frontier = p.frontier[:0]
	p.reach(x, 0)
	for len(p.frontier) > 0 {
		y := slices.MinFunc(p.frontier, func(a, b trail.Var) int { return cmp.Compare(p.of(a).distance, p.of(b).distance) })
		if !p.followsOthers(s, y) {
			return p.settle(s, x, p.of(y).distance)
		}
		p.expand(s, y)
		at := slices.Index(p.frontier, y)
		p.frontier = slices.Delete(p.frontier, at, at+1)
	}
	return num.Inf
}

func (p *Breaker) reach(x trail.Var, distance int64) {
	b := p.of(x)
	if !b.reached {
		b.reached = true
		b.distance = distance
		p.frontier = append(p.frontier, x)
	}
	b.distance = min(b.distance, distance)
}

// followsOthers loads the rule of x, and reports whether no step of it can lie on a cycle
// of length 0 or less: each is positive, or else leads to an earlier push.
func (p *Breaker) followsOthers(s *trail.Store, x trail.Var) bool {
	if !p.moving(x) || !p.load(s, x, p.of(x).entry) {
		return false
	}
	advances := func(y trail.Var, distance int64) bool {
		return distance > 0 || distance == 0 && p.lastPush(y) < p.lastPush(x)
	}
	if len(p.rule.Options) > 0 {
		return !slices.ContainsFunc(p.rule.Options, func(o core.Option) bool { return !advances(o.Var, ahead(s, o, x)) })
	}
	driver := p.driver()
	for _, t := range p.rule.Terms {
		if t.Var == driver {
			return t.Coeff == p.rule.Coeff && advances(driver, p.overdue(s, x))
		}
	}
	return false
}

// ahead returns how far the lower bound of an option is above that of x, saturated.
func ahead(s *trail.Store, o core.Option, x trail.Var) int64 {
	return num.Widen(s.Min(o.Var)).Plus(num.Widen(o.Offset)).Minus(num.Widen(s.Min(x))).Narrow()
}

// overdue returns how far the loaded sum is about to push x, or -1 if x is beyond it.
func (p *Breaker) overdue(s *trail.Store, x trail.Var) int64 {
	r := &p.rule
	excess := num.Widen(r.Constant).Plus(num.Widen(r.Coeff - 1)).Minus(num.Product(r.Coeff, s.Min(x)))
	for _, t := range r.Terms {
		excess = excess.Plus(num.Product(t.Coeff, s.Min(t.Var)))
	}
	if excess.Negative() {
		return -1
	}
	return excess.Over(r.Coeff)
}

// expand cites the loaded rule of x, and reaches what x follows.
func (p *Breaker) expand(s *trail.Store, x trail.Var) {
	p.reason = append(p.reason, p.rule.Conditions...)
	distance := p.of(x).distance
	for _, o := range p.rule.Options {
		p.reach(o.Var, num.Add(distance, ahead(s, o, x)))
	}
	driver := p.driver()
	for _, t := range p.rule.Terms {
		if t.Var == driver {
			p.reach(driver, num.Add(distance, p.overdue(s, x)))
			driver = noVar
		} else {
			p.reason = append(p.reason, trail.Ge(t.Var, s.Min(t.Var)))
		}
	}
}

// settle returns the bound of x, raised by a distance that none on the frontier is within.
func (p *Breaker) settle(s *trail.Store, x trail.Var, distance int64) int64 {
	distance = min(distance, num.Sub(s.Max(x)+1, s.Min(x)))
	for _, y := range p.frontier {
		spare := p.of(y).distance - distance
		p.reason = append(p.reason, trail.Ge(y, num.Sub(s.Min(y), spare)))
	}
	return s.Min(x) + distance
}
