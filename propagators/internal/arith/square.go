package arith

import (
	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/trail"
)

// z = x².
//
// Strength: bounds. Wakes on bounds. Cost: constant. Not idempotent.

func postSquare(b *core.Builder, x, z trail.Var) {
	b.Post("square", core.Constant, &square{x, z}).Watch(trail.Bounds, x, z)
}

type square struct{ x, z trail.Var }

func (p *square) Propagate(s *trail.Store, _ []int32) core.Status {
	x := spanOf(s, p.x)
	roots, squares := narrowPower(x.magnitudes(), 2, spanOf(s, p.z))
	return afterPass(x.fixed(), confine(s, p.x, x.withMagnitude(roots)) && confine(s, p.z, squares))
}
