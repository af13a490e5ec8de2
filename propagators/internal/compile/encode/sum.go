package encode

import (
	"cmp"
	"slices"

	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/internal/num"
	"github.com/psolve/psolve/model"
	"github.com/psolve/psolve/propagators/internal/compile/memokey"
	"github.com/psolve/psolve/propagators/internal/linear"
	"github.com/psolve/psolve/trail"
)

// A Sum is a linear expression. Until it is normalised, a variable may occur in
// several terms, and a coefficient may have either sign.
type Sum struct {
	enc      *Encoder
	terms    []linear.Term
	constant int64
}

// NewSum returns a sum with no terms yet.
func (enc *Encoder) NewSum(constant int64) Sum { return Sum{enc: enc, constant: constant} }

// difference returns x - y.
func (enc *Encoder) difference(x, y trail.Var) Sum {
	s := enc.NewSum(0)
	s.AddVar(1, x)
	s.AddVar(-1, y)
	return s
}

// AddConstant adds coeff times v.
func (s *Sum) AddConstant(coeff, v int64) {
	product := s.enc.Checked(num.Mul(coeff, v))
	s.constant = s.enc.Checked(num.Add(s.constant, product))
}

// AddVar adds coeff times x.
func (s *Sum) AddVar(coeff int64, x trail.Var) {
	product := num.Mul(coeff, s.enc.Min(x))
	if s.enc.Fixed(x) && num.Finite(product) && num.Finite(num.Add(s.constant, product)) {
		s.constant += product
		return
	}
	s.terms = append(s.terms, linear.Term{Coeff: coeff, Var: x})
}

// AddAtom adds coeff where a holds.
func (s *Sum) AddAtom(coeff int64, a trail.Atom) {
	a = s.enc.Canonical(a)
	if a.Relation == trail.AtLeast && s.enc.Min(a.Var) == a.Value-1 && s.enc.Max(a.Var) == a.Value {
		s.AddConstant(-coeff, a.Value-1)
		s.AddVar(coeff, a.Var)
		return
	}
	s.AddVar(coeff, s.enc.Indicator(a))
}

// Normalise leaves one term for each variable, in order, with a positive coefficient.
func (s *Sum) Normalise() {
	for i, t := range s.terms {
		if t.Var.Negated() {
			s.terms[i] = mirrored(t)
		}
	}
	core.Sort(s.enc.Builder, s.terms, func(a, b linear.Term) int { return cmp.Compare(a.Var, b.Var) })
	merged := s.terms[:0]
	for rest := s.terms; len(rest) > 0; {
		t := rest[0]
		rest = rest[1:]
		for len(rest) > 0 && rest[0].Var == t.Var {
			t.Coeff = s.enc.Checked(num.Add(t.Coeff, rest[0].Coeff))
			rest = rest[1:]
		}
		if t.Coeff < 0 {
			t = mirrored(t)
		}
		if t.Coeff != 0 {
			merged = append(merged, t)
		}
	}
	s.terms = merged
}

// mirrored returns the same term, on the negation of its variable.
func mirrored(t linear.Term) linear.Term { return linear.Term{Coeff: -t.Coeff, Var: t.Var.Neg()} }

// Compare returns the constraint that s is in the given relation to 0, with coprime
// coefficients. That takes over the terms, so s is of no further use.
func (s *Sum) Compare(relation linear.Relation) linear.Constraint {
	s.Normalise()
	k := linear.Constraint{Terms: s.terms, Relation: relation, Bound: -s.constant}
	gcd := int64(0)
	for _, t := range k.Terms {
		gcd = num.GCD(gcd, t.Coeff)
	}
	if gcd <= 1 {
		return k
	}
	if relation != linear.AtMost && k.Bound%gcd != 0 {
		return linear.Constraint{Relation: relation, Bound: 1}
	}
	for i := range k.Terms {
		k.Terms[i].Coeff /= gcd
	}
	k.Bound = num.FloorDiv(k.Bound, gcd)
	return k
}

// AsShifted returns s, which is normalised, as a variable plus an offset, if it is one.
func (s *Sum) AsShifted() (x trail.Var, offset int64, ok bool) {
	if len(s.terms) != 1 || s.terms[0].Coeff != 1 {
		return 0, 0, false
	}
	return s.terms[0].Var, s.constant, true
}

func (s *Sum) key() []byte {
	return memokey.Linear(linear.Constraint{Terms: s.terms, Bound: s.constant})
}

// equation returns the constraint that s equals z, and leaves s as it is.
func (s *Sum) equation(z trail.Var) linear.Constraint {
	excess := s.enc.NewSum(s.constant)
	excess.terms = slices.Concat(s.terms, []linear.Term{{Coeff: -1, Var: z}})
	return excess.Compare(linear.Equal)
}

// image returns a domain that has every value of s, which is normalised and has a term.
func (s *Sum) image() model.Domain {
	least := s.enc.NewSum(s.constant)
	most := s.enc.NewSum(s.constant)
	for _, t := range s.terms {
		least.AddConstant(t.Coeff, s.enc.Min(t.Var))
		most.AddConstant(t.Coeff, s.enc.Max(t.Var))
	}
	t := s.terms[0]
	switch {
	case s.enc.Overflowed():
		return model.Values(0)
	case len(s.terms) > 1 || s.enc.Size(t.Var) > core.MaxHoles:
		return model.Interval(least.constant, most.constant)
	}
	values := slices.Collect(s.enc.Domain(t.Var).All())
	for i, v := range values {
		values[i] = t.Coeff*v + s.constant
	}
	return model.Values(values...)
}
