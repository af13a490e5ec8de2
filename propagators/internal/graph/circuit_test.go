package graph_test

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/internal/testkit/harness"
	"github.com/psolve/psolve/internal/testkit/seeded"
	"github.com/psolve/psolve/model"
	"github.com/psolve/psolve/propagators"
	"github.com/psolve/psolve/propagators/internal/graph"
	"github.com/psolve/psolve/trail"
)

func TestCircuit(t *testing.T) {
	seeded.Check(t, 400, func(t *rapid.T) {
		m, n, partial := model.New(), 7-rapid.IntRange(0, 7).Draw(t, "fewer"), rapid.Bool().Draw(t, "partial")
		tour, planted := rapid.Permutation(identity(n)).Draw(t, "tour"), make([]int, n)
		for i, node := range tour {
			planted[node] = tour[(i+1)%n]
		}
		nodes := around(t, planted, n, 2)
		for i := range nodes {
			if partial && rapid.Bool().Draw(t, "optional") {
				nodes[i] = append(nodes[i], int64(i))
			}
		}
		next := newList(t, m, nodes)
		m.Add(model.Circuit{Next: next.terms, Partial: partial})
		harness.Check(t, harness.Case{
			Model: m,
			Post:  func(b *core.Builder, vars []trail.Var) { graph.Circuit(b, next.lookup(vars), partial) },
			Also:  func(t *rapid.T, domains []model.Domain) { checkConnected(t, next, domains) },
		})
	})
}

// checkConnected checks that a required node reaches every node that may be visited.
func checkConnected(t *rapid.T, next list, domains []model.Domain) {
	for i := range next.vars {
		if next.has(domains, i, i) {
			continue
		}
		reached := []int{i}
		for at := 0; at < len(reached); at++ {
			for j := range next.vars {
				if next.has(domains, reached[at], j) && !slices.Contains(reached, j) {
					reached = append(reached, j)
				}
			}
		}
		for j, x := range next.vars {
			if out := next.has(domains, j, j) && domains[x.Index()].Size() == 1; !out && !slices.Contains(reached, j) {
				t.Fatalf("node %d does not reach node %d in %v", i, j, domains)
			}
		}
	}
}

// Each edge is in no circuit, though the graph is strongly connected.
func TestCircuitRemovesEdges(t *testing.T) {
	for name, c := range map[string]struct {
		nodes    [][]int64
		from, to int
	}{
		"from the root to an early subtree": {[][]int64{{1, 3, 4}, {0, 2}, {0, 1}, {1, 2, 4}, {1, 2, 3}}, 0, 1},
		"past a subtree":                    {[][]int64{{1, 3, 4}, {0, 2}, {0, 1}, {0, 1, 2, 4}, {0, 1, 2, 3}}, 3, 0},
		"the only way out of a subtree":     {[][]int64{{1, 2, 3}, {0, 2, 3}, {1, 3}, {1, 2}}, 1, 2},
	} {
		b := new(core.Builder)
		next := graph.List{Offsets: make([]int64, len(c.nodes))}
		for _, values := range c.nodes {
			next.Vars = append(next.Vars, b.NewVar(model.Values(values...)))
		}
		graph.Circuit(b, next, false)
		st := propagators.Assemble(b).Root().Clone()
		if st.Propagate() != propagators.Consistent || st.Store().Contains(next.Vars[c.from], int64(c.to)) {
			t.Errorf("%s: want a consistent state without the edge from %d to %d", name, c.from, c.to)
		}
	}
}
