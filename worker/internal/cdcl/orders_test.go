package cdcl

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/psolve/psolve/internal/symmetry"
	"github.com/psolve/psolve/internal/testkit/brute"
	"github.com/psolve/psolve/internal/testkit/harness"
	"github.com/psolve/psolve/internal/testkit/seeded"
	"github.com/psolve/psolve/model"
	"github.com/psolve/psolve/propagators"
	"github.com/psolve/psolve/worker/internal/strategy"
)

func TestTheClausesOfAnOrderMeanLex(t *testing.T) {
	seeded.Check(t, 300, func(t *rapid.T) {
		m := model.New()
		vars := harness.Vars(t, m, 4, 3, -2, 2)
		network, err := propagators.Compile(t.Context(), m, propagators.Consistency{})
		if err != nil {
			t.Fatal(err)
		}
		var order symmetry.Order
		var lex model.Lex
		for range rapid.IntRange(1, 3).Draw(t, "length") {
			pair := rapid.Permutation(vars).Draw(t, "pair")
			order = append(order, symmetry.Pair{Left: pair[0].Index(), Right: pair[1].Index()})
			lex = model.Lex{Left: append(lex.Left, pair[0]), Right: append(lex.Right, pair[1])}
		}
		solver := New(strategy.NewWorker(&strategy.Brief{Network: network}, 0), new(Chooser))
		solver.require(order)
		var got [][]int64
		for _, values := range brute.StateSolutions(solver.State) {
			got = append(got, values[:len(vars)])
		}
		slices.SortFunc(got, slices.Compare)
		got = slices.CompactFunc(got, slices.Equal)
		want := slices.DeleteFunc(brute.Solutions(m), func(values []int64) bool { return !model.Holds(lex, values) })
		if !slices.EqualFunc(got, want, slices.Equal) {
			t.Fatalf("%v leaves %v, want %v", order, got, want)
		}
	})
}
