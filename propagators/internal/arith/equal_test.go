package arith_test

import (
	"math"
	"testing"

	"pgregory.net/rapid"

	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/internal/testkit/harness"
	"github.com/psolve/psolve/model"
	"github.com/psolve/psolve/propagators/internal/arith"
	"github.com/psolve/psolve/trail"
)

// sides draws x, y and an offset that tends to make them meet.
func (sc *scene) sides(x, y operand) (equal model.Expr, offset int64) {
	values := make([]int64, len(sc.vars))
	for i := range values {
		values[i] = sc.m.Domain(i).Min()/2 + sc.m.Domain(i).Max()/2
	}
	offset, ok := model.Sum(model.Sub(x.Expr, y.Expr), model.Const(rapid.Int64Range(-3, 3).Draw(sc.t, "miss"))).Eval(values)
	if !ok {
		offset = rapid.SampledFrom([]int64{math.MinInt64, math.MaxInt64}).Draw(sc.t, "offset")
	}
	return model.Eq(x.Expr, model.Sum(y.Expr, model.Const(offset/2), model.Const(offset-offset/2))), offset
}

func checkEqual(sc *scene, x, y operand) {
	equal, offset := sc.sides(x, y)
	sc.check(equal, harness.Domain, func(b *core.Builder, vars []trail.Var) {
		arith.Equal(b, x.in(vars), y.in(vars), offset)
	})
}

func TestEqual(t *testing.T) {
	checkScenes(t, 700, func(sc *scene) { checkEqual(sc, sc.mixed(8, 8), sc.mixed(8, 8)) })
	checkScenes(t, 200, func(sc *scene) { checkEqual(sc, sc.between(30, -60, 60), sc.between(30, -60, 60)) })
}

func TestEqualOnSeveralWords(t *testing.T) {
	checkScenes(t, 40, func(sc *scene) {
		holed := func() operand {
			holes := model.Values(rapid.SliceOfN(rapid.Int64Range(0, 150), 0, 8).Draw(sc.t, "holes")...)
			return sc.over(model.Interval(0, rapid.Int64Range(70, 150).Draw(sc.t, "hi")).Intersect(holes.Complement()))
		}
		checkEqual(sc, holed(), holed())
	})
}
