package compile

import (
	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/model"
	"github.com/psolve/psolve/trail"
)

// A partial operation, such as a division, makes the nearest enclosing condition
// false where it is undefined. So a condition is compiled as the conjunction of
// its test and the definedness of its operands, and the operation itself is given
// some harmless value there. Where a constraint needs it defined in any case, it
// is posted as it is.

// definedness appends atoms that all hold exactly where exprs are all defined.
func (c *compiler) definedness(atoms []trail.Atom, exprs ...model.Expr) []trail.Atom {
	for _, e := range exprs {
		if c.Poll(core.ItemWork); e.Op() <= model.OpVar || e.Op().IsCondition() || c.total[e] {
			continue
		}
		if e.Op() != model.OpIf {
			atoms = c.definedness(atoms, e.Args()...)
		}
		if a := c.precondition(e); !c.True(a) {
			atoms = append(atoms, a)
		}
	}
	return atoms
}

// requireDefined requires exprs to be defined.
func (c *compiler) requireDefined(exprs ...model.Expr) {
	for _, e := range exprs {
		if c.Poll(core.ItemWork); e.Op() <= model.OpVar || e.Op().IsCondition() || c.total[e] {
			continue
		}
		if e.Op() != model.OpIf {
			c.requireDefined(e.Args()...)
		}
		if e.Op() == model.OpElement || e.Op() == model.OpLookup {
			c.requireInRange(e)
		} else if a := c.precondition(e); !c.True(a) {
			c.Clause(a)
			c.total[e] = true
		}
	}
}

// precondition returns the atom under which the operator of e is defined, given
// that the operands it always needs are.
func (c *compiler) precondition(e model.Expr) trail.Atom {
	switch args := e.Args(); e.Op() {
	case model.OpDiv, model.OpMod:
		return trail.Ne(c.variable(args[1]), 0)
	case model.OpPow:
		return c.all(trail.Eq(c.variable(args[0]), 0), trail.Le(c.variable(args[1]), -1)).Not()
	case model.OpElement, model.OpLookup:
		return c.inRange(e)
	case model.OpMin, model.OpMax, model.OpArgMax, model.OpArgMin:
		return signed(c.always, len(args) > 0)
	case model.OpIf:
		then, otherwise := c.all(c.definedness(nil, args[1])...), c.all(c.definedness(nil, args[2])...)
		if c.True(then) && c.True(otherwise) {
			return c.always
		}
		cond := c.atom(args[0])
		return c.all(c.all(cond, then.Not()).Not(), c.all(cond.Not(), otherwise.Not()).Not())
	default:
		return c.always
	}
}

// harmless returns operand i of the partial operation e where e is defined, and
// the given stand-in elsewhere.
func (c *compiler) harmless(e model.Expr, i int, standIn int64) trail.Var {
	x, defined := c.variable(e.Args()[i]), c.precondition(e)
	if c.total[e] || c.True(defined) {
		return x
	}
	return c.choice(defined, x, c.Const(standIn), c.hidden)
}
