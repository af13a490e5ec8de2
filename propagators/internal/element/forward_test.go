package element_test

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/psolve/psolve/internal/testkit/harness"
	"github.com/psolve/psolve/internal/testkit/seeded"
	"github.com/psolve/psolve/model"
)

func TestForwardCheckingOfARing(t *testing.T) {
	seeded.Check(t, 200, func(t *rapid.T) {
		m := model.New()
		vars := harness.Vars(t, m, 2, 7, 0, 8)
		z := m.IntVar("z", 0, 4)
		ring := func(a, b model.Expr) model.Expr {
			return model.Min(model.Abs(model.Sub(a, b)), model.Sub(9, model.Abs(model.Sub(b, a))))
		}
		m.Add(model.Eq(z, ring(vars[0], vars[1])))
		harness.Check(t, harness.Case{Model: m, Also: func(t *rapid.T, domains []model.Domain) {
			beyond := func(a, b int64) bool {
				d, _ := ring(model.Const(a), model.Const(b)).Eval(nil)
				return d < domains[2].Min() || d > domains[2].Max()
			}
			for side, fixed := range domains[:2] {
				others := slices.Collect(domains[1-side].All())
				if fixed.Size() == 1 && slices.ContainsFunc(others, func(v int64) bool { return beyond(fixed.Min(), v) }) {
					t.Fatalf("a value is left in %v", domains)
				}
			}
		}})
	})
}
