// Package element propagates access to a list by a variable position: Element,
// Lookup, ArgMax, and the position of a cell in a matrix.
//
// Any variable may be negated, repeated or fixed, and may span all 64 bits. The
// strength that a file claims is for distinct variables.
package element

import (
	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/internal/num"
	"github.com/psolve/psolve/model"
	"github.com/psolve/psolve/propagators/internal/arith"
	"github.com/psolve/psolve/trail"
)

// none is no position, bit or variable.
const none = -1

// An Index is the position Var + Offset in a list, counted from 0.
type Index struct {
	Var    trail.Var
	Offset int64
}

// Within returns the values of Var that are positions in a list of the given length.
func (i Index) Within(length int) model.Domain {
	return model.Interval(-i.Offset, num.Sub(int64(length)-1, i.Offset))
}

// Reach returns those values of Within that Var has at the root.
func (i Index) Reach(b *core.Builder, length int) model.Domain {
	return b.Domain(i.Var).Intersect(i.Within(length))
}

// enumerable reports whether x is small enough for a bit for each value, given that
// a list of that length is in memory anyway.
func enumerable(b *core.Builder, x trail.Var, length int) bool {
	return b.Size(x) <= max(core.MaxHoles, 4*int64(length))
}

// enumerated returns an equal index whose variable is enumerated. If there is no
// position to reach, it fails the network.
func (i Index) enumerated(b *core.Builder, length int) (_ Index, ok bool) {
	reach := i.Reach(b, length)
	if reach.Empty() {
		b.Clause()
		return i, false
	}
	if !enumerable(b, i.Var, length) {
		twin := b.NewVar(reach)
		arith.Equal(b, twin, i.Var, 0)
		i.Var = twin
	}
	b.Enumerate(i.Var)
	return i, true
}

// positions returns the position, or none, for each bit of the variable.
func (i Index) positions(b *core.Builder, length int) []int64 {
	positions := b.BitValues(i.Var.Abs())
	for bit, v := range positions {
		if v = num.Add(orient(i.Var, v), i.Offset); v < 0 || v >= int64(length) {
			v = none
		}
		positions[bit] = v
	}
	return positions
}

// orient converts between a value of x and the matching value of x.Abs().
func orient(x trail.Var, v int64) int64 {
	if x.Negated() {
		return -v
	}
	return v
}

// removeBit removes the value that a bit of x stands for.
func removeBit(s *trail.Store, x trail.Var, bit int) bool { return s.Remove(x, s.ValueAt(x, bit)) }

// onlyBit returns the bit of x, which is fixed.
func onlyBit(s *trail.Store, x trail.Var) int { return s.BitOf(x, s.Min(x)) }

// settled returns the status of a propagator that has reached its fixpoint.
func settled(entailed bool) core.Status {
	if entailed {
		return core.Entailed
	}
	return core.Fixpoint
}
