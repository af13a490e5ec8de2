package shape

import "github.com/psolve/psolve/model"

// Membership returns the values for which e holds, if it just compares its one
// variable with a constant or a set.
func Membership(e model.Expr) (allowed model.Domain, ok bool) {
	args := e.Args()
	switch op := e.Op(); {
	case op == model.OpNot:
		allowed, ok = Membership(args[0])
		return allowed.Complement(), ok
	case op == model.OpIn:
		return e.Set(), args[0].Op() == model.OpVar
	case !IsComparison(op):
	case args[0].Op() == model.OpVar && args[1].Op() == model.OpConst:
		return ComparedTo(op, args[1].Constant(), false), true
	case args[0].Op() == model.OpConst && args[1].Op() == model.OpVar:
		return ComparedTo(op, args[0].Constant(), true), true
	}
	return model.Domain{}, false
}

// ComparedTo returns the values x for which x op v holds or, if swapped, v op x.
func ComparedTo(op model.Op, v int64, swapped bool) model.Domain {
	var step int64
	if op == model.OpLt || op == model.OpGt {
		step = 1
	}
	switch {
	case op == model.OpEq:
		return model.Values(v)
	case op == model.OpNe:
		return model.Values(v).Complement()
	case swapped == (op == model.OpLe || op == model.OpLt):
		return model.Interval(v+step, model.MaxValue)
	default:
		return model.Interval(model.MinValue, v-step)
	}
}
