package linear

import (
	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/trail"
)

// unequal is guard ⇒ Σ aᵢxᵢ ≠ c. It is domain consistent and idempotent, wakes
// when a variable is fixed, and costs O(n).
type unequal struct {
	guarded
	terms []Term
	bound int64
}

func postUnequal(b *core.Builder, g guarded, c Constraint) {
	h := b.Post("linear ≠", costOf(c.Terms), &unequal{g, c.Terms, c.Bound})
	for _, t := range c.Terms {
		b.WantHoles(t.Var)
	}
	watch(h, trail.Fix, c.Terms)
	g.subscribe(h)
}

func (p *unequal) Propagate(s *trail.Store, _ []int32) core.Status {
	if p.off(s) {
		return core.Entailed
	}
	rest, open := p.bound, Term{}
	for _, t := range p.terms {
		switch {
		case s.Fixed(t.Var):
			rest -= t.Coeff * s.Min(t.Var)
		case open.Coeff != 0:
			return core.Fixpoint
		default:
			open = t
		}
	}
	switch {
	case open.Coeff == 0 && rest == 0:
		return p.violated(s)
	case open.Coeff == 0 || rest%open.Coeff != 0:
		return core.Entailed
	case p.on(s):
		s.Remove(open.Var, rest/open.Coeff)
	}
	if s.Contains(open.Var, rest/open.Coeff) {
		return core.Fixpoint
	}
	return core.Entailed
}
