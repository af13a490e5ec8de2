package core

import "github.com/psolve/psolve/trail"

// A Pusher is a Propagator that can state how it raises a bound. Bounds that creep round a
// cycle of pushers are then moved at once.
type Pusher interface {
	// Push fills in r, which is blank, with a rule for x whose conditions hold in s, and
	// that it enforces on lower bounds. It reads no scratch space. It may return false.
	Push(s *trail.Store, x trail.Var, r *Rule) bool
}

// A Rule bounds a variable x from below wherever its conditions hold. With options, x is at
// least the least of them. Without, Coeff * x is at least the sum of Terms and Constant.
type Rule struct {
	Conditions []trail.Atom
	Options    []Option
	Coeff      int64
	Terms      []Term
	Constant   int64
}

// A Term is a positive multiple of a variable. The sign is in the variable.
type Term struct {
	Coeff int64
	Var   trail.Var
}

// An Option is a variable plus an offset.
type Option struct {
	Var    trail.Var
	Offset int64
}

// Clear makes r blank, and keeps its memory.
func (r *Rule) Clear() {
	*r = Rule{Conditions: r.Conditions[:0], Options: r.Options[:0], Coeff: 1, Terms: r.Terms[:0]}
}

// When adds a condition.
func (r *Rule) When(a trail.Atom) { r.Conditions = append(r.Conditions, a) }

// Follow adds y and an offset to the sum, and returns true.
func (r *Rule) Follow(y trail.Var, offset int64) bool {
	r.Terms = append(r.Terms, Term{Coeff: 1, Var: y})
	r.Constant += offset
	return true
}

// FollowEqual states what a = b + offset says of x, if that is either side or its negation.
func (r *Rule) FollowEqual(x, a, b trail.Var, offset int64) bool {
	switch x {
	case a:
		return r.Follow(b, offset)
	case a.Neg():
		return r.Follow(b.Neg(), -offset)
	case b:
		return r.Follow(a, -offset)
	case b.Neg():
		return r.Follow(a.Neg(), offset)
	default:
		return false
	}
}
