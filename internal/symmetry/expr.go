package symmetry

import (
	"cmp"

	"github.com/psolve/psolve/internal/num"
	"github.com/psolve/psolve/model"
)

// expr returns the vertex of e. Once the drawing is given up, any will do.
func (d *drawing) expr(e model.Expr) vertex {
	switch {
	case d.givenUp():
		return d.required
	case e.Op() == model.OpVar && d.vertices[e.Index()] >= 0:
		return d.vertices[e.Index()]
	case e.Op() == model.OpVar:
		return d.vertex(aConstant, d.model.Domain(e.Index()).Min())
	case e.Op() == model.OpConst:
		return d.vertex(aConstant, e.Constant())
	}
	own, known := d.exprs[e]
	if !known {
		own = d.operation(e)
		d.exprs[e] = own
	}
	return own
}

func (d *drawing) operation(e model.Expr) vertex {
	op, args := e.Op(), e.Args()
	if op >= model.OpEq && op <= model.OpGt && args[1].Op() == model.OpConst {
		return d.bound(args[0], op, args[1].Constant())
	}
	own := d.vertex(anOperation, int64(op), d.parameter(e))
	switch op {
	case model.OpSum:
		d.sum(own, e, 1)
	case model.OpAbs:
		d.sum(own, args[0], 0)
	case model.OpAnd, model.OpOr:
		for _, arg := range args {
			inner, negations := stripNot(arg)
			d.link(own, inner, negations)
		}
	case model.OpMul, model.OpMin, model.OpMax, model.OpEq, model.OpNe, model.OpXor, model.OpAmong, model.OpNValues:
		d.unordered(own, args)
	case model.OpCount:
		d.ordered(own, args[:1])
		d.unordered(own, args[1:])
	default:
		d.ordered(own, args)
	}
	return own
}

// parameter returns a number for what an operation has besides its operands and coefficients.
func (d *drawing) parameter(e model.Expr) int64 {
	switch e.Op() {
	case model.OpLookup:
		return d.list(e.Table())
	case model.OpIn, model.OpAmong, model.OpNValues:
		return d.set(e.Set())
	default:
		return 0
	}
}

// stripNot returns the variable that e negates and 1, or else e and 0.
func stripNot(e model.Expr) (_ model.Expr, negations int64) {
	if e.Op() == model.OpNot && e.Args()[0].Op() == model.OpVar {
		return e.Args()[0], 1
	}
	return e, 0
}

// bound draws a comparison in the same way as the one that has both sides negated.
func (d *drawing) bound(sum model.Expr, op model.Op, constant int64) vertex {
	sign := int64(1)
	switch op {
	case model.OpGe:
		op, sign = model.OpLe, -1
	case model.OpGt:
		op, sign = model.OpLt, -1
	case model.OpEq, model.OpNe:
		sign = int64(cmp.Compare(constant, 0))
	}
	own := d.vertex(aBound, int64(op), sign*constant)
	d.sum(own, sum, sign)
	return own
}

// sum links the terms of e times a sign. With 0 the sign does not matter, so the positive
// and the negative terms get sides that can swap.
func (d *drawing) sum(own vertex, e model.Expr, sign int64) {
	term := func(e model.Expr, coeff int64) { d.link(own, e, sign*coeff) }
	if sign == 0 {
		sides := [...]vertex{d.part(own, aSide), d.part(own, aSide)}
		term = func(e model.Expr, coeff int64) { d.link(sides[num.Bit(coeff < 0)], e, num.Abs(coeff)) }
	}
	if e.Op() != model.OpSum {
		term(e, 1)
		return
	}
	for i, arg := range e.Args() {
		term(arg, e.Coeff(i))
	}
}
