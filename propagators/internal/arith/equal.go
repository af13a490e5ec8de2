package arith

import (
	"math/bits"

	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/internal/kernel/words"
	"github.com/psolve/psolve/internal/num"
	"github.com/psolve/psolve/trail"
)

// x = y + offset.
//
// Strength: domain where both are enumerated, and otherwise bounds. Wakes on any
// change. Cost: constant without holes; with them linear in the words, or in the
// values of a sparse domain. Idempotent unless a bound falls into a hole.

// Equal posts x = y + offset.
func Equal(b *core.Builder, x, y trail.Var, offset int64) {
	if a, ok := asAtom(b, x, y, offset); ok {
		b.Clause(a)
		return
	}
	b.Post("equal", core.Constant, &equality{newPair(b, x, y, offset)}).Watch(trail.Shrink, x, y)
}

type equality struct{ pair }

func (p *equality) Propagate(s *trail.Store, _ []int32) core.Status { return p.equate(s) }

// equate makes the sides equal.
func (p *pair) equate(s *trail.Store) core.Status {
	if p.oneWord && !s.Logging() { // A learner does better with a bound than with a hole for each value.
		shared := p.sharedBits(s)
		ok := s.KeepWord(p.x, shared) && s.KeepWord(p.y, shared<<(p.right%wordBits)>>(p.left%wordBits))
		return settled(shared&(shared-1) == 0).If(ok)
	}
	if !confine(s, p.x, span{p.toX(s.Min(p.y)), p.toX(s.Max(p.y))}) {
		return core.Failed
	}
	x := spanOf(s, p.x)
	y := span{x.lo - p.offset, x.hi - p.offset} // within the bounds of y, so it cannot wrap
	switch {
	case !confine(s, p.y, y):
		return core.Failed
	case y != spanOf(s, p.y):
		return core.Progress
	case s.Enumerated(p.x) && s.Enumerated(p.y):
		copyHoles(s, p.x, p.y)
		copyHoles(s, p.y, p.x)
	}
	return settled(x.fixed())
}

// copyHoles gives x the holes of y, at the same distances from the lower bound.
// Both are enumerated, and their bounds are equally far apart.
func copyHoles(s *trail.Store, x, y trail.Var) {
	if s.Size(y)-1 == s.Max(y)-s.Min(y) {
		return
	}
	xLo, xHi, xDense := bitSpan(s, x.Abs())
	yLo, yHi, yDense := bitSpan(s, y.Abs())
	if !xDense || !yDense {
		shift := s.Min(y) - s.Min(x) // if this wraps, adding it wraps back
		for v := s.Min(x); v != num.Inf; v = s.Next(x, v) {
			if !s.Contains(y, v+shift) {
				s.Remove(x, v)
			}
		}
		return
	}
	mirrored := x.Negated() != y.Negated()
	x = x.Abs()
	xWords, yWords := s.Words(x), s.Words(y.Abs())
	for w := xLo / wordBits; w <= xHi/wordBits; w++ {
		distance := w*wordBits - xLo
		kept := words.Window(yWords, yLo+distance)
		if mirrored {
			kept = bits.Reverse64(words.Window(yWords, yHi-distance-(wordBits-1)))
		}
		for lost := xWords[w] &^ kept; lost != 0; lost &= lost - 1 {
			s.Remove(x, s.ValueAt(x, w*wordBits+bits.TrailingZeros64(lost)))
		}
	}
}

// bitSpan returns the bits of the bounds of x, and whether every integer between
// them has a bit.
func bitSpan(s *trail.Store, x trail.Var) (lo, hi int, dense bool) {
	lo, hi = s.BitOf(x, s.Min(x)), s.BitOf(x, s.Max(x))
	return lo, hi, int64(hi-lo) == s.Max(x)-s.Min(x)
}
