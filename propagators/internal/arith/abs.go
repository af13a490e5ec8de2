package arith

import (
	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/internal/num"
	"github.com/psolve/psolve/trail"
)

// z = |x|.
//
// Strength: bounds; domain where both are small (see image.go). Wakes on bounds.
// Cost: constant. Not idempotent.

// Abs posts z = |x|.
func Abs(b *core.Builder, x, z trail.Var) {
	switch {
	case b.Min(x) >= 0:
		Equal(b, z, x, 0)
	case b.Max(x) <= 0:
		Equal(b, z, x.Neg(), 0)
	case atMost(b, smallDomain, x, z):
		postImage(b, "abs", x, z, num.Abs)
	default:
		b.Post("abs", core.Constant, &magnitude{x, z}).Watch(trail.Bounds, x, z)
	}
}

type magnitude struct{ x, z trail.Var }

func (p *magnitude) Propagate(s *trail.Store, _ []int32) core.Status {
	x := spanOf(s, p.x)
	z := x.magnitudes().meet(spanOf(s, p.z))
	return afterPass(x.fixed(), confine(s, p.z, z) && confine(s, p.x, x.withMagnitude(z)))
}
