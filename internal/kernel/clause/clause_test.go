package clause_test

import (
	"testing"

	"pgregory.net/rapid"

	"github.com/psolve/psolve/internal/kernel/clause"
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

func TestLearntPairsAreCountedAndHalved(t *testing.T) {
	const vars = 400
	var layout trail.Layout
	for range vars {
		layout.NewVar(model.Interval(0, 1))
	}
	s, db := layout.Store(func(int) {}), clause.New(vars)
	for i := range vars {
		for j := range i {
			db.Add(s, []trail.Atom{trail.Ge(trail.VarAt(i), 1), trail.Ge(trail.VarAt(j), 1)}, min(j, 2)) // Those on the first are for good.
		}
	}
	_, before := db.Learnt()
	db.Reduce(s)
	if _, after := db.Learnt(); before != (vars-1)*(vars-2) || after < before/3 || after > 2*before/3 {
		t.Errorf("%d literals became %d", before, after)
	}
	db.Reduce(s)
	if _, after := db.Learnt(); after > before/3 {
		t.Errorf("a second halving leaves %d of %d", after, before)
	}
	s.SetMax(trail.VarAt(0), 0)
	db.Observe(s, &s.Changes()[0], trail.Upper)
	db.Propagate(s, nil)
	if len(s.Changes()) != vars {
		t.Errorf("the clauses that are for good fix only %d variables", len(s.Changes())-1)
	}
}
