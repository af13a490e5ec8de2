// Package shape recognises the forms of expression that the compiler and its rewrites
// treat specially.
package shape

import (
	"slices"

	"github.com/psolve/psolve/internal/num"
	"github.com/psolve/psolve/model"
)

// IsComparison reports whether op is one of the six comparisons.
func IsComparison(op model.Op) bool { return model.OpEq <= op && op <= model.OpGt }

// IsAtomic reports whether e is an atom as it stands, with no hidden variable.
func IsAtomic(e model.Expr) bool {
	switch op, args := e.Op(), e.Args(); {
	case op == model.OpNot:
		return IsAtomic(args[0])
	case IsComparison(op):
		return len(args[0].Args())+len(args[1].Args()) == 0 && (args[0].Op() == model.OpConst || args[1].Op() == model.OpConst)
	default:
		return op == model.OpVar || op == model.OpConst
	}
}

// IsLinear reports whether exprs are all weighted sums of variables and constants.
func IsLinear(exprs ...model.Expr) bool {
	for _, e := range exprs {
		switch args := e.Args(); e.Op() {
		case model.OpConst, model.OpVar:
		case model.OpSum:
			if !IsLinear(args...) {
				return false
			}
		case model.OpMul:
			if args[0].Op() != model.OpConst && args[1].Op() != model.OpConst || !IsLinear(args...) {
				return false
			}
		default:
			return false
		}
	}
	return true
}

// IsFunction reports whether e is an integer operation that is not linear.
func IsFunction(e model.Expr) bool {
	switch op, args := e.Op(), e.Args(); op {
	case model.OpConst, model.OpVar, model.OpSum:
		return false
	case model.OpMul:
		return args[0].Op() != model.OpConst && args[1].Op() != model.OpConst
	default:
		return !op.IsCondition()
	}
}

// IsSimple reports whether the dedicated propagators for e are about as strong as
// arc consistency: it is a lookup, a clamp, linear, or logic over conditions on single variables.
func IsSimple(e model.Expr) bool {
	_, _, isLookup := AsLookup(e)
	return isLookup || isClamp(e) || IsComparison(e.Op()) && IsLinear(e.Args()...) || isLogic(e, true)
}

// isClamp reports whether e equates a variable with the extremum of plain operands.
func isClamp(e model.Expr) bool {
	if e.Op() != model.OpEq {
		return false
	}
	result, f := e.Args()[0], e.Args()[1]
	return result.Op() == model.OpVar && (f.Op() == model.OpMin || f.Op() == model.OpMax) && IsLinear(f.Args()...)
}

// isLogic reports whether e is one connective, if top, over tests of single variables.
func isLogic(e model.Expr, top bool) bool {
	if _, ok := Membership(e); ok || e.Op() == model.OpVar || e.Op() == model.OpConst {
		return true
	}
	switch e.Op() {
	case model.OpNot:
		return isLogic(e.Args()[0], top)
	case model.OpAnd, model.OpOr, model.OpXor, model.OpEq, model.OpNe:
		return top && !slices.ContainsFunc(e.Args(), func(arg model.Expr) bool { return !isLogic(arg, false) })
	default:
		return false
	}
}

// AsLookup returns the variable and the table, if e equates a variable with a lookup.
func AsLookup(e model.Expr) (z int, table []int64, ok bool) {
	if e.Op() != model.OpEq {
		return 0, nil, false
	}
	result, lookup := e.Args()[0], e.Args()[1]
	if result.Op() == model.OpLookup {
		result, lookup = lookup, result
	}
	if result.Op() != model.OpVar || lookup.Op() != model.OpLookup || len(lookup.Table()) == 0 {
		return 0, nil, false
	}
	return result.Index(), lookup.Table(), true
}

// FirstVar returns the index of the variable written first in e, or -1.
func FirstVar(e model.Expr) int {
	if e.Op() == model.OpVar {
		return e.Index()
	}
	for _, arg := range e.Args() {
		if i := FirstVar(arg); i >= 0 {
			return i
		}
	}
	return -1
}

// Occurrences returns how many times e names a variable.
func Occurrences(e model.Expr) int {
	n := int(num.Bit(e.Op() == model.OpVar))
	for _, arg := range e.Args() {
		n += Occurrences(arg)
	}
	return n
}
