package linear

import (
	"math/big"

	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/trail"
)

// This file holds the twins of atMost and unequal for sums that can exceed 64 bits.

// A calculator is the scratch space for exact sums.
type calculator struct{ slack, a, b, product big.Int }

// times returns coeff * n, in product. It overwrites a.
func (c *calculator) times(coeff int64, n *big.Int) *big.Int {
	return c.product.Mul(c.a.SetInt64(coeff), n)
}

// slackOf returns bound less the sum of the minima of terms.
func (c *calculator) slackOf(s *trail.Store, terms []Term, bound int64) *big.Int {
	c.slack.SetInt64(bound)
	for _, t := range terms {
		c.slack.Sub(&c.slack, c.times(t.Coeff, c.b.SetInt64(s.Min(t.Var))))
	}
	return &c.slack
}

type wideAtMost struct {
	guarded
	terms []Term
	bound int64
	*calculator
}

func (p *wideAtMost) Fork() core.Propagator {
	return &wideAtMost{p.guarded, p.terms, p.bound, new(calculator)}
}

func (p *wideAtMost) Propagate(s *trail.Store, _ []int32) core.Status {
	slack := p.slackOf(s, p.terms, p.bound)
	if slack.Sign() < 0 {
		return p.violated(s)
	}
	if !p.on(s) {
		return core.Fixpoint
	}
	for _, t := range p.terms {
		limit, _ := p.product.QuoRem(slack, p.a.SetInt64(t.Coeff), &p.b)
		if limit.Add(limit, p.a.SetInt64(s.Min(t.Var))); limit.IsInt64() {
			s.SetMax(t.Var, limit.Int64())
		}
	}
	return core.Fixpoint
}

// Explain reads the note of a violation; without one, a is on a term.
func (p *wideAtMost) Explain(r *trail.Reason, a trail.Atom) bool {
	if len(r.Notes()) > 0 {
		return p.citeExcess(r, noAssumption())
	}
	return p.addGuard(r) && p.citeExcess(r, a.Not())
}

// citeExcess is the twin of explainExcess.
func (p *wideAtMost) citeExcess(r *trail.Reason, assumed trail.Atom) bool {
	spare := p.slack.SetInt64(p.bound)
	spare.Not(spare) // -1 - bound
	for _, t := range p.terms {
		spare.Add(spare, p.times(t.Coeff, p.b.SetInt64(minUnder(r, t.Var, assumed))))
	}
	if spare.Sign() < 0 {
		return false
	}
	weakest, at := Term{}, 0
	for _, t := range p.terms {
		if t.Var == assumed.Var {
			continue
		}
		lo := r.Min(t.Var)
		rise := p.b.Sub(p.b.SetInt64(lo), p.a.SetInt64(r.Root().Min(t.Var)))
		if worth := p.times(t.Coeff, rise); worth.Cmp(spare) <= 0 {
			spare.Sub(spare, worth)
			continue
		}
		if weakest.Coeff == 0 || t.Coeff < weakest.Coeff {
			weakest, at = t, len(r.Atoms)
		}
		r.Add(trail.Ge(t.Var, lo))
	}
	if weakest.Coeff != 0 {
		fall, _ := p.product.QuoRem(spare, p.a.SetInt64(weakest.Coeff), &p.b)
		r.Atoms[at].Value = p.a.Sub(p.a.SetInt64(r.Atoms[at].Value), fall).Int64()
	}
	return true
}

// wideUnequal only checks, once every variable is fixed.
type wideUnequal wideAtMost

func postWideUnequal(b *core.Builder, g guarded, c Constraint) {
	h := b.Post("linear ≠ (wide)", core.LogLinear, &wideUnequal{guarded: g, terms: c.Terms, bound: c.Bound})
	watch(h, trail.Fix, c.Terms)
	g.subscribe(h)
}

func (p *wideUnequal) Fork() core.Propagator {
	return &wideUnequal{p.guarded, p.terms, p.bound, new(calculator)}
}

func (p *wideUnequal) Propagate(s *trail.Store, _ []int32) core.Status {
	for _, t := range p.terms {
		if !s.Fixed(t.Var) {
			return core.Fixpoint
		}
	}
	if p.slackOf(s, p.terms, p.bound).Sign() == 0 {
		return p.violated(s)
	}
	return core.Entailed
}

// Explain cites the values that refute the guard.
func (p *wideUnequal) Explain(r *trail.Reason, _ trail.Atom) bool {
	for _, t := range p.terms {
		r.Add(trail.Eq(t.Var, r.Min(t.Var)))
	}
	return true
}

// minUnder returns the lower bound that x had, or the one assumed for it.
func minUnder(r *trail.Reason, x trail.Var, assumed trail.Atom) int64 {
	if x == assumed.Var {
		return assumed.Value
	}
	return r.Min(x)
}
