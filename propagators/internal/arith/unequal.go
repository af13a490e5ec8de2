package arith

import (
	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/trail"
)

// x ≠ y + offset.
//
// Strength: domain where both are enumerated. Wakes when one is fixed. Cost:
// constant. Idempotent.

func postUnequal(b *core.Builder, x, y trail.Var, offset int64) {
	b.WantHoles(x, y)
	b.Post("unequal", core.Constant, &disequality{pair{offset: offset, x: x, y: y}}).Watch(trail.Fix, x, y)
}

type disequality struct{ pair }

func (p *disequality) Propagate(s *trail.Store, _ []int32) core.Status { return p.separate(s) }

// separate makes the sides differ.
func (p *pair) separate(s *trail.Store) core.Status {
	var open trail.Var
	var v int64
	switch {
	case s.Fixed(p.x):
		open, v = p.y, p.toY(s.Min(p.x))
	case s.Fixed(p.y):
		open, v = p.x, p.toX(s.Min(p.y))
	default:
		return core.Fixpoint
	}
	if !s.Remove(open, v) {
		return core.Failed
	}
	return settled(s.Enumerated(open) || !s.Contains(open, v))
}
