// Package cite holds the steps that many explanations share. Each checks that what it
// cites held, and otherwise adds nothing and returns false. An explanation can thus try
// its rules in turn, which keeps it right where one variable plays several parts.
package cite

import (
	"math"

	"github.com/psolve/psolve/internal/num"
	"github.com/psolve/psolve/trail"
)

// Held cites all of atoms.
func Held(r *trail.Reason, atoms ...trail.Atom) bool {
	for _, a := range atoms {
		if !r.True(a) {
			return false
		}
	}
	r.Atoms = append(r.Atoms, atoms...)
	return true
}

// Retract takes back all but the first n atoms, and returns false.
func Retract(r *trail.Reason, n int) bool {
	r.Atoms = r.Atoms[:n]
	return false
}

// ValueOf returns the value of x in a, an equality or disequality on its variable.
func ValueOf(x trail.Var, a trail.Atom) int64 {
	if x.Negated() {
		return -a.Value
	}
	return a.Value
}

// Transfer returns what a, an atom on the variable of x, says of y if x = y + offset.
func Transfer(a trail.Atom, x, y trail.Var, offset int64) trail.Atom {
	switch {
	case a.Relation == trail.Equal:
		return trail.Eq(y, minus(ValueOf(x, a), offset))
	case a.Relation == trail.Unequal:
		return trail.Ne(y, minus(ValueOf(x, a), offset))
	case a.Var == x:
		return trail.Ge(y, minus(a.Value, offset))
	default:
		return trail.Ge(y.Neg(), num.Add(a.Value, offset))
	}
}

// minus subtracts without negating offset, which could wrap.
func minus(v, offset int64) int64 { return -num.Add(-v, offset) }

// Above cites bounds under which x > y + offset: just one, if the root gives the other.
func Above(r *trail.Reason, x, y trail.Var, offset int64) bool {
	root, floor, ceiling := r.Root(), r.Min(x), r.Max(y)
	switch {
	case floor <= num.Add(ceiling, offset):
		return false
	case floor > num.Add(root.Max(y), offset):
		r.Add(trail.Ge(x, num.Add(root.Max(y), offset)+1))
	case root.Min(x) > num.Add(ceiling, offset):
		r.Add(trail.Le(y, minus(root.Min(x), offset)-1))
	default:
		r.Add(trail.Ge(x, num.Add(ceiling, offset)+1))
		r.Add(trail.Le(y, ceiling))
	}
	return true
}

// Apart cites that x and y + offset had no value in common. Enumerated variables tend
// to name things, so for them a value is preferred to bounds.
func Apart(r *trail.Reason, x, y trail.Var, offset int64) bool {
	root := r.Root()
	byValue, ok := missedValue(r, x, y, offset)
	if ok && root.Enumerated(x) && root.Enumerated(y) && !root.True(byValue[1]) {
		return Held(r, byValue[:]...)
	}
	return Above(r, x, y, offset) || offset != math.MinInt64 && Above(r, x.Neg(), y.Neg(), -offset) ||
		ok && Held(r, byValue[:]...) || interleaved(r, x, y, offset)
}

// missedValue returns that one side was fixed, and that the other lacked its value.
func missedValue(r *trail.Reason, x, y trail.Var, offset int64) (atoms [2]trail.Atom, ok bool) {
	if v := r.Min(x); v == r.Max(x) {
		atoms = [2]trail.Atom{trail.Eq(x, v), trail.Ne(y, minus(v, offset))}
	} else if v = r.Min(y); v == r.Max(y) {
		atoms = [2]trail.Atom{trail.Eq(y, v), trail.Ne(x, num.Add(v, offset))}
	} else {
		return atoms, false
	}
	return atoms, r.True(atoms[1])
}

// interleaved is Apart by the bounds of the overlap and the holes within it.
func interleaved(r *trail.Reason, x, y trail.Var, offset int64) bool {
	root, first := r.Root(), len(r.Atoms)
	lo, hi := max(r.Min(x), num.Add(r.Min(y), offset)), min(r.Max(x), num.Add(r.Max(y), offset))
	if lo > hi {
		return false
	}
	for v := root.Next(x, lo-1); v <= hi; {
		match := root.Next(y, v-offset-1) // v - offset lies between the bounds of y
		if match == v-offset {
			if !Held(r, trail.Ne(x, v)) && !Held(r, trail.Ne(y, match)) {
				return Retract(r, first)
			}
			v++
		} else {
			v = num.Add(match, offset)
		}
		v = root.Next(x, v-1)
	}
	if lo > max(root.Min(x), num.Add(root.Min(y), offset)) && !Held(r, trail.Ge(x, lo)) {
		r.Add(trail.Ge(y, lo-offset))
	}
	if hi < min(root.Max(x), num.Add(root.Max(y), offset)) && !Held(r, trail.Le(x, hi)) {
		r.Add(trail.Le(y, hi-offset))
	}
	return true
}
