package graph_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/internal/testkit/seeded"
	"github.com/psolve/psolve/model"
	"github.com/psolve/psolve/propagators"
	"github.com/psolve/psolve/propagators/internal/graph"
	"github.com/psolve/psolve/trail"
)

// circuits returns the successors in each circuit on n nodes, partial ones included.
func circuits(n int) [][]int64 {
	next := make([]int64, n)
	for i := range next {
		next[i] = int64(i)
	}
	all := [][]int64{slices.Clone(next)}
	var extend func(first, last int)
	extend = func(first, last int) {
		for i := first + 1; i < n; i++ {
			if next[i] == int64(i) {
				next[last], next[i] = int64(i), int64(first)
				all = append(all, slices.Clone(next))
				extend(first, i)
				next[last], next[i] = int64(first), int64(i)
			}
		}
	}
	for first := range n {
		extend(first, first)
	}
	return all
}

func satisfies(next []int64, a trail.Atom) bool {
	v := next[a.Var.Index()]
	if a.Var.Negated() {
		v = -v
	}
	if a.Relation == trail.AtLeast {
		return v >= a.Value
	}
	return v == a.Value == (a.Relation == trail.Equal)
}

// A complete graph falls at once into loosely linked clusters, which needs every cut.
func TestCircuitExplainsCuts(t *testing.T) {
	const n = 7
	all := circuits(n)
	b := new(core.Builder)
	next := graph.List{Offsets: make([]int64, n)}
	for range n {
		next.Vars = append(next.Vars, b.NewVar(model.Interval(0, n-1)))
	}
	graph.Circuit(b, next, true)
	root := propagators.Assemble(b).Root().Clone()
	if root.Propagate() != propagators.Consistent {
		t.Fatal("a complete graph has no circuit")
	}
	seeded.Check(t, 600, func(t *rapid.T) {
		random := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
		state := root.Clone()
		learner, cluster := propagators.NewLearner(state), random.Perm(n)
		for i, x := range next.Vars {
			for j := range n {
				kept := random.IntN(5) == 0 || i != j && cluster[i]%3 == cluster[j]%3
				if !kept && state.Store().Size(x) > 2 {
					learner.Decide(trail.Ne(x, int64(j)))
				}
			}
		}
		learner.Audit(state.Propagate() == propagators.Wipeout, func(reason []trail.Atom, implied ...trail.Atom) {
			for _, circuit := range all {
				holds := func(a trail.Atom) bool { return satisfies(circuit, a) }
				if !slices.ContainsFunc(implied, holds) && !slices.ContainsFunc(reason, func(a trail.Atom) bool { return !holds(a) }) {
					t.Fatalf("the circuit %v refutes that %v implies one of %v", circuit, reason, implied)
				}
			}
		})
	})
}
