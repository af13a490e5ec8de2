package linear

import (
	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/trail"
)

// This file propagates guard ⇒ Σ aᵢxᵢ ≤ c in three sizes. Each is domain
// consistent and idempotent, and wakes when a lower bound rises. The slack of
// the constraint is c less the smallest possible sum; no term can rise by more.

// pair is x + y ≤ bound.
type pair struct {
	guarded
	x, y  trail.Var
	bound int64
}

func (p *pair) Propagate(s *trail.Store, _ []int32) core.Status {
	x, y := s.Min(p.x), s.Min(p.y)
	switch {
	case x+y > p.bound:
		return p.violated(s)
	case p.on(s):
		s.SetMax(p.x, p.bound-y)
		s.SetMax(p.y, p.bound-x)
	case p.off(s):
		return core.Entailed
	}
	if s.Max(p.x)+s.Max(p.y) <= p.bound {
		return core.Entailed
	}
	return core.Fixpoint
}

// atMost is a short sum, recomputed in O(n) at each call.
type atMost struct {
	guarded
	terms []Term
	bound int64
}

func (p *atMost) Propagate(s *trail.Store, _ []int32) core.Status {
	if p.off(s) {
		return core.Entailed
	}
	slack, widths, widest := p.bound, int64(0), int64(0)
	for _, t := range p.terms {
		lo := s.Min(t.Var)
		width := t.Coeff * (s.Max(t.Var) - lo)
		slack, widths, widest = slack-t.Coeff*lo, widths+width, max(widest, width)
	}
	switch {
	case slack < 0:
		return p.violated(s)
	case widths <= slack:
		return core.Entailed
	case widest > slack && p.on(s):
		for _, t := range p.terms {
			if lo := s.Min(t.Var); t.Coeff*(s.Max(t.Var)-lo) > slack {
				t.capAt(s, lo, slack)
			}
		}
	}
	return core.Fixpoint
}

// longAtMost is a long sum that keeps its slack. A call costs the terms that
// changed, plus those wide enough at the root to be pruned.
type longAtMost struct {
	guarded
	terms      []Term // widest first
	bound      int64
	rootWidths []int64
	minima     trail.Cell // by term: the minimum that the slack accounts for
	slack      trail.Cell
	firstOpen  trail.Cell // the terms before it are fixed
}

func postLongAtMost(b *core.Builder, g guarded, c Constraint) core.Handle {
	p := &longAtMost{guarded: g, terms: widestFirst(b, c.Terms), bound: c.Bound, rootWidths: make([]int64, len(c.Terms))}
	slack, minima := c.Bound, make([]uint64, len(p.terms))
	h := b.Post("linear ≤ (long)", core.Linear, p)
	for i, t := range p.terms {
		p.rootWidths[i], minima[i] = t.rootWidth(b), uint64(b.Min(t.Var))
		slack -= t.Coeff * b.Min(t.Var)
		h.Track(trail.Lower, t.Var)
	}
	p.minima, p.slack, p.firstOpen = b.NewCells(minima...), b.NewInt(slack), b.NewInt(0)
	return h
}

func (p *longAtMost) Propagate(s *trail.Store, changed []int32) core.Status {
	if p.off(s) {
		return core.Entailed
	}
	slack := s.Int(p.slack)
	for _, i := range changed {
		t, cell := p.terms[i], p.minima+trail.Cell(i)
		lo := s.Min(t.Var)
		slack -= t.Coeff * (lo - s.Int(cell))
		if p.rootWidths[i] != t.Coeff { // A term of two values rises only once.
			s.SetInt(cell, lo)
		}
	}
	s.SetInt(p.slack, slack)
	if slack < 0 {
		return p.violated(s)
	}
	first := int(s.Int(p.firstOpen))
	if p.rootWidths[first] <= slack || !p.on(s) {
		return core.Fixpoint
	}
	open := first
	for i := first; i < len(p.terms) && p.rootWidths[i] > slack; i++ {
		t := p.terms[i]
		if lo := s.Min(t.Var); t.Coeff*(s.Max(t.Var)-lo) > slack {
			t.capAt(s, lo, slack)
		}
		if open == i && s.Fixed(t.Var) {
			open++
		}
	}
	if open == len(p.terms) || slack == 0 {
		return core.Entailed
	}
	if open != first {
		s.SetInt(p.firstOpen, int64(open))
	}
	return core.Fixpoint
}
