// The relation: result = list[index], for a large result. Each of its bounds has a
// witness, a term that reaches it, and the list is scanned only when that fails.
//
// Bounds consistent; an index stays while the bounds of its term meet those of the
// result. Woken by any removal from the index and by bounds. A call visits the
// terms that changed, or all that are left if the result did. Idempotent unless a
// bound falls into a hole.

package element

import (
	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/internal/kernel/words"
	"github.com/psolve/psolve/internal/num"
	"github.com/psolve/psolve/trail"
)

type bounds struct {
	access

	witnesses [2]int // bits of the index, for the result and for its negation: hints
	bits      []int32
}

func (p *bounds) Fork() core.Propagator { return &bounds{access: p.access} }

func (p *bounds) Propagate(s *trail.Store, changed []int32) core.Status {
	var unsupported bool
	if p.bits, unsupported = p.suspects(s, changed, p.bits[:0]); !unsupported {
		return core.Fixpoint
	}
	lo, hi := s.Min(p.result), s.Max(p.result)
	for _, bit := range p.bits {
		if x := p.terms[bit]; (x == none || s.Min(x) > hi || s.Max(x) < lo) && !removeBit(s, p.index, int(bit)) {
			return core.Failed
		}
	}
	lo, hi = p.floor(s, 0), -p.floor(s, 1)
	if !s.SetMin(p.result, lo) || !s.SetMax(p.result, hi) {
		return core.Failed
	}
	exact := s.Min(p.result) == lo && s.Max(p.result) == hi
	if s.Fixed(p.index) {
		x := p.terms[onlyBit(s, p.index)]
		if !confine(s, x, p.result) {
			return core.Failed
		}
		if same(s, x, p.result) {
			return core.Entailed
		}
		exact = exact && s.Min(x) == lo && s.Max(x) == hi
	}
	if !exact {
		return core.Progress
	}
	return core.Fixpoint
}

// floor returns the lower bound that the terms leave to the result or, with sign 1,
// to its negation.
func (p *bounds) floor(s *trail.Store, sign trail.Var) int64 {
	indices, bound := s.Words(p.index), s.Min(p.result^sign)
	if bit := p.witnesses[sign]; words.Has(indices, bit) && s.Min(p.terms[bit]^sign) <= bound {
		return bound
	}
	least := int64(num.Inf)
	for bit := range words.All(indices) {
		if v := s.Min(p.terms[bit] ^ sign); v < least {
			if least, p.witnesses[sign] = v, bit; v <= bound {
				return bound
			}
		}
	}
	return least
}
