package cite

import (
	"github.com/psolve/psolve/internal/num"
	"github.com/psolve/psolve/trail"
)

// An Absence cites that a variable lacked some values: each hole by itself, and all that
// lay beyond a bound by the weakest bound that will do. It is complete only after Close.
type Absence struct {
	r            *trail.Reason
	x            trail.Var
	lo, hi       int64
	below, above hull // above is in values of -x
}

// A hull covers the values that were cited below a lower bound.
type hull struct{ lo, hi int64 }

func (h *hull) cover(lo, hi int64) { h.lo, h.hi = min(h.lo, lo), max(h.hi, hi) }

func (h *hull) cite(r *trail.Reason, x trail.Var) (lowest int64) {
	if h.lo < h.hi {
		r.Add(trail.Ge(x, h.hi+1))
		return h.hi + 1
	}
	if h.lo == h.hi {
		r.Add(trail.Ne(x, h.lo))
	}
	return r.Root().Min(x)
}

// AbsentFrom starts an absence of values from x.
func AbsentFrom(r *trail.Reason, x trail.Var) Absence {
	return Absence{r, x, r.Min(x), r.Max(x), hull{num.Inf, -num.Inf}, hull{num.Inf, -num.Inf}}
}

// Beyond reports whether v lay outside the bounds.
func (g *Absence) Beyond(v int64) bool { return v < g.lo || v > g.hi }

// Value cites that v was absent, and reports whether it was.
func (g *Absence) Value(v int64) bool {
	switch {
	case !g.r.Root().Contains(g.x, v):
	case g.Beyond(v) || !g.r.Contains(g.x, v):
		g.Known(v)
	default:
		return false
	}
	return true
}

// Known is Value for one that is known to be there at the root, and to have been absent.
func (g *Absence) Known(v int64) {
	switch {
	case v < g.lo:
		g.below.cover(v, v)
	case v > g.hi:
		g.above.cover(-v, -v)
	default:
		g.r.Add(trail.Ne(g.x, v))
	}
}

// Range cites that the values from lo to hi were absent. If it returns false, the caller
// must give up the absence and retract its atoms.
func (g *Absence) Range(lo, hi int64) bool {
	root := g.r.Root()
	lo, hi = root.Next(g.x, lo-1), -root.Next(g.x.Neg(), -hi-1)
	if lo > hi {
		return true
	}
	if lo < g.lo {
		g.below.cover(lo, min(hi, g.lo-1))
	}
	if hi > g.hi {
		g.above.cover(-hi, -max(lo, g.hi+1))
	}
	for v := root.Next(g.x, max(lo, g.lo)-1); v <= min(hi, g.hi); v = root.Next(g.x, v) {
		if !g.Value(v) {
			return false
		}
	}
	return true
}

// Close adds the bounds, and returns true.
func (g *Absence) Close() bool {
	g.Bounds()
	return true
}

// Bounds is like Close, and returns the bounds of the variable that it has implied.
func (g *Absence) Bounds() (lo, hi int64) {
	if g.lo == g.hi && g.below.hi == g.lo-1 && g.above.hi == -g.hi-1 {
		g.r.Add(trail.Eq(g.x, g.lo))
		return g.lo, g.hi
	}
	return g.below.cite(g.r, g.x), -g.above.cite(g.r, g.x.Neg())
}
