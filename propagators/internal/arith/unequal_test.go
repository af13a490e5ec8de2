package arith_test

import (
	"testing"

	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/internal/testkit/harness"
	"github.com/psolve/psolve/model"
	"github.com/psolve/psolve/propagators/internal/arith"
	"github.com/psolve/psolve/trail"
)

func TestUnequal(t *testing.T) {
	checkScenes(t, 500, func(sc *scene) {
		x, y := sc.mixed(5, 4), sc.mixed(5, 80)
		equal, offset := sc.sides(x, y)
		sc.check(model.Not(equal), harness.Domain, func(b *core.Builder, vars []trail.Var) {
			arith.UnequalIf(b, b.Always(), x.in(vars), y.in(vars), offset)
		})
	})
}
