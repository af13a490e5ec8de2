package arith

import (
	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/trail"
)

// z = x * y, where x is 0 or 1.
//
// Strength: bounds. Wakes on bounds. Cost: constant. Not idempotent.

func postGate(b *core.Builder, x, y, z trail.Var) {
	switch {
	case b.Min(x) == 1:
		Equal(b, z, y, 0)
	case isBit(b, y):
		b.Clause(trail.Ge(z, 0))
		b.Clause(trail.Le(z, 1))
		b.Clause(trail.Le(z, 0), trail.Ge(x, 1))
		b.Clause(trail.Le(z, 0), trail.Ge(y, 1))
		b.Clause(trail.Ge(z, 1), trail.Le(x, 0), trail.Le(y, 0))
	default:
		b.Post("gate", core.Constant, &gate{x, y, z}).Watch(trail.Bounds, x, y, z)
	}
}

type gate operation

func (p *gate) Propagate(s *trail.Store, _ []int32) core.Status {
	z := spanOf(s, p.z)
	shared := z.meet(spanOf(s, p.y))
	switch {
	case s.Max(p.x) == 0 || shared.empty():
		return core.Entailed.If(s.SetMax(p.x, 0) && s.Assign(p.z, 0))
	case s.Min(p.x) == 1 || !z.hasZero():
		return afterPass(shared.fixed(), s.SetMin(p.x, 1) && confine(s, p.y, shared) && confine(s, p.z, shared))
	default:
		return core.Progress.If(confine(s, p.z, shared.hull(span{0, 0})))
	}
}
