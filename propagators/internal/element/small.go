// The relation: result = list[index], where every domain is one word and the
// terms line up with the result.
//
// Domain consistent. Woken by any removal, a few word operations for each index
// left, idempotent.

package element

import (
	"math/bits"

	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/internal/kernel/words"
	"github.com/psolve/psolve/trail"
)

type small struct {
	access
	possible  uint64 // the bits of the index that have a term
	wordTerms []wordTerm
}

// A wordTerm has the value of bit i of the result at bit i + right - left.
type wordTerm struct {
	x           trail.Var
	left, right uint8
}

func newSmall(b *core.Builder, a access, layouts []layout) (_ *small, ok bool) {
	if len(a.terms) > words.Bits || b.Size(a.result) > words.Bits {
		return nil, false
	}
	p := &small{access: a, wordTerms: make([]wordTerm, len(a.terms))}
	for _, bit := range a.tracked {
		x, l := a.terms[bit], layouts[bit]
		if !l.aligned || b.Size(x) > words.Bits {
			return nil, false
		}
		p.wordTerms[bit] = wordTerm{x, uint8(max(-l.shift, 0)), uint8(max(l.shift, 0))}
		p.possible |= 1 << bit
	}
	return p, true
}

func (p *small) Propagate(s *trail.Store, _ []int32) core.Status {
	indices, results := s.Word(p.index)&p.possible, s.Word(p.result)
	var supported, open uint64
	for rest := indices; rest != 0; rest &= rest - 1 {
		t := p.wordTerms[bits.TrailingZeros64(rest)]
		word := s.Word(t.x)
		if shared := word << (t.left % words.Bits) >> (t.right % words.Bits) & results; shared != 0 {
			supported, open = supported|shared, open|word&(word-1)
		} else {
			indices &^= rest & -rest
		}
	}
	if !s.KeepWord(p.index, indices) || !s.KeepWord(p.result, supported) {
		return core.Failed
	}
	decided := supported&(supported-1) == 0
	if indices&(indices-1) != 0 {
		return settled(decided && open == 0)
	}
	t := p.wordTerms[bits.TrailingZeros64(indices)]
	return settled(decided).If(s.KeepWord(t.x, supported<<(t.right%words.Bits)>>(t.left%words.Bits)))
}
