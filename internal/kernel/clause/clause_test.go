package clause_test

import (
	"testing"

	"pgregory.net/rapid"

	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/internal/testkit/harness"
	"github.com/psolve/psolve/internal/testkit/randmodel"
	"github.com/psolve/psolve/internal/testkit/seeded"
	"github.com/psolve/psolve/model"
	"github.com/psolve/psolve/trail"
)

func drawClause(t *rapid.T, vars []model.Expr) (model.Expr, []trail.Atom) {
	var conds []model.Expr
	var atoms []trail.Atom
	for _, x := range vars {
		kind, v := rapid.IntRange(0, 3).Draw(t, "kind"), rapid.Int64Range(-2, 2).Draw(t, "value")
		conds = append(conds, randmodel.Operators(model.Eq, model.Ne, model.Le, model.Ge)[kind](x, model.Const(v)))
		atoms = append(atoms, [...]func(trail.Var, int64) trail.Atom{trail.Eq, trail.Ne, trail.Le, trail.Ge}[kind](trail.VarAt(x.Index()), v))
	}
	return model.Or(conds...), atoms
}

func TestOneClauseIsDomainConsistent(t *testing.T) {
	seeded.Check(t, 400, func(t *rapid.T) {
		m := model.New()
		e, atoms := drawClause(t, harness.Vars(t, m, rapid.IntRange(0, 4).Draw(t, "n"), 4, -2, 2))
		m.Add(e)
		harness.Check(t, harness.Case{Model: m, Strength: harness.Domain, Huge: true, Post: func(b *core.Builder, _ []trail.Var) {
			b.Clause(atoms...)
		}})
	})
}

func TestClausesThatShareVariables(t *testing.T) {
	seeded.Check(t, 800, func(t *rapid.T) {
		m := model.New()
		vars := harness.Vars(t, m, 4, 5, -2, 2)
		var clauses [][]trail.Atom
		for range rapid.IntRange(2, 10).Draw(t, "clauses") {
			e, atoms := drawClause(t, harness.Pick(t, vars, rapid.IntRange(2, 5).Draw(t, "length")))
			m.Add(e)
			clauses = append(clauses, atoms)
		}
		harness.Check(t, harness.Case{Model: m, Huge: true, Post: func(b *core.Builder, _ []trail.Var) {
			for _, atoms := range clauses {
				b.Clause(atoms...)
			}
		}})
	})
}
