package translate

import (
	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/model"
	"github.com/psolve/psolve/propagators/internal/arith"
	"github.com/psolve/psolve/propagators/internal/shape"
	"github.com/psolve/psolve/trail"
)

// require makes the truth of e equal to want wherever guard holds.
func (t *Translator) require(guard trail.Atom, e model.Expr, want bool) {
	switch op, args := e.Op(), e.Args(); {
	case op == model.OpNot:
		t.require(guard, args[0], !want)
	case op == model.OpAnd && want, op == model.OpOr && !want:
		for _, arg := range args {
			t.require(guard, arg, want)
		}
	case op == model.OpAnd, op == model.OpOr:
		t.requireAny(guard, args, want)
	case op == model.OpXor && t.enc.True(guard):
		t.requireParity(args, want)
	case shape.IsComparison(op), op == model.OpIn:
		t.requireTest(guard, e, want)
	default:
		t.enc.Clause(guard.Not(), core.Signed(t.atom(e), want))
	}
}

// requireAny makes the truth of one of conds equal to want wherever guard holds.
// An atom that implies a compound condition becomes its guard.
func (t *Translator) requireAny(guard trail.Atom, conds []model.Expr, want bool) {
	if len(conds) == 2 && t.enc.True(guard) && shape.IsAtomic(conds[0]) != shape.IsAtomic(conds[1]) {
		atomic, compound := conds[0], conds[1]
		if shape.IsAtomic(compound) {
			atomic, compound = compound, atomic
		}
		t.require(t.enc.Watchable(core.Signed(t.atom(atomic), !want)), compound, want)
		return
	}
	t.enc.Clause(append(t.atoms(conds, want), guard.Not())...)
}

func (t *Translator) requireParity(conds []model.Expr, odd bool) {
	if len(conds) != 2 {
		arith.Parity(t.enc.Builder, t.atoms(conds, true), odd)
		return
	}
	first, second := conds[0], conds[1]
	if shape.IsAtomic(second) {
		first, second = second, first
	}
	t.define(t.enc.Watchable(core.Signed(t.atom(first), !odd)), second)
}

// requireTest is require for a comparison or a membership.
func (t *Translator) requireTest(guard trail.Atom, e model.Expr, want bool) {
	if want && t.enc.True(guard) {
		t.RequireDefined(e.Args()...)
		posted := t.limitCount(e) || t.equate(e)
		if posted {
			return
		}
	} else if conditions := t.definedness(nil, e.Args()...); len(conditions) > 0 {
		t.enc.Clause(guard.Not(), core.Signed(t.atom(e), want))
		return
	}
	switch {
	case e.Op() == model.OpIn && want:
		t.enc.RestrictIf(guard, t.Variable(e.Args()[0]), e.Set())
	case e.Op() == model.OpIn:
		t.enc.RestrictIf(guard, t.Variable(e.Args()[0]), e.Set().Complement())
	case want:
		t.enc.Linear.Require(guard, t.Comparison(e))
	default:
		t.enc.Linear.Require(guard, t.enc.Linear.Negation(t.Comparison(e)))
	}
}

// equate posts e without a hidden variable, if it equates a variable or a constant
// with something that is not linear.
func (t *Translator) equate(e model.Expr) bool {
	if e.Op() != model.OpEq {
		return false
	}
	leaf, other := e.Args()[0], e.Args()[1]
	if !isLeaf(leaf) {
		leaf, other = other, leaf
	}
	if !isLeaf(leaf) || !shape.IsFunction(other) && !other.Op().IsCondition() {
		return false
	}
	z := t.Variable(leaf)
	if other.Op().IsCondition() {
		t.enc.Restrict(z, model.Interval(0, 1))
		t.define(trail.Ge(z, 1), other)
		return true
	}
	t.function(other, func(model.Domain) trail.Var { return z })
	return true
}

func isLeaf(e model.Expr) bool { return e.Op() == model.OpVar || e.Op() == model.OpConst }

// limitCount posts a comparison without a hidden variable, if it bounds the number of
// some constant values by a constant.
func (t *Translator) limitCount(e model.Expr) bool {
	if !shape.IsComparison(e.Op()) || e.Op() == model.OpNe {
		return false
	}
	number, limit := e.Args()[0], e.Args()[1]
	swapped := number.Op() == model.OpConst
	if swapped {
		number, limit = limit, number
	}
	if limit.Op() != model.OpConst || number.Op() != model.OpCount && number.Op() != model.OpAmong {
		return false
	}
	vars := t.variables(number.Args())
	allowed := shape.ComparedTo(e.Op(), limit.Constant(), swapped)
	switch {
	case number.Op() == model.OpAmong:
		t.enc.Functions.LimitAmong(vars, number.Set(), allowed)
	case t.enc.Fixed(vars[0]):
		t.enc.Functions.LimitAmong(vars[1:], t.enc.Domain(vars[0]), allowed)
	default:
		return false
	}
	return true
}
