package cdcl_test

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/psolve/psolve/internal/testkit/brute"
	"github.com/psolve/psolve/internal/testkit/randmodel"
	"github.com/psolve/psolve/internal/testkit/seeded"
	"github.com/psolve/psolve/propagators"
	"github.com/psolve/psolve/trail"
	"github.com/psolve/psolve/worker/internal/cdcl"
	"github.com/psolve/psolve/worker/internal/strategy"
)

func TestVivifiedClausesLoseNoSolution(t *testing.T) {
	shortened := 0
	seeded.Check(t, 1500, func(t *rapid.T) {
		m := randmodel.Model(t)
		network, err := propagators.Compile(t.Context(), m, propagators.Consistency{})
		if err != nil {
			t.Fatal(err)
		}
		solutions := brute.NetworkSolutions(network)
		holds := func(clause []trail.Atom) bool {
			return !slices.ContainsFunc(solutions, func(values []int64) bool {
				return !slices.ContainsFunc(clause, func(a trail.Atom) bool { return brute.Holds(a, values) })
			})
		}
		solver := cdcl.New(strategy.NewWorker(&strategy.Brief{Network: network}, 0), new(firstOpen))
		for range 12 {
			if clause := drawBounds(t, m.NumVars()); holds(clause) {
				solver.Learner.Import(clause)
			}
		}
		probe := func() (wipeout, interrupted bool) { return solver.State.Propagate() == propagators.Wipeout, false }
		for _, h := range solver.Learner.Untried() {
			if refuted, _ := probe(); refuted {
				break
			}
			shorter := solver.Learner.Vivify(h, probe)
			if shorter != nil && !holds(shorter) {
				t.Fatalf("%v loses one of %v", shorter, solutions)
			}
			shortened += min(len(shorter), 1)
		}
		if refuted, _ := probe(); !refuted {
			solver.Learner.Reduce()
		}
		if left := brute.StateSolutions(solver.State); len(left) != len(solutions) {
			t.Fatalf("%d solutions are left of %d", len(left), len(solutions))
		}
	})
	if shortened < 10 {
		t.Errorf("only %d clauses got shorter", shortened)
	}
}
