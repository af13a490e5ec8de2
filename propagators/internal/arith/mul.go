package arith

import (
	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/internal/num"
	"github.com/psolve/psolve/trail"
)

// z = x * y.
//
// Strength: each bound has a support in the reals; an integer one would take
// factoring. Wakes on bounds. Cost: constant. Not idempotent.

// Mul posts z = x * y.
func Mul(b *core.Builder, x, y, z trail.Var) {
	if b.Max(x) <= 0 {
		x, z = x.Neg(), z.Neg()
	}
	if b.Max(y) <= 0 {
		y, z = y.Neg(), z.Neg()
	}
	switch {
	case x == y:
		postSquare(b, x, z)
	case x == y.Neg():
		postSquare(b, x, z.Neg())
	case isBit(b, x):
		postGate(b, x, y, z)
	case isBit(b, y):
		postGate(b, y, x, z)
	default:
		b.Post("mul", core.Constant, &product{x, y, z}).Watch(trail.Bounds, x, y, z)
	}
}

func isBit(b *core.Builder, x trail.Var) bool { return b.Min(x) >= 0 && b.Max(x) <= 1 }

type product operation

func (p *product) Propagate(s *trail.Store, _ []int32) core.Status {
	x, y := spanOf(s, p.x), spanOf(s, p.y)
	if x.lo >= 0 && y.lo >= 0 {
		return afterPass(x.fixed() && y.fixed(), p.narrowNatural(s, x, y))
	}
	return afterPass(x.fixed() && y.fixed(), p.narrowSigned(s, x, y))
}

func (p *product) narrowNatural(s *trail.Store, x, y span) bool {
	z := span{num.Mul(x.lo, y.lo), num.Mul(x.hi, y.hi)}
	if !confine(s, p.z, z) {
		return false
	}
	z = spanOf(s, p.z)
	// Each division is done only where it is sure to move a bound.
	lowX, lowY := num.Mul(x.lo, y.hi), num.Mul(x.hi, y.lo)
	return (lowX >= z.lo || s.SetMin(p.x, num.CeilDiv(z.lo, y.hi))) &&
		(lowY >= z.lo || s.SetMin(p.y, num.CeilDiv(z.lo, x.hi))) &&
		(lowY <= z.hi || s.SetMax(p.x, z.hi/y.lo)) &&
		(lowX <= z.hi || s.SetMax(p.y, z.hi/x.lo))
}

func (p *product) narrowSigned(s *trail.Store, x, y span) bool {
	if !confine(s, p.z, products(x, y)) {
		return false
	}
	z := spanOf(s, p.z)
	if !z.hasZero() && (!s.Remove(p.x, 0) || !s.Remove(p.y, 0)) {
		return false
	}
	return confine(s, p.x, factors(x, y, z)) && confine(s, p.y, factors(y, spanOf(s, p.x), z))
}

// products returns the hull of x * y.
func products(x, y span) span {
	a, b, c, d := num.Mul(x.lo, y.lo), num.Mul(x.lo, y.hi), num.Mul(x.hi, y.lo), num.Mul(x.hi, y.hi)
	return span{min(a, b, c, d), max(a, b, c, d)}
}

// factors returns the hull of the values of x that, times some y, give some z.
func factors(x, y, z span) span {
	if y.hasZero() && z.hasZero() {
		return x
	}
	return nothing().
		hull(x.meet(quotients(z, y.atLeast(1)))).
		hull(x.meet(quotients(z.neg(), y.neg().atLeast(1))))
}

// quotients returns the integers among the real z / y, for positive y.
func quotients(z, y span) span {
	switch {
	case y.empty():
		return nothing()
	case z.lo >= 0:
		return span{num.CeilDiv(z.lo, y.hi), z.hi / y.lo}
	case z.hi <= 0:
		return span{z.lo / y.lo, num.FloorDiv(z.hi, y.hi)}
	default:
		return span{z.lo / y.lo, z.hi / y.lo}
	}
}
