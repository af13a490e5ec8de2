package compile

import (
	"slices"

	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/model"
)

// A flat model names each comparison with a Boolean, and then uses that in clauses.
// Putting the comparison back saves the variable: one with a constant is an atom of the
// clause, and one that a single clause needs is enforced only when the clause needs it.

// A Derived variable takes no part in the search. Its value is that of its definition,
// which names no other derived variable.
type Derived struct {
	Index      int
	Definition model.Expr
}

type inliner struct {
	definitions []model.Expr // by variable; the constant 0 if there is none
	definedBy   []int32      // by variable: one more than the conjunct
	uses        []int32      // by variable: as an operand of a connective
	needed      []bool       // by variable: it has some other use
}

// inline replaces auxiliary Booleans by the comparisons that define them, and returns
// the conjuncts that are left.
func inline(builder *core.Builder, m *model.Model, domains []model.Domain, conjuncts []conjunct) ([]conjunct, []Derived) {
	n := m.NumVars()
	in := &inliner{make([]model.Expr, n), make([]int32, n), make([]int32, n), make([]bool, n)}
	for k, part := range conjuncts {
		part.poll(builder)
		e, isExpr := part.constraint.(model.Expr)
		switch b, definition, ok := asDefinition(e); {
		case ok && in.definedBy[b] == 0 && m.Auxiliary(b) && domains[b].Size() == 2 && domains[b].Min() == 0 && domains[b].Max() == 1:
			in.definitions[b], in.definedBy[b] = definition, int32(k+1)
			in.need(definition)
		case isExpr:
			in.count(e, true)
		default:
			for _, i := range part.scope {
				in.needed[i] = true
			}
		}
	}
	in.needSearch(m)
	var derived []Derived
	for b, definition := range in.definitions {
		if in.definedBy[b] == 0 || in.needed[b] || in.uses[b] > 1 && !isAtomic(definition) {
			in.definedBy[b] = 0
			continue
		}
		derived, domains[b] = append(derived, Derived{b, definition}), model.Values(0)
		conjuncts[in.definedBy[b]-1].constraint = nil
	}
	conjuncts = slices.DeleteFunc(conjuncts, func(part conjunct) bool { return part.constraint == nil })
	for k := range conjuncts {
		conjuncts[k].poll(builder)
		if part := &conjuncts[k]; slices.ContainsFunc(part.scope, func(i int) bool { return in.definedBy[i] != 0 }) {
			part.constraint, part.inlined = in.substitute(part.constraint.(model.Expr)), true
			part.scope = model.Scope(part.constraint)
		}
	}
	return conjuncts, derived
}

// asDefinition returns the two sides, if e equates a variable with a comparison.
func asDefinition(e model.Expr) (b int, definition model.Expr, ok bool) {
	if e.Op() != model.OpEq || e.Args()[0].Op() != model.OpVar {
		return 0, definition, false
	}
	definition = e.Args()[1]
	return e.Args()[0].Index(), definition, isComparison(definition.Op()) && isLinear(definition.Args()...)
}

// count notes the variables in e, which is a condition if logical.
func (in *inliner) count(e model.Expr, logical bool) {
	switch e.Op() {
	case model.OpVar:
		in.uses[e.Index()]++
		in.needed[e.Index()] = in.needed[e.Index()] || !logical
	case model.OpNot, model.OpAnd, model.OpOr, model.OpEq:
		for _, arg := range e.Args() {
			in.count(arg, e.Op() != model.OpEq)
		}
	default:
		in.need(e)
	}
}

func (in *inliner) need(exprs ...model.Expr) {
	for _, e := range exprs {
		if e.Op() == model.OpVar {
			in.needed[e.Index()] = true
		}
		in.need(e.Args()...)
	}
}

func (in *inliner) needSearch(m *model.Model) {
	objective, _ := m.Objective()
	in.need(objective)
	for _, phase := range m.Search().Phases {
		in.need(phase.Vars...)
	}
	for _, hint := range m.Hints() {
		in.need(hint.Var)
	}
}

func (in *inliner) substitute(e model.Expr) model.Expr {
	switch op := e.Op(); {
	case op == model.OpVar && in.definedBy[e.Index()] != 0:
		return in.definitions[e.Index()]
	case op != model.OpNot && op != model.OpAnd && op != model.OpOr && op != model.OpEq:
		return e
	}
	args := make([]model.Expr, len(e.Args()))
	for i, arg := range e.Args() {
		args[i] = in.substitute(arg)
	}
	switch e.Op() {
	case model.OpNot:
		return model.Not(args[0])
	case model.OpAnd:
		return model.And(args...)
	case model.OpOr:
		return model.Or(args...)
	default:
		return model.Eq(args[0], args[1])
	}
}
