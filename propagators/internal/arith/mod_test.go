package arith_test

import (
	"testing"

	"github.com/psolve/psolve/internal/testkit/harness"
	"github.com/psolve/psolve/model"
	"github.com/psolve/psolve/propagators/internal/arith"
)

func TestMod(t *testing.T) {
	mod := newOperator(model.Mod, arith.Mod)
	mod.checkMixed(t, harness.Sound)
	mod.checkFixedDivisor(t)
	mod.checkNarrowings(t,
		narrowing{[3][2]int64{{-top, 1e18}, {1e9, 1e9}, {5, 7}}, [3][2]int64{{5, 1e18 - 1e9 + 7}, {1e9, 1e9}, {5, 7}}},
		narrowing{[3][2]int64{{-top, top}, {-9, 4}, {-top, top}}, [3][2]int64{{-top, top}, {-9, 4}, {-8, 8}}},
		narrowing{[3][2]int64{{100, 100}, {60, top}, {0, 30}}, [3][2]int64{{100, 100}, {70, 100}, {0, 30}}},
	)
}
