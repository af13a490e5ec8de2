package linear

import (
	"encoding/binary"
	"fmt"
	"slices"

	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/model"
	"github.com/psolve/psolve/trail"
)

// This file is the reformulations of "Strong Bounds Consistencies and Their
// Application to Linear Constraints". A hidden variable Y stands for a sum that
// constraints share, and each of them is posted once more with Y in place of that
// sum. The originals stay, so interval projection prunes at least what it did.

// reformulationBudget caps the shared variables and the terms of the copies together.
const reformulationBudget = 1 << 22

// PostRBC2Y gives every two constraints that overlap a variable of their own.
func PostRBC2Y(b *core.Builder, constraints []Constraint) error {
	constraints = postUnshareable(b, constraints)
	budget := int64(reformulationBudget)
	var found []overlap
	for o := range overlaps(b, constraints, &budget) {
		found = append(found, o)
		budget -= int64(len(constraints[o.first].Terms) + len(constraints[o.second].Terms))
	}
	if budget < 0 {
		return tooManyOverlaps("rbc2y")
	}
	for _, c := range constraints {
		Post(b, b.Always(), c)
	}
	for _, o := range found {
		y := defineSum(b, o.terms)
		Post(b, b.Always(), constraints[o.first].substitute(o.terms, o.inFirst, y))
		Post(b, b.Always(), constraints[o.second].substitute(o.terms, o.inSecond, y))
	}
	return nil
}

// PostRBCAllY gives one variable to each sum that two or more constraints have in
// common, and uses it in every constraint that holds that sum.
func PostRBCAllY(b *core.Builder, constraints []Constraint) error {
	constraints = postUnshareable(b, constraints)
	all, uses, ok := commonSums(b, constraints)
	if !ok {
		return tooManyOverlaps("rbcally")
	}
	ys := make([]trail.Var, len(all))
	for i, c := range all {
		if i < len(constraints) {
			Post(b, b.Always(), c)
		} else {
			ys[i] = defineSum(b, c.Terms)
		}
	}
	for _, o := range uses {
		// The overlap is the whole of the common sum, perhaps negated.
		Post(b, b.Always(), all[o.first].substitute(o.terms, o.inFirst*o.inSecond, ys[o.second]))
	}
	return nil
}

// commonSums returns constraints followed by all their intersections, and each
// overlap of a constraint with the whole of such a sum. Each round finds the sums
// that one more constraint shares.
func commonSums(b *core.Builder, constraints []Constraint) (all []Constraint, uses []overlap, ok bool) {
	all = slices.Clone(constraints)
	known, key := map[string]bool{}, []byte(nil)
	for before := -1; before != len(all); {
		before, uses = len(all), uses[:0]
		budget := int64(reformulationBudget)
		for o := range overlapsWithFirst(b, all[:before:before], len(constraints), &budget) {
			if o.second >= len(constraints) && len(o.terms) == len(all[o.second].Terms) {
				uses = append(uses, o)
				budget -= int64(len(all[o.first].Terms))
			}
			if o.terms[0].Var.Negated() {
				o.terms = negate(o.terms)
			}
			if key = appendTerms(key[:0], o.terms); !known[string(key)] {
				known[string(key)], all = true, append(all, Constraint{Terms: o.terms})
			}
		}
		if budget < 0 {
			return nil, nil, false
		}
	}
	return all, uses, true
}

func appendTerms(key []byte, terms []Term) []byte {
	for _, t := range terms {
		key = binary.AppendVarint(binary.AppendVarint(key, t.Coeff), int64(t.Var))
	}
	return key
}

func tooManyOverlaps(algorithm string) error {
	return fmt.Errorf("%s would outgrow memory on this model, since it copies constraints for every sum they share: use rbc2wa instead", algorithm)
}

// defineSum returns a new variable that equals the sum of terms.
func defineSum(b *core.Builder, terms []Term) trail.Var {
	var lo, hi int64
	for _, t := range terms {
		lo, hi = lo+t.Coeff*b.Min(t.Var), hi+t.Coeff*b.Max(t.Var)
	}
	y := b.NewVar(model.Interval(lo, hi))
	Post(b, b.Always(), Constraint{append(slices.Clip(terms), Term{1, y.Neg()}), Equal, 0})
	return y
}

// substitute returns c with the given multiple of y in place of the shared variables.
func (c Constraint) substitute(shared []Term, multiple int64, y trail.Var) Constraint {
	c.Terms = slices.DeleteFunc(slices.Clone(c.Terms), func(t Term) bool { return mentions(shared, t.Var) })
	if multiple < 0 {
		multiple, y = -multiple, y.Neg()
	}
	c.Terms = append(c.Terms, Term{multiple, y})
	return c
}
