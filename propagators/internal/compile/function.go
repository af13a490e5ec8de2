package compile

import (
	"slices"

	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/internal/num"
	"github.com/psolve/psolve/model"
	"github.com/psolve/psolve/propagators/internal/arith"
	"github.com/psolve/psolve/propagators/internal/linear"
	"github.com/psolve/psolve/trail"
)

// isFunction reports whether e is an integer operation that is not linear.
func isFunction(e model.Expr) bool {
	switch op, args := e.Op(), e.Args(); op {
	case model.OpConst, model.OpVar, model.OpSum:
		return false
	case model.OpMul:
		return args[0].Op() != model.OpConst && args[1].Op() != model.OpConst
	default:
		return !op.IsCondition()
	}
}

// variable returns a variable that equals e wherever e is defined.
func (c *compiler) variable(e model.Expr) trail.Var {
	c.Poll(core.ItemWork)
	switch e.Op() {
	case model.OpConst:
		return c.Const(e.Constant())
	case model.OpVar:
		return c.standIn[e.Index()]
	}
	x, ok := c.varOf[e]
	if !ok {
		if isFunction(e) {
			x = c.function(e, nil)
		} else {
			x = c.materialise(c.sumOf(e))
		}
		c.varOf[e] = x
	}
	return x
}

func (c *compiler) variables(exprs []model.Expr) []trail.Var {
	vars := make([]trail.Var, len(exprs))
	for i, e := range exprs {
		vars[i] = c.variable(e)
	}
	return vars
}

// A resultMaker returns the variable for the result of a function, given a domain
// that has all its values. The domain may reach ±num.Inf.
type resultMaker func(model.Domain) trail.Var

// hidden is the resultMaker that adds a variable, if the values fit in one.
func (c *compiler) hidden(domain model.Domain) trail.Var {
	if domain.Empty() || !num.Finite(domain.Min()) || !num.Finite(domain.Max()) {
		c.overflowed = c.overflowed || !domain.Empty()
		return c.Const(0)
	}
	return c.NewVar(domain)
}

// function posts the non-linear operation e and returns its result. If result is
// nil, that is a hidden variable, which equal operations share.
func (c *compiler) function(e model.Expr, result resultMaker) trail.Var {
	if e.Op() >= model.OpElement {
		return c.listFunction(e, result)
	}
	shared := result == nil
	if shared {
		result = c.hidden
	}
	if z, ok := c.tabulate(e, result); ok {
		return z
	}
	operands := c.operands(e)
	if !shared {
		return c.apply(e, operands, result)
	}
	key := varsKey(e.Op(), operands)
	z, ok := c.varByKey[key]
	if !ok {
		z = c.apply(e, operands, result)
		c.varByKey[key] = z
	}
	return z
}

// operands returns variables for the operands of e, on which it is always defined.
func (c *compiler) operands(e model.Expr) []trail.Var {
	switch args := e.Args(); e.Op() {
	case model.OpDiv, model.OpMod, model.OpPow:
		return []trail.Var{c.variable(args[0]), c.harmless(e, 1, 1)}
	case model.OpIf:
		return []trail.Var{c.indicator(c.atom(args[0])), c.variable(args[1]), c.variable(args[2])}
	default:
		return c.variables(args)
	}
}

func (c *compiler) apply(e model.Expr, vars []trail.Var, result resultMaker) (z trail.Var) {
	switch e.Op() {
	case model.OpMul:
		return c.product(vars[0], vars[1], result)
	case model.OpDiv:
		z = result(c.quotients(vars[0], vars[1]))
		arith.Div(c.Builder, vars[0], vars[1], z)
	case model.OpMod:
		limit := max(c.magnitude(vars[1])-1, 0)
		z = result(model.Interval(max(min(c.Min(vars[0]), 0), -limit), min(max(c.Max(vars[0]), 0), limit)))
		arith.Mod(c.Builder, vars[0], vars[1], z)
	case model.OpPow:
		return c.power(vars[0], vars[1], result)
	case model.OpAbs:
		z = result(model.Interval(max(c.Min(vars[0]), -c.Max(vars[0]), 0), c.magnitude(vars[0])))
		arith.Abs(c.Builder, vars[0], z)
	case model.OpMin, model.OpMax:
		return c.extremum(vars, e.Op() == model.OpMin, result)
	case model.OpIf:
		return c.choice(trail.Ge(vars[0], 1), vars[1], vars[2], result)
	}
	return z
}

func (c *compiler) magnitude(x trail.Var) int64 { return max(c.Max(x), -c.Min(x)) }

func (c *compiler) product(x, y trail.Var, result resultMaker) trail.Var {
	corners := []int64{
		num.Mul(c.Min(x), c.Min(y)), num.Mul(c.Min(x), c.Max(y)), num.Mul(c.Max(x), c.Min(y)), num.Mul(c.Max(x), c.Max(y)),
	}
	lo := slices.Min(corners)
	if x == y {
		lo = max(lo, 0)
	}
	z := result(model.Interval(lo, slices.Max(corners)))
	arith.Mul(c.Builder, x, y, z)
	return z
}

func (c *compiler) quotients(x, y trail.Var) model.Domain {
	if c.Min(y) < 0 {
		return model.Interval(-c.magnitude(x), c.magnitude(x))
	}
	least, most := max(c.Min(y), 1), max(c.Max(y), 1)
	return model.Interval(min(c.Min(x)/least, c.Min(x)/most), max(c.Max(x)/least, c.Max(x)/most))
}

func (c *compiler) power(base, exp trail.Var, result resultMaker) trail.Var {
	if c.True(trail.Eq(exp, 2)) {
		return c.product(base, base, result)
	}
	limit := max(num.Pow(c.magnitude(base), max(c.Max(exp), 0)), 1)
	z := result(model.Interval(-limit*num.Bit(c.Min(base) < 0), limit))
	arith.Pow(c.Builder, base, exp, z)
	return z
}

func (c *compiler) extremum(vars []trail.Var, minimum bool, result resultMaker) trail.Var {
	if len(vars) == 0 {
		return result(model.Domain{})
	}
	sign := trail.Var(num.Bit(minimum))
	vars = slices.Clone(vars)
	lo, hi := int64(-num.Inf), int64(-num.Inf)
	for i := range vars {
		vars[i] ^= sign
		lo, hi = max(lo, c.Min(vars[i])), max(hi, c.Max(vars[i]))
	}
	if minimum {
		lo, hi = -hi, -lo
	}
	z := result(model.Interval(lo, hi))
	arith.Max(c.Builder, vars, z^sign)
	return z
}

// choice returns a variable that equals then where cond holds, and otherwise elsewhere.
func (c *compiler) choice(cond trail.Atom, then, otherwise trail.Var, result resultMaker) trail.Var {
	z := result(model.Ranges(slices.Concat(c.Domain(then).Ranges(), c.Domain(otherwise).Ranges())...))
	cond = c.watchable(cond)
	c.requireEqual(cond, z, then)
	c.requireEqual(cond.Not(), z, otherwise)
	return z
}

// requireEqual requires x = y wherever guard holds.
func (c *compiler) requireEqual(guard trail.Atom, x, y trail.Var) {
	var difference sum
	c.addVar(&difference, 1, x)
	c.addVar(&difference, -1, y)
	c.requireLinear(guard, c.compare(difference, linear.Equal))
}
