package model

import (
	"errors"
	"slices"
)

// Custom is the constraint that Accepts returns true for the values of Terms.
//
// Accepts must depend on nothing but those values, expect any that the declared domains
// allow, and not keep the slice. Many goroutines call it at once.
//
// If the variables have at most 65,536 assignments, the solver tries them all beforehand
// and propagates as for a [Table]. Otherwise it prunes only when one variable is left.
type Custom struct {
	Terms   []Expr
	Accepts func(values []int64) bool
}

// Predicate returns the constraint that accepts returns true for the values of terms.
func Predicate(accepts func(values []int64) bool, terms ...Expr) Custom {
	return Custom{slices.Clone(terms), accepts}
}

func (c Custom) operands() [][]Expr { return [][]Expr{c.Terms} }

func (c Custom) validate() error {
	if c.Accepts == nil {
		return errors.New("the predicate is nil")
	}
	return nil
}

func (c Custom) holds(values []int64) bool {
	tuple, ok := evalAll(c.Terms, values)
	return ok && c.Accepts(tuple)
}
