package relax

import (
	"github.com/psolve/psolve/internal/num"
	"github.com/psolve/psolve/propagators/internal/ilp"
	"github.com/psolve/psolve/trail"
)

// A Relaxation is an integer program that every solution of a root satisfies.
type Relaxation struct {
	ilp.Program
	Columns []Column
	// Objective says that its terms add up to the cost plus its bound. It has none if the cost
	// is out of reach.
	Objective *ilp.Row
	// Partial tells that some variable was too wide for a column.
	Partial bool
}

// A Column stands for how far a variable is above its root minimum, or for whether an atom holds.
type Column struct {
	// Atom is the atom or, unless the column is an indicator, that minimum.
	Atom      trail.Atom
	Indicator bool
}

// Bounds returns the values that c has left.
func (c Column) Bounds(s *trail.Store) (lower, upper int64) {
	x, v := c.Atom.Var, c.Atom.Value
	switch {
	case !c.Indicator:
		return s.Min(x) - v, s.Max(x) - v
	case c.Atom.Relation == trail.AtLeast:
		return num.Bit(s.Min(x) >= v), num.Bit(s.Max(x) >= v)
	case s.Fixed(x):
		return num.Bit(s.Min(x) == v), num.Bit(s.Min(x) == v)
	default:
		return 0, num.Bit(s.Contains(x, v))
	}
}

// AtLeast returns the atom c ≥ k, where k is above the least that c can be.
func (c Column) AtLeast(k int64) trail.Atom {
	if c.Indicator {
		return c.Atom
	}
	return trail.Ge(c.Atom.Var, c.Atom.Value+k)
}

// AtMost returns the atom c ≤ k, where k is below the most that c can be.
func (c Column) AtMost(k int64) trail.Atom { return c.AtLeast(k + 1).Not() }

// In returns the value of c in an assignment, by variable index.
func (c Column) In(values []int64) int64 {
	v := values[c.Atom.Var.Index()]
	if c.Indicator {
		return num.Bit(holds(c.Atom, v))
	}
	return v - c.Atom.Value
}

// holds reports whether a does, where the variable behind it has the value v.
func holds(a trail.Atom, v int64) bool {
	switch {
	case a.Relation != trail.AtLeast:
		return (v == a.Value) == (a.Relation == trail.Equal)
	case a.Var.Negated():
		return -v >= a.Value
	default:
		return v >= a.Value
	}
}
