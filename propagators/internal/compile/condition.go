package compile

import (
	"cmp"
	"slices"

	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/model"
	"github.com/psolve/psolve/propagators/internal/arith"
	"github.com/psolve/psolve/propagators/internal/linear"
	"github.com/psolve/psolve/trail"
)

// require makes the truth of e equal to want wherever guard holds.
func (c *compiler) require(guard trail.Atom, e model.Expr, want bool) {
	switch op, args := e.Op(), e.Args(); {
	case op == model.OpNot:
		c.require(guard, args[0], !want)
	case op == model.OpAnd && want, op == model.OpOr && !want:
		for _, arg := range args {
			c.require(guard, arg, want)
		}
	case op == model.OpAnd, op == model.OpOr:
		c.requireAny(guard, args, want)
	case op == model.OpXor && c.True(guard):
		c.requireParity(args, want)
	case isComparison(op), op == model.OpIn:
		c.requireTest(guard, e, want)
	default:
		c.Clause(guard.Not(), signed(c.atom(e), want))
	}
}

func signed(a trail.Atom, positive bool) trail.Atom {
	if positive {
		return a
	}
	return a.Not()
}

// isAtomic reports whether e is an atom as it stands, with no hidden variable.
func isAtomic(e model.Expr) bool {
	switch op, args := e.Op(), e.Args(); {
	case op == model.OpNot:
		return isAtomic(args[0])
	case isComparison(op):
		return len(args[0].Args())+len(args[1].Args()) == 0 && (args[0].Op() == model.OpConst || args[1].Op() == model.OpConst)
	default:
		return op == model.OpVar || op == model.OpConst
	}
}

// requireAny makes the truth of one of conds equal to want wherever guard holds.
// An atom that implies a compound condition becomes its guard.
func (c *compiler) requireAny(guard trail.Atom, conds []model.Expr, want bool) {
	if len(conds) == 2 && c.True(guard) && isAtomic(conds[0]) != isAtomic(conds[1]) {
		atomic, compound := conds[0], conds[1]
		if isAtomic(compound) {
			atomic, compound = compound, atomic
		}
		c.require(c.watchable(signed(c.atom(atomic), !want)), compound, want)
		return
	}
	c.Clause(append(c.atoms(conds, want), guard.Not())...)
}

// watchable prepares an atom for use as the guard of a propagator.
func (c *compiler) watchable(a trail.Atom) trail.Atom {
	if a = c.Canonical(a); a.Relation == trail.AtLeast || c.WantHoles(a.Var) {
		return a
	}
	return trail.Ge(c.indicator(a), 1)
}

func (c *compiler) requireParity(conds []model.Expr, odd bool) {
	if len(conds) != 2 {
		arith.Parity(c.Builder, c.atoms(conds, true), odd)
		return
	}
	first, second := conds[0], conds[1]
	if isAtomic(second) {
		first, second = second, first
	}
	c.define(c.watchable(signed(c.atom(first), !odd)), second)
}

// requireTest is require for a comparison or a membership.
func (c *compiler) requireTest(guard trail.Atom, e model.Expr, want bool) {
	switch {
	case want && c.True(guard):
		c.requireDefined(e.Args()...)
		if c.limitCount(e) || e.Op() == model.OpEq && c.equate(e.Args()[0], e.Args()[1]) {
			return
		}
	case len(c.definedness(nil, e.Args()...)) > 0:
		c.Clause(guard.Not(), signed(c.atom(e), want))
		return
	}
	switch {
	case e.Op() == model.OpIn && want:
		c.RestrictIf(guard, c.variable(e.Args()[0]), e.Set())
	case e.Op() == model.OpIn:
		c.RestrictIf(guard, c.variable(e.Args()[0]), e.Set().Complement())
	case want:
		c.requireLinear(guard, c.comparison(e))
	default:
		c.requireLinear(guard, c.negation(c.comparison(e)))
	}
}

// equate posts a = b without a hidden variable, if one is a variable or a
// constant and the other is not linear.
func (c *compiler) equate(a, b model.Expr) bool {
	if a.Op() != model.OpVar && a.Op() != model.OpConst {
		a, b = b, a
	}
	if a.Op() != model.OpVar && a.Op() != model.OpConst || !isFunction(b) && !b.Op().IsCondition() {
		return false
	}
	z := c.variable(a)
	if b.Op().IsCondition() {
		c.Restrict(z, model.Interval(0, 1))
		c.define(trail.Ge(z, 1), b)
		return true
	}
	c.function(b, func(model.Domain) trail.Var { return z })
	return true
}

// define makes cond hold exactly where e does.
func (c *compiler) define(cond trail.Atom, e model.Expr) {
	switch op, args := e.Op(), e.Args(); {
	case op == model.OpNot:
		c.define(cond.Not(), args[0])
	case op == model.OpAnd:
		c.defineAll(cond, c.atoms(args, true))
	case op == model.OpOr:
		c.defineAll(cond.Not(), c.atoms(args, false))
	case op == model.OpXor:
		arith.Parity(c.Builder, append(c.atoms(args, true), cond), false)
	case isComparison(op) && len(c.definedness(nil, args...)) == 0:
		c.defineLinear(cond, c.comparison(e))
	default:
		c.defineAll(cond, []trail.Atom{c.atom(e)})
	}
}

// defineAll makes cond hold exactly where all of atoms do.
func (c *compiler) defineAll(cond trail.Atom, atoms []trail.Atom) {
	converse := []trail.Atom{cond}
	for _, a := range atoms {
		c.Clause(cond.Not(), a)
		converse = append(converse, a.Not())
	}
	c.Clause(converse...)
}

// atoms returns the atoms of conds or, unless positive, their negations.
func (c *compiler) atoms(conds []model.Expr, positive bool) []trail.Atom {
	atoms := make([]trail.Atom, len(conds), len(conds)+1)
	for i, e := range conds {
		atoms[i] = signed(c.atom(e), positive)
	}
	return atoms
}

// atom returns an atom that holds exactly where e does.
func (c *compiler) atom(e model.Expr) trail.Atom {
	switch e.Op() {
	case model.OpConst, model.OpVar:
		return c.Canonical(trail.Ne(c.variable(e), 0))
	case model.OpNot:
		return c.atom(e.Args()[0]).Not()
	}
	a, ok := c.atomOf[e]
	if !ok {
		a = c.Canonical(c.newAtom(e))
		c.atomOf[e] = a
	}
	return a
}

func (c *compiler) newAtom(e model.Expr) trail.Atom {
	switch op, args := e.Op(), e.Args(); {
	case op == model.OpAnd:
		return c.all(c.atoms(args, true)...)
	case op == model.OpOr:
		return c.all(c.atoms(args, false)...).Not()
	case op == model.OpXor:
		return c.sharedAtom(atomsKey(op, c.atoms(args, true)), func(cond trail.Atom) { c.define(cond, e) })
	case op == model.OpIn:
		return c.all(append(c.definedness(nil, args...), c.member(c.variable(args[0]), e.Set()))...)
	case isComparison(op):
		return c.all(append(c.definedness(nil, args...), c.linearAtom(c.comparison(e)))...)
	default:
		return c.all(append(c.definedness(nil, e), c.linearAtom(c.compare(c.sumOf(e), linear.Unequal)))...)
	}
}

// all returns an atom that holds exactly where all of atoms do.
func (c *compiler) all(atoms ...trail.Atom) trail.Atom {
	if slices.ContainsFunc(atoms, c.False) {
		return c.always.Not()
	}
	atoms = slices.DeleteFunc(slices.Clone(atoms), c.True)
	core.Sort(c.Builder, atoms, func(a, b trail.Atom) int {
		return cmp.Or(cmp.Compare(a.Var, b.Var), cmp.Compare(a.Relation, b.Relation), cmp.Compare(a.Value, b.Value))
	})
	switch atoms = slices.Compact(atoms); len(atoms) {
	case 0:
		return c.always
	case 1:
		return atoms[0]
	}
	return c.sharedAtom(atomsKey(model.OpAnd, atoms), func(cond trail.Atom) { c.defineAll(cond, atoms) })
}

// member returns an atom that holds exactly where x is in set.
func (c *compiler) member(x trail.Var, set model.Domain) trail.Atom {
	inside, outside := c.Domain(x).Intersect(set), c.Domain(x).Intersect(set.Complement())
	switch {
	case inside.Empty() || outside.Empty():
		return signed(c.always, outside.Empty())
	case inside.Size() == 1:
		return trail.Eq(x, inside.Min())
	case outside.Size() == 1:
		return trail.Ne(x, outside.Min())
	case inside.Max() < outside.Min():
		return trail.Le(x, inside.Max())
	case inside.Min() > outside.Max():
		return trail.Ge(x, inside.Min())
	}
	return c.sharedAtom(string(appendDomain([]byte(varsKey(model.OpIn, []trail.Var{x})), inside)), func(cond trail.Atom) {
		c.RestrictIf(cond, x, inside)
		c.RestrictIf(cond.Not(), x, outside)
	})
}

// sharedAtom returns the hidden truth value with the given key. The first time,
// it has define give it its meaning.
func (c *compiler) sharedAtom(key string, define func(cond trail.Atom)) trail.Atom {
	cond, ok := c.atomByKey[key]
	if !ok {
		cond = trail.Ge(c.NewVar(model.Interval(0, 1)), 1)
		c.atomByKey[key] = cond
		define(cond)
	}
	return cond
}

// indicator returns a variable that is 1 where a holds, and 0 elsewhere.
func (c *compiler) indicator(a trail.Atom) trail.Var {
	switch a = c.Canonical(a); {
	case c.True(a):
		return c.Const(1)
	case c.False(a):
		return c.Const(0)
	case a == trail.Ge(a.Var, 1) && c.Min(a.Var) == 0 && c.Max(a.Var) == 1:
		return a.Var
	}
	b, ok := c.indicators[a]
	if !ok {
		b = c.NewVar(model.Interval(0, 1))
		c.indicators[a] = b
		c.defineAll(trail.Ge(b, 1), []trail.Atom{a})
	}
	return b
}
