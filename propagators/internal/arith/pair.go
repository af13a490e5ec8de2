package arith

import (
	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/internal/num"
	"github.com/psolve/psolve/trail"
)

// A pair is the two sides of x = y + offset, over two different variables. The
// propagators of equality and its negation are all made from it.
type pair struct {
	offset int64
	x, y   trail.Var

	// With oneWord, neither is negated, and bit i of y matches bit i+left-right of x.
	oneWord     bool
	left, right uint8
}

// asAtom returns an atom that means x = y + offset, if there is one.
func asAtom(b *core.Builder, x, y trail.Var, offset int64) (a trail.Atom, ok bool) {
	p := pair{offset: offset}
	switch {
	case p.toX(b.Min(y)) > b.Max(x) || p.toX(b.Max(y)) < b.Min(x), x == y && offset != 0, x == y.Neg() && offset%2 != 0:
		return b.Always().Not(), true
	case x == y:
		return b.Always(), true
	case x == y.Neg():
		return trail.Eq(x, offset/2), true
	case b.Fixed(y):
		return trail.Eq(x, p.toX(b.Min(y))), true
	case b.Fixed(x):
		return trail.Eq(y, p.toY(b.Min(x))), true
	default:
		return a, false
	}
}

// newPair makes a pair of an equation that asAtom has turned down.
func newPair(b *core.Builder, x, y trail.Var, offset int64) pair {
	if x.Negated() && y.Negated() {
		x, y = y.Neg(), x.Neg()
	}
	if holesMatter(b, x) || holesMatter(b, y) {
		b.WantHoles(x, y)
	}
	p := pair{offset: offset, x: x, y: y, oneWord: isWord(b, x) && isWord(b, y)}
	if p.oneWord {
		shift := b.Min(y) + offset - b.Min(x) // small, since the two sides overlap
		p.left, p.right = uint8(max(shift, 0)), uint8(max(-shift, 0))
	}
	return p
}

func holesMatter(b *core.Builder, x trail.Var) bool {
	return b.Size(x) <= smallDomain || len(b.Domain(x.Abs()).Ranges()) > 1
}

// isWord reports whether x is one word, whose bits count up from its root minimum.
func isWord(b *core.Builder, x trail.Var) bool {
	return !x.Negated() && num.Sub(b.Max(x), b.Min(x)) < wordBits
}

// toX returns the value of x that matches the value v of y, saturated.
func (p *pair) toX(v int64) int64 { return num.Add(v, p.offset) }

// toY is the inverse of toX. It does not negate offset, which could wrap.
func (p *pair) toY(v int64) int64 { return -num.Add(-v, p.offset) }

// sharedBits returns the bits of x that have a match in y, given oneWord.
func (p *pair) sharedBits(s *trail.Store) uint64 {
	return s.Word(p.x) & (s.Word(p.y) << (p.left % wordBits) >> (p.right % wordBits))
}

// disjoint reports whether the sides are seen to differ. It is exact with oneWord
// or a fixed side, and otherwise compares bounds.
func (p *pair) disjoint(s *trail.Store) bool {
	switch {
	case p.oneWord:
		return p.sharedBits(s) == 0
	case s.Fixed(p.x):
		return !s.Contains(p.y, p.toY(s.Min(p.x)))
	case s.Fixed(p.y):
		return !s.Contains(p.x, p.toX(s.Min(p.y)))
	default:
		return p.toX(s.Min(p.y)) > s.Max(p.x) || p.toX(s.Max(p.y)) < s.Min(p.x)
	}
}

func (p *pair) fixed(s *trail.Store) bool { return s.Fixed(p.x) && s.Fixed(p.y) }
