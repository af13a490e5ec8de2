package schedule

import "github.com/psolve/psolve/trail"

// A refutation builds a reason out of bounds that cannot all hold. To explain a
// bound it assumes the opposite, which it never cites. So one argument serves
// whichever variable was changed, in however many roles it appears.
type refutation struct {
	reason  *trail.Reason
	assumed trail.Atom
}

// refute starts the explanation of the bound a.
func refute(r *trail.Reason, a trail.Atom) refutation { return refutation{r, a.Not()} }

// failure starts an explanation that assumes nothing.
func failure(r *trail.Reason) refutation { return refutation{r, trail.Atom{Var: -1}} }

func (f refutation) min(x trail.Var) int64 {
	if x == f.assumed.Var {
		return f.assumed.Value
	}
	return f.reason.Min(x)
}

func (f refutation) max(x trail.Var) int64 { return -f.min(x.Neg()) }

// given returns the lower bound of x that needs no citing.
func (f refutation) given(x trail.Var) int64 {
	if x == f.assumed.Var {
		return f.assumed.Value
	}
	return f.reason.Root().Min(x)
}

// atLeast cites x ≥ v, unless that is given.
func (f refutation) atLeast(x trail.Var, v int64) {
	if v > f.given(x) {
		f.reason.Add(trail.Ge(x, v))
	}
}

func (f refutation) atMost(x trail.Var, v int64) { f.atLeast(x.Neg(), -v) }

// place cites the earliest and latest start of t, and its least length.
func (f refutation) place(t Task, earliest, latest, length int64) {
	f.atLeast(t.Start, earliest)
	f.atMost(t.Start, latest)
	f.atLeast(t.Length, length)
}

// overrun cites that there is no room for a succession, and reports whether that is so.
// The time to spare goes to leaving out bounds, and is then shared by the rest.
func (f refutation) overrun(way Succession) bool {
	vars := [...]trail.Var{way.First.Length, way.First.Start, way.Second.Start.Neg()}
	bounds := [...]int64{f.min(vars[0]), f.min(vars[1]), f.min(vars[2])}
	spare, cited := bounds[0]+bounds[1]+bounds[2]+way.Gap-1, 0
	if spare < 0 {
		return false
	}
	for i, x := range vars {
		if gain := bounds[i] - f.given(x); gain <= spare {
			spare -= gain
		} else {
			vars[cited], bounds[cited] = x, bounds[i]
			cited++
		}
	}
	for i, x := range vars[:cited] {
		portion := spare / int64(cited-i)
		f.reason.Add(trail.Ge(x, bounds[i]-portion))
		spare -= portion
	}
	return true
}

// A share is the least that a demand takes of its resource, as a candidate for a reason.
type share struct {
	*Demand
	length, height int64
	key            int64 // the highest is cited first
}
