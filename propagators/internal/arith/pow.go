package arith

import (
	"math"

	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/internal/num"
	"github.com/psolve/psolve/trail"
)

// z = x to the power y.
//
// Strength: bounds; domain where one operand is fixed at the root and the other
// variables are small (see image.go). Wakes on bounds. Cost: constant for each
// exponent, of which at most about 70 are tried. Not idempotent.

// hugeExponent is the first for which every power of 2 or more is out of range.
const hugeExponent = 63

// Pow posts z = x to the power y. 0 to the power 0 is 1, and a negative y means
// 1 / x to the power -y, truncated, which excludes x = 0.
func Pow(b *core.Builder, x, y, z trail.Var) {
	base, exp := b.Min(x), b.Min(y)
	switch {
	case b.Fixed(y) && atMost(b, smallDomain, x, z):
		postImage(b, "pow", x, z, func(v int64) int64 { return powerOf(v, exp) })
	case b.Fixed(x) && atMost(b, smallDomain, y, z):
		postImage(b, "pow", y, z, func(v int64) int64 { return powerOf(base, v) })
	case b.Fixed(y) && exp == 2:
		postSquare(b, x, z)
	default:
		b.Post("pow", core.Constant, &power{operation{x, y, z}}).Watch(trail.Bounds, x, y, z)
	}
}

// powerOf returns base to the power exp, saturated, or Inf if it is undefined.
func powerOf(base, exp int64) int64 {
	switch {
	case exp >= 0:
		return num.Pow(base, exp)
	case base == 0:
		return num.Inf
	default:
		return 1 / num.Pow(base, -exp)
	}
}

type power struct{ operation }

func (p *power) Propagate(s *trail.Store, _ []int32) core.Status {
	before := p.bounds(s)
	after := before.byPower()
	return p.narrow(s, &before, &after)
}

// byPower returns what z = x to the power y leaves of b.
func (b *box) byPower() box {
	after := emptyBox()
	for exp := b.y.lo; exp <= b.y.hi; exp = nextExponent(exp, b.y) {
		for _, neg := range [...]signs{{}, {x: true, z: exp&1 == 1}} {
			x, z := b.x.negIf(neg.x).atLeast(0), b.z.negIf(neg.z)
			part := box{y: span{exp, exp}}
			switch {
			case exp > 0:
				part.x, part.z = narrowPower(x, exp, z)
			case exp == 0:
				part.x, part.z = x, z.within(1, 1)
			default:
				after.cover(&box{x.within(1, 1), part.y, z.within(1, 1)}, neg)
				part.x, part.z = x.atLeast(2), z.within(0, 0)
			}
			after.cover(&part, neg)
		}
	}
	return after
}

// nextExponent steps through all. Negative exponents differ only by parity, as
// do huge ones, so it skips all but the first two and the last two of each.
func nextExponent(exp int64, all span) int64 {
	switch {
	case exp > all.lo && exp < 0:
		return max(exp+1, min(all.hi, -1)-1)
	case exp > all.lo && exp > hugeExponent:
		return max(exp+1, all.hi-1)
	default:
		return exp + 1
	}
}

// narrowPower returns the values of x, none negative, whose power is in z, and
// the hull of those powers. exp is positive.
func narrowPower(x span, exp int64, z span) (roots, powers span) {
	if x.empty() {
		return nothing(), nothing()
	}
	powers = span{num.Pow(x.lo, exp), num.Pow(x.hi, exp)}
	if powers.meet(z).empty() {
		return nothing(), nothing()
	}
	if powers.lo < z.lo {
		x.lo = floorRoot(z.lo-1, exp) + 1
		powers.lo = num.Pow(x.lo, exp)
	}
	if powers.hi > z.hi {
		x.hi = floorRoot(z.hi, exp)
		powers.hi = num.Pow(x.hi, exp)
	}
	return x, powers
}

// floorRoot returns the largest number whose power exp is at most n. n is finite
// and not negative, and exp is positive.
func floorRoot(n, exp int64) int64 {
	if exp == 1 || n <= 1 {
		return n
	}
	root := int64(math.Pow(float64(n), 1/float64(exp)))
	for num.Pow(root, exp) > n {
		root--
	}
	for num.Pow(root+1, exp) <= n {
		root++
	}
	return root
}
