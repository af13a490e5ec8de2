package linear

import (
	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/trail"
)

// This file makes a core.Pusher of each inequality and equation.

// push states guard ⇒ Σ terms ≤ bound as a rule for x.
func (g *guarded) push(s *trail.Store, x trail.Var, r *core.Rule, terms []Term, bound int64) bool {
	if g.conditional {
		r.When(g.guard)
	}
	return g.on(s) && solveFor(x, r, terms, 0, bound)
}

// solveFor states Σ terms ≤ bound as a rule for x, with each variable negated if sign is 1.
func solveFor(x trail.Var, r *core.Rule, terms []Term, sign trail.Var, bound int64) (found bool) {
	for _, t := range terms {
		if t.Var^sign == x.Neg() {
			r.Coeff = t.Coeff
			found = true
		} else {
			r.Terms = append(r.Terms, core.Term{Coeff: t.Coeff, Var: t.Var ^ sign})
		}
	}
	r.Constant = -bound
	return found
}

func (p *pair) Push(s *trail.Store, x trail.Var, r *core.Rule) bool {
	return p.push(s, x, r, []Term{{1, p.x}, {1, p.y}}, p.bound)
}

func (p *atMost) Push(s *trail.Store, x trail.Var, r *core.Rule) bool {
	return p.push(s, x, r, p.terms, p.bound)
}

func (p *longAtMost) Push(s *trail.Store, x trail.Var, r *core.Rule) bool {
	return p.push(s, x, r, p.terms, p.bound)
}

func (p *wideAtMost) Push(s *trail.Store, x trail.Var, r *core.Rule) bool {
	return p.push(s, x, r, p.terms, p.bound)
}

func (p *equal) Push(_ *trail.Store, x trail.Var, r *core.Rule) bool {
	if solveFor(x, r, p.terms, 0, p.bound) {
		return true
	}
	r.Clear()
	return solveFor(x, r, p.terms, 1, -p.bound)
}
