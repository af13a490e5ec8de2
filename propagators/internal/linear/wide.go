package linear

import (
	"math/big"

	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/trail"
)

// This file holds the twins of atMost and unequal for sums that can exceed 64 bits.

// A calculator is the scratch space for exact sums.
type calculator struct{ slack, a, b, product big.Int }

// slackOf returns bound less the sum of the minima of terms.
func (c *calculator) slackOf(s *trail.Store, terms []Term, bound int64) *big.Int {
	c.slack.SetInt64(bound)
	for _, t := range terms {
		c.slack.Sub(&c.slack, c.product.Mul(c.a.SetInt64(t.Coeff), c.b.SetInt64(s.Min(t.Var))))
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
