// The relation: result = list[index], for an enumerated result. The terms that
// covered the result last time are tried first, so a long list is rarely scanned.
//
// Domain consistent. Woken by any removal. A call visits the terms that changed and
// those of the cover, or all that are left if the result changed. Idempotent.

package element

import (
	"math/bits"

	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/internal/kernel/words"
	"github.com/psolve/psolve/internal/num"
	"github.com/psolve/psolve/trail"
)

type domain struct {
	access
	layouts    []layout
	resultBits int

	cover []int32 // bits of the index whose terms had all of the result: a hint

	bits    []int32
	missing []uint64 // the values of the result that lack a support so far
	masks   []uint64
}

func (p *domain) Fork() core.Propagator {
	fork := *p
	fork.missing = words.New(p.resultBits)
	return &fork
}

func (p *domain) Propagate(s *trail.Store, changed []int32) core.Status {
	var unsupported bool
	if p.bits, unsupported = p.suspects(s, changed, p.bits[:0]); !unsupported {
		return core.Fixpoint
	}
	for _, bit := range p.bits {
		if !p.meets(s, bit) && !removeBit(s, p.index, int(bit)) {
			return core.Failed
		}
	}
	if !p.filterResult(s) {
		return core.Failed
	}
	if !s.Fixed(p.index) {
		return core.Fixpoint
	}
	bit := onlyBit(s, p.index)
	if !p.filterTerm(s, bit) {
		return core.Failed
	}
	return settled(same(s, p.terms[bit], p.result))
}

// meets reports whether a term shares a value with the result.
func (p *domain) meets(s *trail.Store, bit int32) bool {
	x := p.terms[bit]
	if x == none {
		return false
	}
	lo, hi := max(s.Min(x), s.Min(p.result)), min(s.Max(x), s.Max(p.result))
	if l := p.layouts[bit]; l.aligned && lo < hi {
		own, results := s.Words(x), s.Words(p.result)
		for w := s.BitOf(p.result, lo) / words.Bits; w < len(results); w++ {
			if results[w]&words.Window(own, w*words.Bits+int(l.shift)) != 0 {
				return true
			}
		}
		return false
	}
	for v := lo; v <= hi; v = s.Next(x, v) {
		if v = s.Next(p.result, v-1); v != num.Inf && s.Contains(x, v) {
			return true
		}
	}
	return false
}

// filterResult removes the values of the result that no term has.
func (p *domain) filterResult(s *trail.Store) bool {
	copy(p.missing, s.Words(p.result))
	indices, left, hints := s.Words(p.index), int(s.Size(p.result)), p.cover
	p.cover = p.cover[:0]
	for _, bit := range hints {
		if left > 0 && words.Has(indices, int(bit)) {
			left -= p.support(s, bit)
		}
	}
	if left == 0 {
		return true
	}
	for bit := range words.All(indices) {
		if left -= p.support(s, int32(bit)); left == 0 {
			return true
		}
	}
	for w, word := range p.missing {
		p.missing[w] = ^word
	}
	return s.Keep(p.result, p.missing)
}

// support strikes the values of a term from missing, and returns how many they
// were. If any, the term joins the cover.
func (p *domain) support(s *trail.Store, bit int32) (found int) {
	x, l := p.terms[bit], p.layouts[bit]
	lo, hi := max(s.Min(x), s.Min(p.result)), min(s.Max(x), s.Max(p.result))
	if lo > hi {
		return 0
	}
	first, last := s.BitOf(p.result, lo), s.BitOf(p.result, hi)
	for w := first / words.Bits; w <= last/words.Bits; w++ {
		shared := p.missing[w]
		if l.aligned {
			shared &= words.Window(s.Words(x), w*words.Bits+int(l.shift))
		} else {
			shared &= ^uint64(0) << max(first-w*words.Bits, 0) & (^uint64(0) >> max((w+1)*words.Bits-1-last, 0))
			for rest := shared; rest != 0; rest &= rest - 1 {
				if !s.Contains(x, s.ValueAt(p.result, w*words.Bits+bits.TrailingZeros64(rest))) {
					shared &^= rest & -rest
				}
			}
		}
		p.missing[w] &^= shared
		found += bits.OnesCount64(shared)
	}
	if found > 0 {
		p.cover = append(p.cover, bit)
	}
	return found
}

// filterTerm removes from the chosen term the values that the result lacks.
func (p *domain) filterTerm(s *trail.Store, bit int) bool {
	x, l := p.terms[bit], p.layouts[bit]
	if l.aligned {
		p.masks = p.masks[:0]
		for w := range s.Words(x) {
			p.masks = append(p.masks, words.Window(s.Words(p.result), w*words.Bits-int(l.shift)))
		}
		return s.Keep(x, p.masks)
	}
	if !confine(s, x, p.result) {
		return false
	}
	if s.Enumerated(x) && s.Size(x) > s.Size(p.result) {
		for v := range s.Values(x) {
			if !s.Contains(p.result, v) && !s.Remove(x, v) {
				return false
			}
		}
	}
	return true
}
