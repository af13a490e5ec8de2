package automorphism_test

import (
	"fmt"
	"maps"
	"slices"
	"sync/atomic"
	"testing"

	"pgregory.net/rapid"

	"github.com/psolve/psolve/internal/symmetry/automorphism"
	"github.com/psolve/psolve/internal/testkit/seeded"
)

type (
	vertex      = automorphism.Vertex
	permutation = []vertex
)

type edge struct {
	from, to vertex
	label    int64
}

type graph struct {
	colours []automorphism.Colour
	edges   map[edge]int
}

func (g graph) symmetries() automorphism.Group {
	var built automorphism.Graph
	for _, c := range g.colours {
		built.Add(c)
	}
	for _, e := range slices.SortedFunc(maps.Keys(g.edges), func(a, b edge) int { return a.rank() - b.rank() }) {
		for range g.edges[e] {
			built.Link(e.from, e.to, e.label)
		}
	}
	return built.Symmetries(len(g.colours), automorphism.Budget{Barren: 1 << 30, Total: 1 << 30, Stopped: new(atomic.Bool)})
}

func (e edge) rank() int { return int(e.from)<<20 + int(e.to)<<4 + int(e.label) }

func (g graph) allows(p permutation) bool {
	for e, count := range g.edges {
		if g.edges[edge{p[e.from], p[e.to], e.label}] != count {
			return false
		}
	}
	return slices.EqualFunc(g.colours, p, func(c automorphism.Colour, image vertex) bool { return g.colours[image] == c })
}

func identity(n int) (p permutation) {
	for v := range vertex(n) {
		p = append(p, v)
	}
	return p
}

// closure returns all the products of some generators.
func closure(n int, generators [][]automorphism.Move) []permutation {
	products, seen := []permutation{identity(n)}, map[string]bool{fmt.Sprint(identity(n)): true}
	for i := 0; i < len(products); i++ {
		for _, moves := range generators {
			next := slices.Clone(products[i])
			for _, move := range moves {
				next[move.From] = products[i][move.To]
			}
			if key := fmt.Sprint(next); !seen[key] {
				seen[key] = true
				products = append(products, next)
			}
		}
	}
	return products
}

// drawGraph adds each edge with all its images under a permutation, and then a few alone.
func drawGraph(t *rapid.T) graph {
	n := rapid.IntRange(1, 6).Draw(t, "n")
	g := graph{make([]automorphism.Colour, n), map[edge]int{}}
	g.colours[0] = automorphism.Colour(rapid.IntRange(0, 3).Draw(t, "colour") / 3)
	p := rapid.Permutation(identity(n)).Draw(t, "permutation")
	ends := rapid.SampledFrom(p)
	for range rapid.IntRange(0, 4).Draw(t, "edges") {
		first := edge{ends.Draw(t, "from"), ends.Draw(t, "to"), rapid.Int64Range(-1, 1).Draw(t, "label")}
		g.edges[first]++
		alone := rapid.IntRange(0, 5).Draw(t, "alone") == 5
		for e := (edge{p[first.from], p[first.to], first.label}); !alone && e != first; e = (edge{p[e.from], p[e.to], e.label}) {
			g.edges[e]++
		}
	}
	return g
}

func TestAgainstBruteForce(t *testing.T) {
	seeded.Check(t, 600, func(t *rapid.T) {
		g := drawGraph(t)
		n := len(g.colours)
		var swaps [][]automorphism.Move
		for v := range vertex(n - 1) {
			swaps = append(swaps, []automorphism.Move{{From: v, To: v + 1}, {From: v + 1, To: v}})
		}
		want := slices.DeleteFunc(closure(n, swaps), func(p permutation) bool { return !g.allows(p) })
		group := g.symmetries()
		got := closure(n, group.Generators)
		if len(got) != len(want) || slices.ContainsFunc(got, func(p permutation) bool { return !g.allows(p) }) {
			t.Fatalf("%v has the symmetries %v, got %v", g, want, got)
		}
		for _, lead := range group.Leads {
			if !slices.ContainsFunc(got, func(p permutation) bool {
				return p[lead.From] == lead.To && slices.Equal(p[:lead.From], identity(int(lead.From)))
			}) {
				t.Fatalf("nothing in %v makes the lead %v", got, lead)
			}
		}
	})
}

// The rows and the columns of a matrix give the swaps of neighbours, which make the best orders.
func TestAMatrixYieldsTheSwapsOfNeighbours(t *testing.T) {
	const rows, columns = 5, 7
	g := graph{make([]automorphism.Colour, rows*columns), map[edge]int{}}
	for a := range vertex(rows * columns) {
		for b := range vertex(rows * columns) {
			if a/columns == b/columns {
				g.edges[edge{a, b, 0}]++
			} else if a%columns == b%columns {
				g.edges[edge{a, b, 1}]++
			}
		}
	}
	generators := g.symmetries().Generators
	if len(generators) != rows-1+columns-1 {
		t.Errorf("got %d generators", len(generators))
	}
	for _, moves := range generators {
		if step := moves[0].To - moves[0].From; (step != 1 || len(moves) != 2*rows) && (step != columns || len(moves) != 2*columns) {
			t.Errorf("%v swaps no neighbours", moves)
		}
	}
}
