package packing

import (
	"math/bits"

	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/internal/kernel/words"
	"github.com/psolve/psolve/trail"
)

// loads applies Shaw's basic rules. A load lies between what its bin has and what
// it could get, and the loads add up to the total size. An item leaves a bin that
// it would overfill, and enters one that cannot be filled without it.
//
// It wakes when an item loses a bin and on the bounds of the loads, and is not
// idempotent. A call costs a step for each placement lost, and a look at the
// largest candidate of each bin.
type loads struct {
	Constraint // with the largest items first
	total      int64

	accounted  []trail.Cell // by item: the bits of its variable that the cells below reflect
	packed     trail.Cell   // by bin: the size of the items in it
	possible   trail.Cell   // by bin: that, and the size of its candidates
	candidates trail.Cell   // by bin: a bit for each item that may yet go there
	rowWords   int          // the cells that those bits take for one bin

	backlog core.Backlog
	amounts []int64 // by bin: scratch for explanations
}

func postLoads(b *core.Builder, c Constraint) {
	p := &loads{Constraint: c, total: c.totalSize(), rowWords: trail.WordsFor(len(c.Items))}
	possible, candidates := make([]uint64, len(c.Loads)), make([]uint64, len(c.Loads)*p.rowWords)
	h := b.Post("bin packing", core.Linear, p)
	for i, item := range c.Items {
		values, allowed := b.BitValues(item.Bin), item.allowed(b, len(c.Loads))
		accounted := make([]uint64, trail.WordsFor(len(values)))
		for bit, v := range values {
			if allowed.Contains(v) {
				bin := int(v + item.Offset)
				accounted[bit/64] |= 1 << (bit % 64)
				possible[bin] += uint64(item.Size)
				candidates[bin*p.rowWords+i/64] |= 1 << (i % 64)
			}
		}
		p.accounted = append(p.accounted, b.NewCells(accounted...))
		h.Track(trail.Shrink, item.Bin)
	}
	p.packed, p.possible, p.candidates = b.NewCells(make([]uint64, len(c.Loads))...), b.NewCells(possible...), b.NewCells(candidates...)
	if c.AtMost {
		h.Watch(trail.Upper, c.Loads...)
	} else {
		h.Watch(trail.Bounds, c.Loads...)
	}
}

func (p *loads) Fork() core.Propagator {
	fork := *p
	fork.amounts = make([]int64, len(p.Loads))
	return &fork
}

func (p *loads) Propagate(s *trail.Store, changed []int32) core.Status {
	if p.backlog.Each(s, changed, func(i int) bool { p.account(s, i); return true }) == core.Unfinished {
		return core.Unfinished
	}
	// The loads can be this much above their minima in all, and below their maxima.
	surplus, spare := p.total, -p.total
	for bin := range p.Loads {
		lo, hi := p.bounds(s, bin)
		if lo > hi {
			s.Note(int64(bin), none)
			return core.Failed
		}
		surplus, spare = surplus-lo, spare+hi
	}
	if surplus < 0 || spare < 0 {
		s.Note(none, none)
		return core.Failed
	}
	for bin, load := range p.Loads {
		lo, hi := p.bounds(s, bin)
		if s.Note(int64(bin), none); lo > hi {
			return core.Failed
		}
		lo, hi = max(lo, hi-spare), min(hi, lo+surplus)
		if !s.SetMin(load, lo) || !p.AtMost && !s.SetMax(load, hi) || !p.place(s, bin, lo, hi) {
			return core.Failed
		}
		if s.Interrupted() && len(s.Changes()) > 0 { // the next call starts over, with less to do
			return core.Unfinished
		}
	}
	return core.Progress
}

// account brings the bins up to date with the domain of item i.
func (p *loads) account(s *trail.Store, i int) {
	item := &p.Items[i]
	for w, word := range s.Words(item.Bin) {
		cell := p.accounted[i] + trail.Cell(w)
		lost := s.Cell(cell) &^ word
		if lost != 0 {
			s.SetCell(cell, word)
		}
		for ; lost != 0; lost &= lost - 1 {
			bin := int(s.ValueAt(item.Bin, w*64+bits.TrailingZeros64(lost)) + item.Offset)
			p.withdraw(s, i, bin, p.possible, -item.Size)
		}
	}
	if bin := int(s.Min(item.Bin) + item.Offset); s.Fixed(item.Bin) && words.Has(s.Cells(p.candidates+trail.Cell(bin*p.rowWords), p.rowWords), i) {
		p.withdraw(s, i, bin, p.packed, item.Size)
	}
}

// withdraw ends the candidacy of item i for a bin, and adds to one of the bin's sums.
func (p *loads) withdraw(s *trail.Store, i, bin int, sums trail.Cell, amount int64) {
	row, sum := p.candidates+trail.Cell(bin*p.rowWords+i/64), sums+trail.Cell(bin)
	s.SetCell(row, s.Cell(row)&^(1<<(i%64)))
	s.SetInt(sum, s.Int(sum)+amount)
}

func (p *loads) sums(s *trail.Store, bin int) (packed, possible int64) {
	return s.Int(p.packed + trail.Cell(bin)), s.Int(p.possible + trail.Cell(bin))
}

// bounds returns the least and the most that a bin can end up with.
func (p *loads) bounds(s *trail.Store, bin int) (lo, hi int64) {
	lo, hi = p.sums(s, bin)
	if !p.AtMost {
		lo = max(lo, s.Min(p.Loads[bin]))
	}
	return lo, min(hi, s.Max(p.Loads[bin]))
}

// place decides the candidates for a bin that are too large to be a free choice,
// given that it ends up with from lo to hi.
func (p *loads) place(s *trail.Store, bin int, lo, hi int64) bool {
	packed, possible := p.sums(s, bin)
	if packed == possible {
		return true
	}
	room, dispensable := hi-packed, possible-lo
	for w, word := range s.Cells(p.candidates+trail.Cell(bin*p.rowWords), p.rowWords) {
		for ; word != 0; word &= word - 1 {
			i := w*64 + bits.TrailingZeros64(word)
			item := &p.Items[i]
			if item.Size <= min(room, dispensable) {
				return true
			}
			s.Note(int64(bin), int64(i))
			v := int64(bin) - item.Offset
			if item.Size > room && !s.Remove(item.Bin, v) || item.Size > dispensable && !s.Assign(item.Bin, v) {
				return false
			}
		}
	}
	return true
}
