package arith_test

import (
	"testing"

	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/internal/testkit/harness"
	"github.com/psolve/psolve/model"
	"github.com/psolve/psolve/propagators/internal/arith"
	"github.com/psolve/psolve/trail"
)

func TestReified(t *testing.T) {
	for _, c := range []struct {
		name   string
		define func(cond, equal model.Expr) model.Expr
		post   func(*core.Builder, trail.Atom, trail.Var, trail.Var, int64)
	}{
		{"EqualIff", model.Iff, arith.EqualIff},
		{"EqualIf", model.Implies, arith.EqualIf},
		{"UnequalIf", func(cond, equal model.Expr) model.Expr { return model.Implies(cond, model.Not(equal)) }, arith.UnequalIf},
	} {
		t.Run(c.name, func(t *testing.T) {
			checkScenes(t, 800, func(sc *scene) {
				x, y := sc.mixed(5, 4), sc.mixed(5, 4)
				equal, offset := sc.sides(x, y)
				cond, atom := sc.atom()
				strength := harness.Domain
				if x.negated != y.negated {
					strength = harness.Sound // words that run in opposite directions are compared by bounds
				}
				sc.check(c.define(cond, equal), strength, func(b *core.Builder, vars []trail.Var) {
					c.post(b, atom(vars), x.in(vars), y.in(vars), offset)
				})
			})
		})
	}
}
