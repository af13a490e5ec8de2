package arith

import (
	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/internal/num"
	"github.com/psolve/psolve/trail"
)

// z = x / y, rounded towards zero.
//
// Strength: interval reasoning in all directions for each pair of signs. Where y
// is fixed that is bounds consistency; if it is fixed at the root and x and z can
// be enumerated, domain (see image.go). Wakes on bounds. Cost: constant. Not
// idempotent.

// Div posts z = x / y, rounded towards zero, and y ≠ 0.
func Div(b *core.Builder, x, y, z trail.Var) {
	b.Clause(trail.Ne(y, 0))
	switch divisor := b.Min(y); {
	case x == y:
		b.Clause(trail.Eq(z, 1))
	case x == y.Neg():
		b.Clause(trail.Eq(z, -1))
	case b.Fixed(y) && divisor != 0 && atMost(b, core.MaxHoles, x, z):
		postImage(b, "div", x, z, func(v int64) int64 { return v / divisor })
	default:
		b.Post("div", core.Constant, &quotient{operation{x, y, z}}).Watch(trail.Bounds, x, y, z)
	}
}

type quotient struct{ operation }

func (p *quotient) Propagate(s *trail.Store, _ []int32) core.Status {
	before := p.bounds(s)
	after := before.byQuotient()
	return p.narrow(s, &before, &after)
}

// byQuotient returns what z = x / y leaves of b.
func (b *box) byQuotient() box {
	after := emptyBox()
	for _, neg := range [...]signs{{}, {x: true, z: true}, {y: true, z: true}, {x: true, y: true}} {
		if part := b.divisionPart(neg); !part.empty() {
			part.narrowQuotient()
			after.cover(&part, neg)
		}
	}
	return after
}

// narrowQuotient applies z*y ≤ x < (z+1)*y to a division part.
func (b *box) narrowQuotient() {
	if b.z = b.z.within(b.x.lo/b.y.hi, b.x.hi/b.y.lo); b.z.empty() {
		return
	}
	b.y = b.y.atLeast(b.x.lo/(b.z.hi+1) + 1)
	if b.z.lo > 0 {
		b.y.hi = min(b.y.hi, b.x.hi/b.z.lo)
	}
	b.x = b.x.within(num.Mul(b.z.lo, b.y.lo), num.Mul(b.z.hi+1, b.y.hi)-1)
}
