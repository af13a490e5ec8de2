package cycle

import (
	"slices"

	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/internal/num"
	"github.com/psolve/psolve/trail"
)

// This file breaks cycles with any coefficients, by elimination. The rule behind a push has
// each variable replaced by the rule that pushed it before, and so on until a push comes round
// again. A variable that then stands on both sides is solved for. A rule with options makes
// a case of each, and a case that cannot hold is dropped.

// maxCases caps the cases that bound one variable.
const maxCases = 32

// An elimination is the state of one attempt.
type elimination struct {
	*Breaker
	store *trail.Store
	path  map[push]bool // the pushes that are being explained
	steps int           // that are left
}

// eliminate looks for a leap of x, or num.Inf for a conflict, and adds to the reason.
func (p *Breaker) eliminate(s *trail.Store, x trail.Var) (floor int64, found bool) {
	e := elimination{Breaker: p, store: s, path: map[push]bool{}, steps: 64 + 8*len(p.history)}
	floor = num.Inf
	for _, r := range e.bound(x, len(p.history)) {
		if r.overflow || len(r.terms) > 0 {
			return 0, false
		}
		floor = min(floor, num.CeilDiv(r.constant, r.coeff), s.Max(x)+1)
	}
	return floor, p.leaps(s, x, floor)
}

// bound returns rows for x of which one holds, from its last push before a place in the
// history. Their terms are variables on the path.
func (e *elimination) bound(x trail.Var, before int) []row {
	at := before - 1
	for e.moving(x) && at >= 0 && e.history[at].x != x {
		at--
	}
	e.steps -= 1 + (before-at)/16
	switch {
	case !e.moving(x) || at < 0 || e.steps < 0:
		return []row{e.standing(x)}
	case e.path[e.history[at]]:
		return []row{{coeff: 1, terms: []core.Term{{Coeff: 1, Var: x}}}}
	case !e.load(e.store, x, e.history[at].entry):
		return []row{e.standing(x)}
	}
	e.path[e.history[at]] = true
	cases := e.expandRule(at)
	delete(e.path, e.history[at])
	if len(cases) > maxCases {
		return []row{e.standing(x)}
	}
	var possible []row
	for _, r := range cases {
		solved, holds := e.solve(r, x)
		if holds {
			possible = append(possible, solved)
		}
	}
	return possible
}

// standing returns the row that x is at least its lower bound, which it cites.
func (e *elimination) standing(x trail.Var) row {
	e.reason = append(e.reason, trail.Ge(x, e.store.Min(x)))
	return row{coeff: 1, constant: e.store.Min(x)}
}

// expandRule returns the cases of the loaded rule, which is that of a push in the history.
// It gives up once there are too many.
func (e *elimination) expandRule(at int) (cases []row) {
	e.reason = append(e.reason, e.rule.Conditions...)
	options, terms, coeff := slices.Clone(e.rule.Options), slices.Clone(e.rule.Terms), e.rule.Coeff
	if len(options) == 0 {
		cases = []row{{coeff: coeff, constant: e.rule.Constant}}
	}
	for _, o := range options {
		for _, r := range e.bound(o.Var, at) {
			cases = append(cases, row{coeff: 1, constant: o.Offset}.plus(1, r))
		}
	}
	for _, t := range terms {
		var sums []row
		for _, r := range e.bound(t.Var, at) {
			for _, sum := range cases {
				sums = append(sums, sum.plus(num.Mul(t.Coeff, sum.coeff/coeff), r))
			}
		}
		cases = sums
		if len(cases) > maxCases {
			break
		}
	}
	return cases
}

// solve takes x out of the terms of a row for x. It returns false if the row cannot hold.
func (e *elimination) solve(r row, x trail.Var) (_ row, holds bool) {
	if r.overflow {
		return e.standing(x), true
	}
	r.round()
	at := r.position(x)
	switch {
	case at < 0:
		return r, true
	case r.terms[at].Coeff < r.coeff:
		r.coeff -= r.terms[at].Coeff
		r.terms = slices.Delete(r.terms, at, at+1)
		r.round()
		return r, true
	}
	// The larger x is, the more the row asks of it.
	excess := num.Widen(r.constant).Minus(num.Product(r.coeff, e.store.Min(x)))
	for _, t := range r.terms {
		excess = excess.Plus(num.Product(t.Coeff, e.store.Min(t.Var)))
	}
	if excess.Less(num.Widen(1)) {
		return e.standing(x), true
	}
	for _, t := range r.terms {
		if t.Var != x || t.Coeff > r.coeff {
			e.standing(t.Var)
		}
	}
	return r, false
}
