package relax

import (
	"github.com/psolve/psolve/internal/num"
	"github.com/psolve/psolve/propagators/internal/ilp"
	"github.com/psolve/psolve/trail"
)

// An expr is a linear expression on its way to being a row. One that overflows, takes too long,
// or needs a column that it cannot have, is lost, and makes no row.
type expr struct {
	*builder
	terms    []ilp.Term // a column may come twice
	constant int64
	lost     bool
}

func (b *builder) expr() *expr { return &expr{builder: b} }

func (e *expr) checked(v int64) int64 {
	if !num.Finite(v) {
		e.lost = true
		return 0
	}
	return v
}

func (e *expr) times(a, b int64) int64 { return e.checked(num.Mul(e.checked(a), e.checked(b))) }

func (e *expr) addConstant(coeff, v int64) {
	e.constant = e.checked(num.Add(e.constant, e.times(coeff, v)))
}

func (e *expr) addColumn(coeff int64, column int32, ok bool) {
	e.terms = append(e.terms, ilp.Term{Column: column, Coeff: e.checked(coeff)})
	e.lost = e.lost || !ok
}

// spend charges steps to the fact at hand, and loses e if that has had its share.
func (e *expr) spend(steps int) {
	e.steps -= steps
	e.lost = e.lost || e.steps < 0
}

func (e *expr) addVar(coeff int64, x trail.Var) {
	if x.Negated() {
		coeff = -coeff
		x = x.Neg()
	}
	e.spend(1)
	if e.root.Fixed(x) || coeff == 0 || e.lost {
		e.addConstant(coeff, e.root.Min(x))
		return
	}
	switch d := e.definitions[x].(type) {
	case affine:
		e.addConstant(coeff, d.offset)
		e.addVar(e.times(coeff, d.scale), d.x)
	case total:
		e.addConstant(coeff, d.constant)
		for _, t := range d.terms {
			e.addVar(e.times(coeff, t.Coeff), t.Var)
		}
	case *Lookup:
		e.addFunction(coeff, d.Index.Var, d.at)
	default:
		e.addPlainVar(coeff, x)
	}
}

func (e *expr) addPlainVar(coeff int64, x trail.Var) {
	if e.encoded[x] || e.root.Size(x) == 2 {
		e.addFunction(coeff, x, func(v int64) int64 { return v })
		return
	}
	e.addConstant(coeff, e.root.Min(x))
	column, ok := e.variableColumn(x)
	e.addColumn(coeff, column, ok)
}

// addFunction adds a multiple of f(x), value by value. It counts from the least result, which
// then needs no term.
func (e *expr) addFunction(coeff int64, x trail.Var, f func(int64) int64) {
	if e.lost || e.root.Size(x) > maxValues {
		e.lost = true
		return
	}
	least := int64(num.Inf)
	for v := range e.root.Values(x) {
		least = min(least, f(v))
	}
	e.addConstant(coeff, least)
	for v := range e.root.Values(x) {
		e.addAtom(e.times(coeff, num.Sub(f(v), least)), trail.Eq(x, v))
	}
}

// addAtom adds coeff where a holds.
func (e *expr) addAtom(coeff int64, a trail.Atom) {
	e.spend(1)
	if coeff == 0 || e.lost {
		return
	}
	a = e.resolve(a)
	x := a.Var.Abs()
	switch l, isLookup := e.definitions[x].(*Lookup); {
	case e.root.False(a):
	case e.root.True(a):
		e.addConstant(coeff, 1)
	case a.Relation == trail.Unequal, a.Var.Negated():
		e.addConstant(coeff, 1)
		e.addAtom(-coeff, a.Not())
	case isLookup:
		e.addFunction(coeff, l.Index.Var, func(v int64) int64 { return num.Bit(holds(a, l.at(v))) })
	case e.root.Size(x) == 2 && holds(a, e.root.Max(x)):
		e.addIndicator(coeff, trail.Ge(x, e.root.Max(x)))
	case e.root.Size(x) == 2:
		e.addAtom(coeff, trail.Le(x, e.root.Min(x)))
	case e.encoded[x] && a.Relation == trail.AtLeast:
		e.addValuesFrom(coeff, x, a.Value)
	default:
		e.addIndicator(coeff, a)
	}
}

// addValuesFrom adds coeff where x is at least v, by whichever side has fewer values.
func (e *expr) addValuesFrom(coeff int64, x trail.Var, v int64) {
	e.spend(int(e.root.Size(x)))
	below := int64(0)
	for w := range e.root.Values(x) {
		below += num.Bit(w < v)
	}
	fromBelow := 2*below < e.root.Size(x)
	if fromBelow {
		e.addConstant(coeff, 1)
		coeff = -coeff
	}
	for w := range e.root.Values(x) {
		if w < v == fromBelow {
			e.addIndicator(coeff, trail.Eq(x, w))
		}
	}
}

func (e *expr) addIndicator(coeff int64, a trail.Atom) {
	column, ok := e.indicator(a)
	e.addColumn(coeff, column, ok)
	if e.encoded[a.Var] { // The row that makes it one of the values comes with the first.
		e.indicator(trail.Eq(a.Var, e.root.Min(a.Var)))
	}
}

// merged returns one term for each column, unless e is lost.
func (e *expr) merged() (_ []ilp.Term, ok bool) {
	if e.lost {
		return nil, false
	}
	e.sum.Reset(len(e.Columns))
	for _, t := range e.terms {
		e.sum.AddTerm(t.Column, t.Coeff)
	}
	return e.sum.AppendTerms(e.terms[:0]), e.sum.Exact()
}

func (e *expr) atMost(bound int64) { e.require(bound, false) }

func (e *expr) equals(bound int64) { e.require(bound, true) }

func (e *expr) require(bound int64, equal bool) {
	bound = e.checked(num.Sub(e.checked(bound), e.constant))
	terms, ok := e.merged()
	if !ok {
		return
	}
	if r := e.Tightest(terms, bound, equal); r != nil && e.builder.terms < termBudget {
		e.Rows = append(e.Rows, r)
		e.builder.terms += len(r.Terms)
	}
}
