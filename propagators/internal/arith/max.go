package arith

import (
	"math/bits"
	"slices"

	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/internal/num"
	"github.com/psolve/psolve/trail"
)

// z = max(vars).
//
// Strength: bounds. Wakes on bounds. Cost: constant for each changed variable
// while two supports hold, and otherwise a pass over the variables that can still
// be the largest. Not idempotent.

// Max posts z = max(vars). vars must not be empty.
func Max(b *core.Builder, vars []trail.Var, z trail.Var) {
	switch vars = slices.Compact(slices.Sorted(slices.Values(vars))); len(vars) {
	case 1:
		Equal(b, z, vars[0], 0)
	case 2:
		b.Post("max2", core.Constant, &larger{vars[0], vars[1], z}).Watch(trail.Bounds, vars[0], vars[1], z)
	default:
		live := make([]uint64, trail.WordsFor(len(vars)))
		for i := range vars {
			live[i/wordBits] |= 1 << (i % wordBits)
		}
		p := &maximum{vars: vars, z: z, live: b.NewCells(live...), ceiling: b.NewInt(num.Inf), first: b.NewInt(0), second: b.NewInt(0)}
		b.Post("max", core.Linear, p).Track(trail.Bounds, vars...).Watch(trail.Bounds, z)
	}
}

// larger is z = max(x, y).
type larger operation

func (p *larger) Propagate(s *trail.Store, _ []int32) core.Status {
	x, y := spanOf(s, p.x), spanOf(s, p.y)
	z := spanOf(s, p.z).within(max(x.lo, y.lo), max(x.hi, y.hi))
	x.hi, y.hi = min(x.hi, z.hi), min(y.hi, z.hi)
	if x.hi < z.lo {
		y.lo = z.lo
	} else if y.hi < z.lo {
		x.lo = z.lo
	}
	switch {
	case !confine(s, p.z, z) || !confine(s, p.x, x) || !confine(s, p.y, y):
		return core.Failed
	case z != spanOf(s, p.z) || x != spanOf(s, p.x) || y != spanOf(s, p.y):
		return core.Progress // a bound fell into a hole
	default:
		return settled(max(x.lo, y.lo) == z.hi)
	}
}

type maximum struct {
	vars []trail.Var
	z    trail.Var

	// What the last pass found.
	live          trail.Cell // a bit for each variable that may still reach z
	ceiling       trail.Cell // the largest upper bound
	first, second trail.Cell // the positions of the two largest; the same if only one is live
}

func (p *maximum) Propagate(s *trail.Store, changed []int32) core.Status {
	for _, i := range changed {
		if !s.SetMin(p.z, s.Min(p.vars[i])) {
			return core.Failed
		}
	}
	z := spanOf(s, p.z)
	first, second := p.vars[s.Int(p.first)], p.vars[s.Int(p.second)]
	if s.Int(p.ceiling) == z.hi && s.Max(first) == z.hi {
		if s.Min(first) == z.lo || second != first && s.Max(second) >= z.lo {
			return settled(s.Min(first) == z.hi)
		}
	}
	return core.Progress.If(p.pass(s, z))
}

// pass caps the live variables by z, drops those below it, and finds new supports.
func (p *maximum) pass(s *trail.Store, z span) bool {
	first, second := 0, 0
	firstMax, secondMax := int64(-num.Inf), int64(-num.Inf)
	for w, word := range s.Cells(p.live, trail.WordsFor(len(p.vars))) {
		live := word
		for rest := word; rest != 0; rest &= rest - 1 {
			i := w*wordBits + bits.TrailingZeros64(rest)
			if !s.SetMax(p.vars[i], z.hi) {
				return false
			}
			switch hi := s.Max(p.vars[i]); {
			case hi < z.lo:
				live &^= rest & -rest
			case hi > firstMax:
				first, firstMax, second, secondMax = i, hi, first, firstMax
			case hi > secondMax:
				second, secondMax = i, hi
			}
		}
		if live != word {
			s.SetCell(p.live+trail.Cell(w), live)
		}
	}
	if secondMax < z.lo {
		second = first
	}
	s.SetInt(p.ceiling, firstMax)
	s.SetInt(p.first, int64(first))
	s.SetInt(p.second, int64(second))
	return s.SetMax(p.z, firstMax) && (second != first || s.SetMin(p.vars[first], z.lo))
}
