// The relation: the variables match one of at most 64 tuples, and each domain
// fits in a word. This is Compact-Table with nothing to keep but one cell.
//
// Domain consistent, woken by any removal, O(values) a call, idempotent.

package table

import (
	"math/bits"

	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/trail"
)

type small struct {
	vars  []trail.Var
	masks []smallColumn
	live  trail.Cell
	explainer
}

// A smallColumn has, for each bit of a variable, the tuples that match it.
type smallColumn []uint64

func smallColumns(columns []column) []smallColumn {
	small := make([]smallColumn, len(columns))
	for i := range columns {
		c := &columns[i]
		small[i] = make(smallColumn, c.numBits())
		for bit := range small[i] {
			small[i][bit] = c.firstWord(bit) | c.firstWord(c.star())
		}
	}
	return small
}

func (c *column) firstWord(index int) uint64 {
	if words, _ := c.mask(index); len(words) > 0 {
		return words[0]
	}
	return 0
}

func newSmall(b *core.Builder, vars []trail.Var, r *relation) *small {
	return &small{vars, r.small, newFullSet(b, r.numTuples), explainer{relation: r, scope: vars}}
}

func (p *small) Fork() core.Propagator {
	fork := *p
	return &fork
}

func (p *small) Propagate(s *trail.Store, changed []int32) core.Status {
	live := s.Cell(p.live)
	for _, i := range changed {
		masks, matching := p.masks[i], uint64(0)
		for rest := s.Word(p.vars[i]); rest != 0; rest &= rest - 1 {
			matching |= masks[bits.TrailingZeros64(rest)]
		}
		live &= matching
	}
	if live == 0 {
		return core.Failed
	}
	s.SetCell(p.live, live)
	skip, open := soleChange(changed), 0
	for i, x := range p.vars {
		word := s.Word(x)
		if i != skip && word&(word-1) != 0 {
			masks, lost := p.masks[i], uint64(0)
			for rest := word; rest != 0; rest &= rest - 1 {
				if masks[bits.TrailingZeros64(rest)]&live == 0 {
					lost |= rest & -rest
				}
			}
			if lost != 0 {
				word &^= lost
				s.KeepWord(x, word) // a live tuple keeps a value
			}
		}
		if word&(word-1) != 0 {
			open++
		}
	}
	return settled(open)
}
