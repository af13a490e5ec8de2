package arith_test

import (
	"testing"

	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/internal/testkit/harness"
	"github.com/psolve/psolve/model"
	"github.com/psolve/psolve/propagators/internal/arith"
	"github.com/psolve/psolve/trail"
)

func TestAbs(t *testing.T) {
	for strength, size := range map[harness.Strength]int{harness.Domain: 90, harness.Bounds: 400} {
		checkScenes(t, 100, func(sc *scene) {
			x := sc.mixed(size, int64(size))
			z := sc.resultOf(model.Abs(x.Expr))
			sc.check(model.Eq(model.Abs(x.Expr), z.Expr), strength, func(b *core.Builder, vars []trail.Var) {
				arith.Abs(b, x.in(vars), z.in(vars))
			})
		})
	}
}
