package arith_test

import (
	"testing"

	"pgregory.net/rapid"

	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/internal/testkit/harness"
	"github.com/psolve/psolve/model"
	"github.com/psolve/psolve/propagators/internal/arith"
	"github.com/psolve/psolve/trail"
)

func checkMax(sc *scene, operands []operand) {
	terms := make([]model.Expr, len(operands))
	for i, o := range operands {
		terms[i] = o.Expr
	}
	z := sc.resultOf(model.Max(terms...))
	sc.check(model.Eq(model.Max(terms...), z.Expr), harness.Bounds, func(b *core.Builder, vars []trail.Var) {
		var list []trail.Var
		for _, o := range operands {
			list = append(list, o.in(vars))
		}
		arith.Max(b, list, z.in(vars))
	})
}

func TestMax(t *testing.T) {
	checkScenes(t, 700, func(sc *scene) {
		operands := make([]operand, rapid.IntRange(1, 4).Draw(sc.t, "n"))
		for i := range operands {
			operands[i] = sc.mixed(4, 4)
		}
		checkMax(sc, operands)
	})
}

func TestMaxOfSeveralWords(t *testing.T) {
	checkScenes(t, 30, func(sc *scene) {
		operands := make([]operand, 100)
		for i := range operands {
			if i%33 == 0 {
				operands[i] = sc.between(4, -5, 5)
			} else {
				operands[i] = sc.between(1, -1, 1)
			}
		}
		checkMax(sc, operands)
	})
}
