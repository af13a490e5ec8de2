package arith

import (
	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/trail"
)

// An operation holds the variables of z = x ∘ y.
type operation struct{ x, y, z trail.Var }

// A box holds the bounds of an operation. An operator that is monotone only in
// parts cuts the box by sign, narrows each part, and keeps their hull.
type box struct{ x, y, z span }

// signs tells which variables of an operation are negated.
type signs struct{ x, y, z bool }

func emptyBox() box { return box{nothing(), nothing(), nothing()} }

func (o operation) bounds(s *trail.Store) box {
	return box{spanOf(s, o.x), spanOf(s, o.y), spanOf(s, o.z)}
}

// narrow takes the variables from the box before to the box after.
func (o operation) narrow(s *trail.Store, before, after *box) core.Status {
	ok := confine(s, o.x, after.x) && confine(s, o.y, after.y) && confine(s, o.z, after.z)
	return afterPass(before.x.fixed() && before.y.fixed(), ok)
}

func (b *box) empty() bool { return b.x.empty() || b.y.empty() || b.z.empty() }

// divisionPart returns the magnitudes in the part of b that has the given signs
// and a divisor y other than 0.
func (b *box) divisionPart(neg signs) box {
	return box{b.x.negIf(neg.x).atLeast(0), b.y.negIf(neg.y).atLeast(1), b.z.negIf(neg.z).atLeast(0)}
}

// cover extends b over a part, to which it first gives back its signs.
func (b *box) cover(part *box, neg signs) {
	if !part.empty() {
		*b = box{b.x.hull(part.x.negIf(neg.x)), b.y.hull(part.y.negIf(neg.y)), b.z.hull(part.z.negIf(neg.z))}
	}
}
