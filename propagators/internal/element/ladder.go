// The relation: result = table[index], for a result too large to enumerate. The
// indices are sorted by their values, and two marks close in on those still possible.
//
// Domain consistent on the index and bounds consistent on the result. Woken by any
// removal from the index and by the bounds of the result. The marks pass each index
// once on a branch. Idempotent.

package element

import (
	"cmp"

	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/internal/kernel/words"
	"github.com/psolve/psolve/internal/num"
	"github.com/psolve/psolve/trail"
)

// A rung is a bit of the index with its value, which is -num.Inf if it is impossible.
type rung struct {
	value int64
	bit   int
}

type ladder struct {
	rungs         []rung
	index, result trail.Var
	low, high     trail.Cell // the index has no rung outside these
}

func newLadder(b *core.Builder, table []int64, index Index, result trail.Var) []rung {
	positions, root := index.positions(b, len(table)), b.Domain(result)
	rungs := make([]rung, len(positions))
	for bit, position := range positions {
		b.Poll(core.ItemWork)
		if rungs[bit] = (rung{-num.Inf, bit}); position != none && root.Contains(table[position]) {
			rungs[bit].value = table[position]
		}
	}
	core.Sort(b, rungs, func(a, b rung) int { return cmp.Compare(a.value, b.value) })
	return rungs
}

func postLadder(b *core.Builder, rungs []rung, index, result trail.Var) {
	p := &ladder{rungs, index, result, b.NewInt(0), b.NewInt(int64(len(rungs) - 1))}
	b.Post("lookup", core.Constant, p).Watch(trail.Shrink, index).Watch(trail.Bounds, result)
}

func (p *ladder) Propagate(s *trail.Store, _ []int32) core.Status {
	least, ok := p.advance(s, p.low, 1)
	if !ok {
		return core.Failed
	}
	most, _ := p.advance(s, p.high, -1) // it stops at the low mark, if not before
	return settled(least == most).If(s.SetMin(p.result, least) && s.SetMax(p.result, most))
}

// advance moves a mark to the first possible rung, and returns its value.
func (p *ladder) advance(s *trail.Store, mark trail.Cell, step int64) (value int64, ok bool) {
	indices, start := s.Words(p.index), s.Int(mark)
	for at := start; ; at += step {
		switch r := p.rungs[at]; {
		case !words.Has(indices, r.bit):
		case s.Contains(p.result, r.value):
			if at != start {
				s.SetInt(mark, at)
			}
			return r.value, true
		default:
			if s.Note(r.value); !removeBit(s, p.index, r.bit) {
				return 0, false
			}
		}
	}
}
