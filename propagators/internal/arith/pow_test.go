package arith_test

import (
	"testing"

	"github.com/psolve/psolve/internal/testkit/harness"
	"github.com/psolve/psolve/model"
	"github.com/psolve/psolve/propagators/internal/arith"
)

func TestPow(t *testing.T) {
	pow := newOperator(model.Pow, arith.Pow)
	pow.checkMixed(t, harness.Bounds)
	checkScenes(t, 300, func(sc *scene) {
		x, y := sc.between(5, -3, 3), sc.between(8, 58, 70)
		pow.check(sc, x, y, sc.resultOf(model.Pow(x.Expr, y.Expr)), harness.Bounds)
	})
	pow.checkNarrowings(t,
		narrowing{[3][2]int64{{2, top}, {-top, top}, {2, top}}, [3][2]int64{{2, top}, {1, 62}, {2, top}}},
		narrowing{[3][2]int64{{-top, top}, {3, 3}, {-top, top}}, [3][2]int64{{-2097151, 2097151}, {3, 3}, {-9223358842721533951, 9223358842721533951}}},
		narrowing{[3][2]int64{{-1, 0}, {-top, top}, {-1, -1}}, [3][2]int64{{-1, -1}, {1 - top, top - 1}, {-1, -1}}},
	)
}
