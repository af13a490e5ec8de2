package linear_test

import (
	"testing"

	"pgregory.net/rapid"

	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/internal/num"
	"github.com/psolve/psolve/internal/testkit/harness"
	"github.com/psolve/psolve/internal/testkit/randmodel"
	"github.com/psolve/psolve/internal/testkit/seeded"
	"github.com/psolve/psolve/model"
	"github.com/psolve/psolve/propagators/internal/linear"
	"github.com/psolve/psolve/trail"
)

// draw returns one constraint on vars in both forms. Its bound is near the sum
// of some assignment.
func draw(t *rapid.T, m *model.Model, vars []model.Expr, relation linear.Relation, maxCoeff int64) (model.Expr, linear.Constraint) {
	c := linear.Constraint{Relation: relation, Bound: rapid.Int64Range(-1, 2).Draw(t, "bound")}
	coeffs := make([]int64, len(vars))
	for i, x := range vars {
		term := linear.Term{Coeff: rapid.Int64Range(1, maxCoeff).Draw(t, "coeff"), Var: trail.VarAt(x.Index())}
		if coeffs[i] = term.Coeff; rapid.Bool().Draw(t, "negative") {
			coeffs[i], term.Var = -term.Coeff, term.Var.Neg()
		}
		c.Terms = append(c.Terms, term)
		c.Bound = num.Add(c.Bound, num.Mul(coeffs[i], m.Domain(x.Index()).Min()))
	}
	c.Bound = min(max(c.Bound, model.MinValue), model.MaxValue)
	compare := randmodel.Operators(model.Le, model.Eq, model.Ne)[relation]
	return compare(model.WeightedSum(coeffs, vars), model.Const(c.Bound)), c
}

// check tests one constraint on the variables that drawVars adds, with or without a guard.
func check(t *testing.T, cases int, sound bool, drawVars func(*rapid.T, *model.Model) []model.Expr) {
	t.Helper()
	seeded.Check(t, cases, func(t *rapid.T) {
		m := model.New()
		relation, maxCoeff := linear.Relation(rapid.IntRange(0, 2).Draw(t, "relation")), rapid.Int64Range(1, 4).Draw(t, "maxCoeff")
		e, c := draw(t, m, drawVars(t, m), relation, maxCoeff)
		guarded, strength := rapid.Bool().Draw(t, "guarded"), harness.Domain
		if guarded {
			e = model.Implies(m.IntVar("guard", 0, 1), e)
		}
		if relation == linear.Equal {
			strength = harness.Bounds
		}
		if sound || relation == linear.Equal && (maxCoeff > 1 || guarded) {
			strength = harness.Sound
		}
		m.Add(e)
		harness.Check(t, harness.Case{Model: m, Strength: strength, Huge: true, Post: func(b *core.Builder, vars []trail.Var) {
			guard := b.Always()
			if guarded {
				guard = trail.Ge(vars[len(vars)-1], 1)
			}
			linear.Post(b, guard, c)
		}})
	})
}

func TestShortSums(t *testing.T) {
	check(t, 1500, false, func(t *rapid.T, m *model.Model) []model.Expr {
		return harness.Vars(t, m, rapid.IntRange(1, 4).Draw(t, "n"), 4, -4, 4)
	})
}

func TestLongSums(t *testing.T) {
	check(t, 150, false, func(t *rapid.T, m *model.Model) []model.Expr {
		return append(harness.Vars(t, m, 6, 3, -2, 3), harness.Vars(t, m, 7, 1, -2, 3)...)
	})
}

func TestSumsBeyond64Bits(t *testing.T) {
	check(t, 600, true, func(t *rapid.T, m *model.Model) []model.Expr { return harness.ExtremeVars(t, m, 3, 4) })
}

func TestOverlappingSums(t *testing.T) {
	for name, post := range map[string]func(*core.Builder, []linear.Constraint) error{
		"rbc2wa": linear.PostRBC2WA, "rbc2a": linear.PostRBC2A, "sbc": linear.PostSBC, "rbc2y": linear.PostRBC2Y, "rbcally": linear.PostRBCAllY,
	} {
		t.Run(name, func(t *testing.T) { checkOverlapping(t, post) })
	}
}

func checkOverlapping(t *testing.T, post func(*core.Builder, []linear.Constraint) error) {
	t.Helper()
	seeded.Check(t, 500, func(t *rapid.T) {
		m := model.New()
		vars := harness.Vars(t, m, 5, 4, -3, 3)
		var constraints []linear.Constraint
		for range rapid.IntRange(2, 4).Draw(t, "constraints") {
			scope := rapid.Permutation(vars).Draw(t, "scope")[:rapid.IntRange(2, 5).Draw(t, "arity")]
			e, c := draw(t, m, scope, rapid.SampledFrom([]linear.Relation{linear.AtMost, linear.AtMost, linear.Equal}).Draw(t, "relation"), 2)
			m.Add(e)
			constraints = append(constraints, c)
		}
		harness.Check(t, harness.Case{Model: m, Post: func(b *core.Builder, _ []trail.Var) {
			if err := post(b, constraints); err != nil {
				t.Fatal(err)
			}
		}})
	})
}
