// Package rewrite simplifies the constraints of a model before they are compiled. It
// returns plain values and posts nothing: its functions take a builder only to poll it.
//
// All the rewrites keep the solutions. [MergeEqualities] and [Cliques] change the
// search tree, so a search whose order the user chose goes without them.
package rewrite

import (
	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/model"
)

// A Conjunct is a constraint of the model, or one operand of a top-level And.
type Conjunct struct {
	Constraint model.Constraint
	Scope      []int
	Strength   model.Strength
	Inlined    bool // it has comparisons in place of the model's Booleans
	Source     int  // the index of the constraint in the model
}

// Poll counts the work of one pass over the conjunct.
func (part Conjunct) Poll(poller *core.Builder) { poller.Poll(core.ItemWork * (1 + len(part.Scope))) }

// Split returns the conjuncts of m, in order.
func Split(poller *core.Builder, m *model.Model) []Conjunct {
	conjuncts := make([]Conjunct, 0, m.NumConstraints())
	var add func(source int, c model.Constraint, strength model.Strength)
	add = func(source int, c model.Constraint, strength model.Strength) {
		if tuned, ok := c.(model.Tuned); ok {
			add(source, tuned.Constraint, tuned.Strength)
			return
		}
		if e, ok := c.(model.Expr); ok && e.Op() == model.OpAnd {
			for _, arg := range e.Args() {
				add(source, arg, strength)
			}
			return
		}
		part := Conjunct{Constraint: c, Scope: model.Scope(c), Strength: strength, Source: source}
		part.Poll(poller)
		conjuncts = append(conjuncts, part)
	}
	for i, c := range m.Constraints() {
		add(i, c, model.DefaultStrength)
	}
	return conjuncts
}

// twoVariables returns the scope of part, if that compares two variables as x op y or
// as x - y op 0.
func (part Conjunct) twoVariables(op model.Op) (x, y int, ok bool) {
	e, ok := part.Constraint.(model.Expr)
	if !ok || e.Op() != op || len(part.Scope) != 2 {
		return 0, 0, false
	}
	args := e.Args()
	if isScaledDifference(args[0]) && args[1] == model.Const(0) {
		args = args[0].Args()
	}
	return part.Scope[0], part.Scope[1], args[0].Op() == model.OpVar && args[1].Op() == model.OpVar
}

func isScaledDifference(e model.Expr) bool {
	return e.Op() == model.OpSum && len(e.Args()) == 2 && e.Coeff(0) == -e.Coeff(1) && e.Coeff(0) != 0
}
