package translate

import (
	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/model"
	"github.com/psolve/psolve/propagators/internal/compile/encode"
	"github.com/psolve/psolve/propagators/internal/compile/memokey"
	"github.com/psolve/psolve/propagators/internal/shape"
	"github.com/psolve/psolve/trail"
)

// Variable returns a variable that equals e wherever e is defined.
func (t *Translator) Variable(e model.Expr) trail.Var {
	t.enc.Poll(core.ItemWork)
	switch e.Op() {
	case model.OpConst:
		return t.enc.Const(e.Constant())
	case model.OpVar:
		return trail.VarAt(t.leaders[e.Index()])
	}
	x, ok := t.varOf[e]
	if !ok {
		if shape.IsFunction(e) {
			x = t.function(e, nil)
		} else {
			x = t.enc.Linear.Materialise(t.Sum(e))
		}
		t.varOf[e] = x
	}
	return x
}

func (t *Translator) variables(exprs []model.Expr) []trail.Var {
	vars := make([]trail.Var, len(exprs))
	for i, e := range exprs {
		vars[i] = t.Variable(e)
	}
	return vars
}

// function posts the non-linear operation e and returns its result. If result is
// nil, that is a hidden variable, which equal operations share.
func (t *Translator) function(e model.Expr, result encode.Result) trail.Var {
	if e.Op() >= model.OpElement {
		return t.listFunction(e, result)
	}
	shared := result == nil
	if shared {
		result = t.enc.Hidden
	}
	z, tabulated := t.tabulator.PostFunction(e, result)
	if tabulated {
		return z
	}
	operands := t.operands(e)
	post := func(result encode.Result) trail.Var {
		z := t.apply(e.Op(), operands, result)
		t.tabulator.Reinforce(e, z)
		return z
	}
	if !shared {
		return post(result)
	}
	return t.enc.SharedVar(memokey.Vars(e.Op(), operands...), nil, post)
}

// operands returns variables for the operands of e, on which it is always defined.
func (t *Translator) operands(e model.Expr) []trail.Var {
	switch args := e.Args(); e.Op() {
	case model.OpDiv, model.OpMod, model.OpPow:
		return []trail.Var{t.Variable(args[0]), t.harmless(e, 1, 1)}
	case model.OpIf:
		return []trail.Var{t.enc.Indicator(t.atom(args[0])), t.Variable(args[1]), t.Variable(args[2])}
	default:
		return t.variables(args)
	}
}

// apply posts an operation that is not on a list.
func (t *Translator) apply(op model.Op, operands []trail.Var, result encode.Result) trail.Var {
	switch functions := &t.enc.Functions; op {
	case model.OpMul:
		return functions.Product(operands[0], operands[1], result)
	case model.OpDiv:
		return functions.Quotient(operands[0], operands[1], result)
	case model.OpMod:
		return functions.Remainder(operands[0], operands[1], result)
	case model.OpPow:
		return functions.Power(operands[0], operands[1], result)
	case model.OpAbs:
		return functions.Abs(operands[0], result)
	case model.OpMin, model.OpMax:
		return functions.Extremum(operands, op == model.OpMin, result)
	default: // model.OpIf
		return functions.Choice(trail.Ge(operands[0], 1), operands[1], operands[2], result)
	}
}
