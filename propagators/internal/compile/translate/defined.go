package translate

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

// knownDefined reports whether e is defined everywhere by its nature, or is required to be.
func (t *Translator) knownDefined(e model.Expr) bool {
	return isLeaf(e) || e.Op().IsCondition() || t.total[e]
}

// definedness appends atoms that all hold exactly where exprs are all defined.
func (t *Translator) definedness(atoms []trail.Atom, exprs ...model.Expr) []trail.Atom {
	for _, e := range exprs {
		t.enc.Poll(core.ItemWork)
		if t.knownDefined(e) {
			continue
		}
		if e.Op() != model.OpIf {
			atoms = t.definedness(atoms, e.Args()...)
		}
		if a := t.precondition(e); !t.enc.True(a) {
			atoms = append(atoms, a)
		}
	}
	return atoms
}

// RequireDefined requires exprs to be defined.
func (t *Translator) RequireDefined(exprs ...model.Expr) {
	for _, e := range exprs {
		t.enc.Poll(core.ItemWork)
		if t.knownDefined(e) {
			continue
		}
		if e.Op() != model.OpIf {
			t.RequireDefined(e.Args()...)
		}
		if e.Op() == model.OpElement || e.Op() == model.OpLookup {
			t.requireInRange(e)
		} else if a := t.precondition(e); !t.enc.True(a) {
			t.enc.Clause(a)
			t.total[e] = true
		}
	}
}

// requireInRange requires an Element or a Lookup to be defined.
func (t *Translator) requireInRange(e model.Expr) {
	index := t.index(e)
	t.enc.Restrict(index.Var, index.Within(listLength(e)))
	t.total[e] = true
}

// precondition returns the atom under which the operator of e is defined, given
// that the operands it always needs are.
func (t *Translator) precondition(e model.Expr) trail.Atom {
	switch args := e.Args(); e.Op() {
	case model.OpDiv, model.OpMod:
		return trail.Ne(t.Variable(args[1]), 0)
	case model.OpPow:
		return t.enc.All(trail.Eq(t.Variable(args[0]), 0), trail.Le(t.Variable(args[1]), -1)).Not()
	case model.OpElement, model.OpLookup:
		return t.enc.Functions.InRange(t.index(e), listLength(e))
	case model.OpMin, model.OpMax, model.OpArgMax, model.OpArgMin:
		return core.Signed(t.enc.Always(), len(args) > 0)
	case model.OpIf:
		then := t.enc.All(t.definedness(nil, args[1])...)
		otherwise := t.enc.All(t.definedness(nil, args[2])...)
		if t.enc.True(then) && t.enc.True(otherwise) {
			return t.enc.Always()
		}
		cond := t.atom(args[0])
		return t.enc.All(t.enc.All(cond, then.Not()).Not(), t.enc.All(cond.Not(), otherwise.Not()).Not())
	default:
		return t.enc.Always()
	}
}

// harmless returns operand i of the partial operation e where e is defined, and
// the given stand-in elsewhere.
func (t *Translator) harmless(e model.Expr, i int, standIn int64) trail.Var {
	x := t.Variable(e.Args()[i])
	defined := t.precondition(e)
	if t.total[e] || t.enc.True(defined) {
		return x
	}
	return t.enc.Functions.Choice(defined, x, t.enc.Const(standIn), t.enc.Hidden)
}
