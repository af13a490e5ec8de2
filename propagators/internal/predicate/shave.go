package predicate

import (
	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/model"
	"github.com/psolve/psolve/trail"
)

// A box gives the values that each variable of an expression may take, by index.
type box map[int]image

// narrow shaves both bounds of each variable of the condition e. After an interruption
// it goes on with the next, and makes a whole round from there if any has changed.
func (p *predicate) narrow(s *trail.Store, e model.Expr, changed bool) core.Status {
	b, next, left := p.box, p.next, p.left
	if p.next, p.left = 0, 0; changed || left == 0 {
		left = len(p.vars)
	}
	for _, x := range p.vars {
		b.set(x, s.Min(x), s.Max(x))
	}
	switch t := b.truth(e); {
	case !t.mayHold:
		return core.Failed
	case !t.mayFail:
		return core.Entailed
	}
	for left > 0 {
		if x := p.vars[next]; !b.shave(s, e, x) || !b.shave(s, e, x.Neg()) {
			return core.Failed
		}
		if next, left = (next+1)%len(p.vars), left-1; left > 0 && s.Interrupted() {
			p.next, p.left = next, left
			return core.Unfinished
		}
	}
	return core.Progress
}

// shave raises the lower bound of x past slices of its domain on which e cannot
// hold. The slices double until one resists, and then halve. It returns false if
// no value is left.
func (b box) shave(s *trail.Store, e model.Expr, x trail.Var) bool {
	if s.Fixed(x) {
		return true
	}
	galloping := true
	for width := uint64(1); width > 0; {
		lo := s.Min(x)
		hi := lo + int64(min(width-1, uint64(s.Max(x)-lo))) // exact modulo 2^64
		b.set(x, lo, hi)
		if b.truth(e).mayHold {
			galloping = false
		} else if !s.SetMin(x, hi+1) {
			return false
		}
		if galloping {
			width *= 2
		} else {
			width /= 2
		}
	}
	b.set(x, s.Min(x), s.Max(x))
	return true
}

// set lets x, which may be negated, range from lo to hi.
func (b box) set(x trail.Var, lo, hi int64) {
	if x.Negated() {
		lo, hi = -hi, -lo
	}
	b[x.Index()] = between(lo, hi)
}
