package translate

import (
	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/model"
	"github.com/psolve/psolve/propagators/internal/arith"
	"github.com/psolve/psolve/propagators/internal/compile/memokey"
	"github.com/psolve/psolve/propagators/internal/linear"
	"github.com/psolve/psolve/propagators/internal/shape"
	"github.com/psolve/psolve/trail"
)

// define makes cond hold exactly where e does.
func (t *Translator) define(cond trail.Atom, e model.Expr) {
	switch op, args := e.Op(), e.Args(); {
	case op == model.OpNot:
		t.define(cond.Not(), args[0])
	case op == model.OpAnd:
		t.enc.DefineAll(cond, t.atoms(args, true))
	case op == model.OpOr:
		t.enc.DefineAll(cond.Not(), t.atoms(args, false))
	case op == model.OpXor:
		arith.Parity(t.enc.Builder, append(t.atoms(args, true), cond), false)
	case shape.IsComparison(op):
		t.defineComparison(cond, e)
	default:
		t.enc.DefineAll(cond, []trail.Atom{t.atom(e)})
	}
}

func (t *Translator) defineComparison(cond trail.Atom, e model.Expr) {
	conditions := t.definedness(nil, e.Args()...)
	if len(conditions) == 0 {
		t.enc.Linear.Define(cond, t.Comparison(e))
	} else {
		t.enc.DefineAll(cond, []trail.Atom{t.atom(e)})
	}
}

// atoms returns the atoms of conds or, unless positive, their negations.
func (t *Translator) atoms(conds []model.Expr, positive bool) []trail.Atom {
	atoms := make([]trail.Atom, len(conds), len(conds)+1)
	for i, e := range conds {
		atoms[i] = core.Signed(t.atom(e), positive)
	}
	return atoms
}

// atom returns an atom that holds exactly where e does.
func (t *Translator) atom(e model.Expr) trail.Atom {
	switch e.Op() {
	case model.OpConst, model.OpVar:
		return t.enc.Canonical(trail.Ne(t.Variable(e), 0))
	case model.OpNot:
		return t.atom(e.Args()[0]).Not()
	}
	a, ok := t.atomOf[e]
	if !ok {
		a = t.enc.Canonical(t.newAtom(e))
		t.atomOf[e] = a
	}
	return a
}

func (t *Translator) newAtom(e model.Expr) trail.Atom {
	switch op, args := e.Op(), e.Args(); {
	case op == model.OpAnd:
		return t.enc.All(t.atoms(args, true)...)
	case op == model.OpOr:
		return t.enc.All(t.atoms(args, false)...).Not()
	case op == model.OpXor:
		return t.enc.SharedAtom(memokey.Atoms(op, t.atoms(args, true)), func(cond trail.Atom) { t.define(cond, e) })
	case op == model.OpIn:
		return t.enc.All(append(t.definedness(nil, args...), t.enc.Member(t.Variable(args[0]), e.Set()))...)
	case shape.IsComparison(op):
		return t.enc.All(append(t.definedness(nil, args...), t.enc.Linear.Atom(t.Comparison(e)))...)
	default:
		conditions := t.definedness(nil, e)
		s := t.Sum(e)
		return t.enc.All(append(conditions, t.enc.Linear.Atom(s.Compare(linear.Unequal)))...)
	}
}
