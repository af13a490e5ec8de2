package linear

import (
	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/trail"
)

// equal is Σ aᵢxᵢ = c for a short sum, by interval projection: bounds consistent
// over the reals, and over the integers if every coefficient is 1. It wakes on
// bounds and costs O(n). It is idempotent unless a bound is rounded or jumps a hole.
type equal struct {
	terms []Term
	bound int64
}

func postEqual(b *core.Builder, c Constraint) {
	if t := c.Terms; len(t) == 3 && t[0].Coeff == 1 && t[1].Coeff == 1 && t[2].Coeff == 1 {
		watch(b.Post("x + y + z = c", core.Constant, &triple{equal{t, c.Bound}, t[0].Var, t[1].Var, t[2].Var}), trail.Bounds, t)
		return
	}
	watch(b.Post("linear =", costOf(c.Terms), &equal{c.Terms, c.Bound}), trail.Bounds, c.Terms)
}

// triple is equal for x + y + z, the most common of all.
type triple struct {
	equal
	x, y, z trail.Var
}

func (p *triple) Propagate(s *trail.Store, _ []int32) core.Status {
	xLo, xHi, yLo, yHi, zLo, zHi := s.Min(p.x), s.Max(p.x), s.Min(p.y), s.Max(p.y), s.Min(p.z), s.Max(p.z)
	up, down := p.bound-xLo-yLo-zLo, xHi+yHi+zHi-p.bound
	room, status := min(up, down), core.Fixpoint
	if room < 0 {
		return core.Failed
	}
	if xHi-xLo > room {
		status = confine(s, p.x, max(xLo, xHi-down), min(xHi, xLo+up))
	}
	if yHi-yLo > room && status != core.Failed {
		status = worse(status, confine(s, p.y, max(yLo, yHi-down), min(yHi, yLo+up)))
	}
	if zHi-zLo > room && status != core.Failed {
		status = worse(status, confine(s, p.z, max(zLo, zHi-down), min(zHi, zLo+up)))
	}
	return status
}

// confine narrows x, and reports Progress if a bound jumped a hole.
func confine(s *trail.Store, x trail.Var, lo, hi int64) core.Status {
	switch {
	case !s.SetMin(x, lo) || !s.SetMax(x, hi):
		return core.Failed
	case s.Min(x) != lo || s.Max(x) != hi:
		return core.Progress
	default:
		return core.Fixpoint
	}
}

// worse combines a status that is not Failed with a later one.
func worse(status, later core.Status) core.Status {
	if later == core.Fixpoint {
		return status
	}
	return later
}

func (p *equal) Propagate(s *trail.Store, _ []int32) core.Status {
	// The sum can rise above its minimum by up, and fall below its maximum by down.
	up, widths, widest := p.bound, int64(0), int64(0)
	for _, t := range p.terms {
		lo := s.Min(t.Var)
		width := t.Coeff * (s.Max(t.Var) - lo)
		up, widths, widest = up-t.Coeff*lo, widths+width, max(widest, width)
	}
	down := widths - up
	room := min(up, down)
	if room < 0 {
		return core.Failed
	}
	status := core.Fixpoint
	if widest <= room {
		return status
	}
	for _, t := range p.terms {
		lo, hi := s.Min(t.Var), s.Max(t.Var)
		if t.Coeff*(hi-lo) <= room {
			continue
		}
		rise, fall := up, down
		if t.Coeff != 1 {
			rise, fall, status = up/t.Coeff, down/t.Coeff, core.Progress
		}
		if status = worse(status, confine(s, t.Var, max(lo, hi-fall), min(hi, lo+rise))); status == core.Failed {
			break
		}
	}
	return status
}
