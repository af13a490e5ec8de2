package linear_test

import (
	"testing"

	"pgregory.net/rapid"

	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/internal/testkit/harness"
	"github.com/psolve/psolve/internal/testkit/seeded"
	"github.com/psolve/psolve/model"
	"github.com/psolve/psolve/propagators/internal/linear"
	"github.com/psolve/psolve/trail"
)

// Most of the pairs share a variable. Their fixpoint must be that of each pair alone.
func TestFans(t *testing.T) {
	seeded.Check(t, 400, func(t *rapid.T) {
		m := model.New()
		m.IntVars("x", 3, -2, 2)
		m.BoolVars("b", 3)
		expr := func(x trail.Var) model.Expr {
			if x.Negated() {
				return model.Sub(0, m.Var(x.Index()))
			}
			return m.Var(x.Index())
		}
		var pairs []linear.Guarded
		for range rapid.IntRange(8, 24).Draw(t, "pairs") {
			x := trail.Var(rapid.SampledFrom([]int{0, 0, 0, 0, 1}).Draw(t, "x"))
			y := trail.Var(rapid.IntRange(2, 5).Draw(t, "y"))
			guard := trail.Ge(trail.Var(rapid.IntRange(0, 11).Draw(t, "guard")), rapid.Int64Range(0, 1).Draw(t, "from"))
			bound := rapid.Int64Range(-1, 3).Draw(t, "bound")
			m.Add(model.Or(model.Lt(expr(guard.Var), guard.Value), model.Le(model.Add(expr(x), expr(y)), bound)))
			terms := []linear.Term{{Coeff: 1, Var: x}, {Coeff: 1, Var: y}}
			pairs = append(pairs, linear.Guarded{Guard: guard, Constraint: linear.Constraint{Terms: terms, Bound: bound}})
		}
		harness.Check(t, harness.Case{
			Model:  m,
			Narrow: true,
			Post:   func(b *core.Builder, _ []trail.Var) { linear.PostPairs(b, pairs) },
			Also: func(t *rapid.T, domains []model.Domain) {
				least := func(x trail.Var) int64 {
					if x.Negated() {
						return -domains[x.Index()].Max()
					}
					return domains[x.Index()].Min()
				}
				for _, k := range pairs {
					x, y := k.Terms[0].Var, k.Terms[1].Var
					on, off := least(k.Guard.Var) >= k.Guard.Value, -least(k.Guard.Var.Neg()) < k.Guard.Value
					if !off && least(x)+least(y) > k.Bound || on && max(least(x)-least(y.Neg()), least(y)-least(x.Neg())) > k.Bound {
						t.Fatalf("%v has more to do in %v", k, domains)
					}
				}
			},
		})
	})
}
