package arith_test

import (
	"testing"

	"github.com/psolve/psolve/internal/testkit/harness"
	"github.com/psolve/psolve/model"
	"github.com/psolve/psolve/propagators/internal/arith"
)

func TestDiv(t *testing.T) {
	div := newOperator(model.Div, arith.Div)
	div.checkMixed(t, harness.Sound)
	div.checkFixedDivisor(t)
	div.checkNarrowings(t,
		narrowing{[3][2]int64{{-top, top}, {10, 10}, {-2, 3}}, [3][2]int64{{-29, 39}, {10, 10}, {-2, 3}}},
		narrowing{[3][2]int64{{100, 200}, {-top, top}, {4, 9}}, [3][2]int64{{100, 200}, {11, 50}, {4, 9}}},
		narrowing{[3][2]int64{{100, 200}, {0, top}, {-top, top}}, [3][2]int64{{100, 200}, {1, top}, {0, 200}}},
	)
}
