package arith

import (
	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/internal/num"
	"github.com/psolve/psolve/trail"
)

// z = x mod y, which has the sign of x.
//
// Strength: interval reasoning in all directions for each pair of signs. Where y
// is fixed that is bounds consistency; if it is fixed at the root and x and z can
// be enumerated, domain (see image.go). Wakes on bounds. Cost: constant. Not
// idempotent.

// Mod posts that z is the remainder of x / y, rounded towards zero, and y ≠ 0.
func Mod(b *core.Builder, x, y, z trail.Var) {
	b.Clause(trail.Ne(y, 0))
	switch divisor := b.Min(y); {
	case z.Abs() == y.Abs():
		b.Clause() // a remainder is smaller than its divisor
	case x.Abs() == y.Abs():
		b.Clause(trail.Eq(z, 0))
	case b.Fixed(y) && divisor != 0 && atMost(b, core.MaxHoles, x, z):
		postImage(b, "mod", x, z, func(v int64) int64 { return v % divisor })
	default:
		b.Post("mod", core.Constant, &remainder{operation{x, y, z}}).Watch(trail.Bounds, x, y, z)
	}
}

type remainder struct{ operation }

func (p *remainder) Propagate(s *trail.Store, _ []int32) core.Status {
	before := p.bounds(s)
	after := before.byRemainder()
	return p.narrow(s, &before, &after)
}

// byRemainder returns what z = x mod y leaves of b.
func (b *box) byRemainder() box {
	after := emptyBox()
	for _, neg := range [...]signs{{}, {x: true, z: true}, {y: true}, {x: true, y: true, z: true}} {
		part := b.divisionPart(neg)
		part.z.hi = min(part.z.hi, part.y.hi-1, part.x.hi)
		part.x, part.y = part.x.atLeast(part.z.lo), part.y.atLeast(part.z.lo+1)
		switch {
		case part.empty():
		case part.y.fixed():
			part.narrowResidue()
		default:
			part.narrowRemainder()
		}
		after.cover(&part, neg)
	}
	return after
}

// narrowResidue narrows a division part in which y is fixed and above z. It
// moves each bound of x straight to the nearest value with a remainder in z.
func (b *box) narrowResidue() {
	y := b.y.lo
	if r := b.x.lo % y; r < b.z.lo {
		b.x.lo = num.Add(b.x.lo, b.z.lo-r)
	} else if r > b.z.hi {
		b.x.lo = num.Add(b.x.lo, y-r+b.z.lo)
	}
	if r := b.x.hi % y; r > b.z.hi {
		b.x.hi -= r - b.z.hi
	} else if r < b.z.lo {
		b.x.hi -= y - b.z.hi + r
	}
	if b.x.lo/y == b.x.hi/y {
		b.z = b.z.within(b.x.lo%y, b.x.hi%y)
	}
}

// narrowRemainder applies x = q*y + z to a division part, where q is the quotient.
func (b *box) narrowRemainder() {
	x, y, z := b.x, b.y, b.z
	multiples := span{max(x.lo-z.hi, 0), x.hi - z.lo}
	q := quotients(multiples, y)
	if q.empty() {
		b.x = nothing()
		return
	}
	b.y = factors(y, q, multiples).atLeast(x.lo/(q.hi+1) + 1)
	multiples = multiples.within(num.Mul(q.lo, y.lo), num.Mul(q.hi, y.hi))
	b.x = x.within(num.Add(multiples.lo, z.lo), num.Add(multiples.hi, z.hi))
	b.z = z.within(x.lo-multiples.hi, x.hi-multiples.lo)
}
