package translate

import (
	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/internal/num"
	"github.com/psolve/psolve/model"
	"github.com/psolve/psolve/propagators/internal/compile/encode"
	"github.com/psolve/psolve/propagators/internal/linear"
)

// Sum returns e as a normalised sum.
func (t *Translator) Sum(e model.Expr) encode.Sum {
	s := t.enc.NewSum(0)
	t.add(&s, 1, e)
	s.Normalise()
	return s
}

// Comparison returns the linear form of a comparison.
func (t *Translator) Comparison(e model.Expr) linear.Constraint {
	op := e.Op()
	sign := int64(1)
	if op == model.OpGe || op == model.OpGt {
		sign = -1
	}
	strict := op == model.OpLt || op == model.OpGt
	s := t.enc.NewSum(num.Bit(strict))
	t.add(&s, sign, e.Args()[0])
	t.add(&s, -sign, e.Args()[1])
	switch op {
	case model.OpEq:
		return s.Compare(linear.Equal)
	case model.OpNe:
		return s.Compare(linear.Unequal)
	default:
		return s.Compare(linear.AtMost)
	}
}

// add adds coeff times e.
func (t *Translator) add(s *encode.Sum, coeff int64, e model.Expr) {
	t.enc.Poll(core.ItemWork)
	switch op, args := e.Op(), e.Args(); {
	case op == model.OpConst:
		s.AddConstant(coeff, e.Constant())
	case op == model.OpSum:
		for i, arg := range args {
			t.add(s, t.enc.Checked(num.Mul(coeff, e.Coeff(i))), arg)
		}
	case op == model.OpMul && args[0].Op() == model.OpConst:
		t.add(s, t.enc.Checked(num.Mul(coeff, args[0].Constant())), args[1])
	case op == model.OpMul && args[1].Op() == model.OpConst:
		t.add(s, t.enc.Checked(num.Mul(coeff, args[1].Constant())), args[0])
	case op.IsCondition():
		s.AddAtom(coeff, t.atom(e))
	default:
		s.AddVar(coeff, t.Variable(e))
	}
}
