package arith_test

import (
	"testing"

	"github.com/psolve/psolve/internal/testkit/harness"
	"github.com/psolve/psolve/model"
	"github.com/psolve/psolve/propagators/internal/arith"
)

func TestMul(t *testing.T) {
	mul := newOperator(model.Mul, arith.Mul)
	mul.checkMixed(t, harness.Sound)
	mul.checkNarrowings(t,
		narrowing{[3][2]int64{{0, top}, {3, 5}, {10, 100}}, [3][2]int64{{2, 33}, {3, 5}, {10, 100}}},
		narrowing{[3][2]int64{{-top, top}, {-5, 5}, {10, 100}}, [3][2]int64{{-100, 100}, {-5, 5}, {10, 100}}},
		narrowing{[3][2]int64{{-1, top}, {-5, 5}, {10, 100}}, [3][2]int64{{2, 100}, {1, 5}, {10, 100}}},
		narrowing{[3][2]int64{{-top, top}, {2, 2}, {-top, top}}, [3][2]int64{{-top / 2, top / 2}, {2, 2}, {-top, top}}},
	)
}

func TestMulByBit(t *testing.T) {
	checkScenes(t, 500, func(sc *scene) {
		x, y := sc.over(model.Interval(0, 1)), sc.mixed(5, 3)
		newOperator(model.Mul, arith.Mul).check(sc, x, y, sc.resultOf(model.Mul(x.Expr, y.Expr)), harness.Bounds)
	})
}

func TestSquare(t *testing.T) {
	checkScenes(t, 500, func(sc *scene) {
		x := sc.mixed(8, 9)
		newOperator(model.Mul, arith.Mul).check(sc, x, x, sc.resultOf(model.Mul(x.Expr, x.Expr)), harness.Bounds)
	})
}
