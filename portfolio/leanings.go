package portfolio

import (
	"cmp"

	"github.com/psolve/psolve/model"
)

// maxLeaningDepth is how many linear equations deep the objective is followed.
const maxLeaningDepth = 3

// leanings returns, by variable, 1 if larger values tend to improve the objective, -1
// if smaller ones do, and otherwise 0.
func leanings(m *model.Model) []int8 {
	leaning := make([]int8, m.NumVars())
	objective, sense := m.Objective()
	direction := int8(-1)
	if sense == model.Maximize {
		direction = 1
	}
	eachTerm(objective, direction, func(i int, sign int8) { leaning[i] = sign })
	for range maxLeaningDepth {
		for _, c := range m.Constraints() {
			if e, ok := c.(model.Expr); ok && e.Op() == model.OpEq && comparesSums(e) {
				follow(e, leaning)
			}
		}
	}
	return leaning
}

// follow passes a leaning through an equation, if just one of its variables has one.
func follow(equation model.Expr, leaning []int8) {
	terms := func(visit func(i int, sign int8)) {
		eachTerm(equation.Args()[0], 1, visit)
		eachTerm(equation.Args()[1], -1, visit)
	}
	var known int
	var push int8
	terms(func(i int, sign int8) {
		if leaning[i] != 0 {
			known++
			push = -leaning[i] * sign
		}
	})
	if known == 1 {
		terms(func(i int, sign int8) { leaning[i] = cmp.Or(leaning[i], push*sign) })
	}
}

// eachTerm visits the variables in which e is plainly monotone, with the direction in
// which each moves e the given way.
func eachTerm(e model.Expr, sign int8, visit func(i int, sign int8)) {
	switch e.Op() {
	case model.OpVar:
		visit(e.Index(), sign)
	case model.OpSum:
		for k, arg := range e.Args() {
			eachTerm(arg, sign*int8(cmp.Compare(e.Coeff(k), 0)), visit)
		}
	case model.OpMin, model.OpMax:
		for _, arg := range e.Args() {
			eachTerm(arg, sign, visit)
		}
	}
}
