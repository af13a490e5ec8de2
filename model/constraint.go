package model

import (
	"fmt"
	"slices"
)

// A Constraint restricts the values of variables. It is an [Expr], which must
// hold, or one of the global constraints of this package. A global constraint
// does not hold where one of its operands is undefined.
//
// The slices in a global constraint must not change once it is in a model.
type Constraint interface {
	// operands returns every expression in the constraint, in lists.
	operands() [][]Expr
	// holds is the definition of the constraint.
	holds(values []int64) bool
	// validate checks the shape of the constraint, but not its operands.
	validate() error
}

// Holds reports whether c holds where variable i is values[i].
func Holds(c Constraint, values []int64) bool { return c.holds(values) }

// Scope returns the indexes of the variables in c, ascending and each once.
func Scope(c Constraint) []int {
	scope := make([]int, 0, 32)
	for _, list := range c.operands() {
		scope = appendVars(scope, list)
	}
	slices.Sort(scope)
	return slices.Clone(slices.Compact(scope))
}

func appendVars(scope []int, exprs []Expr) []int {
	for _, e := range exprs {
		if e.Op() == OpVar {
			scope = append(scope, e.Index())
		} else {
			scope = appendVars(scope, e.Args())
		}
	}
	return scope
}

// evalLists evaluates the operands of c, list by list; ok is as for Eval.
func evalLists(c Constraint, values []int64) (lists [][]int64, ok bool) {
	for _, exprs := range c.operands() {
		list, ok := evalAll(exprs, values)
		if !ok {
			return nil, false
		}
		lists = append(lists, list)
	}
	return lists, true
}

func sameLength(what string, lengths ...int) error {
	if slices.Min(lengths) != slices.Max(lengths) {
		return fmt.Errorf("the lists of %s have different lengths: %v", what, lengths)
	}
	return nil
}
