package presolve

import (
	"cmp"
	"slices"

	"github.com/psolve/psolve/internal/num"
	"github.com/psolve/psolve/model"
)

// This file solves the equations over all the integers, by Euclid's algorithm on their
// coefficients. That refutes those that cannot all be divided out, such as x mod 4 = 1
// with x mod 6 = 2, and tells each variable's remainder by some modulus.

const (
	maxCongruenceTerms = 16
	// maxSearchable is the size of domain up to which the search soon finds the same.
	maxSearchable = 256
)

// equations returns forms of at most so many terms that must be 0. Variables beyond
// those of the model stand for the quotients behind remainders.
func (p *presolver) equations(longest int) (forms []form) {
	next := variable(len(p.vars))
	fresh := func() variable {
		next++
		return next
	}
	for _, c := range p.live() {
		e, isExpr := c.general.(model.Expr)
		switch {
		case c.equation() && len(c.terms) <= longest:
			forms = append(forms, form{terms: c.terms, constant: -c.lo})
		case isExpr && e.Op() == model.OpEq:
			var f form
			if p.gather(&f, 1, e.Args()[0], fresh) && p.gather(&f, -1, e.Args()[1], fresh) && f.merge() && len(f.terms) <= longest {
				forms = append(forms, f)
			}
		}
	}
	return forms
}

// A lattice is the integer solutions of some equations. Each variable is free, or else
// defined by a form in later ones.
type lattice struct {
	*presolver
	definitions map[variable]form
	last        variable // those after it are unused
}

func (p *presolver) solveCongruences() {
	wide := func(t term) bool { return int(t.x) < len(p.vars) && p.vars[t.x].domain.Size() > maxSearchable }
	scaled := func(t term) bool { return num.Abs(t.coeff) > 1 }
	equations := slices.DeleteFunc(p.equations(maxCongruenceTerms), func(f form) bool { return !slices.ContainsFunc(f.terms, wide) })
	if !slices.ContainsFunc(equations, func(f form) bool { return slices.ContainsFunc(f.terms, scaled) }) {
		return
	}
	l := lattice{presolver: p, definitions: map[variable]form{}, last: variable(len(p.vars))}
	for _, f := range equations {
		l.last = max(l.last, f.terms[len(f.terms)-1].x)
	}
	limit := p.allowance()
	for i := 0; i < len(equations) && p.work < limit; i++ {
		l.require(equations[i])
	}
	for x := variable(0); int(x) < len(p.vars) && p.work < limit; x++ {
		if _, ok := l.definitions[x]; ok {
			l.narrow(x)
		}
	}
}

// expand returns f in free variables, unless its numbers or its length grow too large.
func (l *lattice) expand(f form) (_ form, ok bool) {
	sum := form{constant: f.constant}
	for _, t := range f.terms {
		definition, isDefined := l.definitions[t.x]
		if !isDefined {
			sum.terms = append(sum.terms, t)
			continue
		}
		l.spend(16 + 4*len(definition.terms))
		definition, ok = l.expand(definition)
		if !ok || !sum.addConstant(t.coeff, definition.constant) {
			return form{}, false
		}
		l.definitions[t.x] = definition
		for _, u := range definition.terms {
			sum.terms = append(sum.terms, term{u.x, num.Mul(t.coeff, u.coeff)})
			if !num.Finite(num.Mul(t.coeff, u.coeff)) {
				return form{}, false
			}
		}
	}
	return sum, sum.merge() && len(sum.terms) <= 4*maxCongruenceTerms
}

// require adds that f is 0, if it can.
func (l *lattice) require(f form) {
	f, ok := l.expand(f)
	for ok {
		r := row{terms: f.terms, lo: -f.constant, hi: -f.constant}
		if !r.divide() || len(r.terms) == 0 && r.lo != 0 {
			l.note("divisibility")
			panic(refuted)
		}
		if len(r.terms) == 0 {
			return
		}
		pivot := slices.MinFunc(r.terms, func(a, b term) int { return cmp.Compare(num.Abs(a.coeff), num.Abs(b.coeff)) })
		others, _ := r.without(pivot.x)
		definition := form{constant: r.lo / pivot.coeff}
		for _, t := range others {
			definition.terms = append(definition.terms, term{t.x, -t.coeff / pivot.coeff})
		}
		if num.Abs(pivot.coeff) == 1 {
			l.definitions[pivot.x] = definition
			return
		}
		// A change of variable, which leaves the other coefficients as their remainders by the pivot.
		l.last++
		definition.terms = append(definition.terms, term{l.last, 1})
		l.definitions[pivot.x] = definition
		f, ok = l.expand(form{terms: r.terms, constant: -r.lo})
	}
}

// narrow moves the bounds of x to values that have its remainder.
func (l *lattice) narrow(x variable) {
	f, ok := l.expand(form{terms: []term{{x, 1}}})
	modulus := int64(0)
	for _, t := range f.terms {
		modulus = num.GCD(modulus, t.coeff)
	}
	if !ok || modulus == 1 {
		return
	}
	v := &l.vars[x]
	lo, hi := f.constant, f.constant
	if modulus > 0 {
		lo = num.Add(v.lo, remainder(f.constant%modulus-v.lo%modulus, modulus))
		hi = num.Sub(v.hi, remainder(v.hi%modulus-f.constant%modulus, modulus))
	}
	if lo != v.lo || hi != v.hi {
		l.note("divisibility")
		l.restrict(x, model.Interval(lo, hi))
	}
}

// remainder returns that of a by a positive modulus, from 0 up.
func remainder(a, modulus int64) int64 { return (a%modulus + modulus) % modulus }
