// Package automorphism finds the symmetries of a coloured graph with labelled edges.
//
// It individualises and refines, on two partitions side by side, and stops as soon as they
// differ only in single vertices. So a symmetry that moves little costs little, as in Darga,
// Sakallah and Markov, "Faster Symmetry Discovery using Sparsity of Symmetries". The search is
// greedy and may miss some. Each one that it returns has been checked edge by edge.
package automorphism

import (
	"cmp"
	"slices"

	"github.com/psolve/psolve/internal/grow"
)

// A Vertex is numbered from 0, in the order of adding.
type Vertex int32

// A Colour is a small number. Only vertices of one colour can take each other's place.
type Colour int32

// A Graph is empty at first.
type Graph struct {
	colours []Colour
	edges   []edge
}

type edge struct {
	from, to Vertex
	label    int64
}

// Add adds a vertex.
func (g *Graph) Add(c Colour) Vertex {
	g.colours = append(g.colours, c)
	return Vertex(len(g.colours) - 1)
}

// Link adds a directed edge. Parallel edges count.
func (g *Graph) Link(from, to Vertex, label int64) {
	g.edges = grow.Append(g.edges, edge{from, to, label})
}

// An arm is an edge as one of its ends sees it.
type arm struct {
	label    int64
	far      Vertex
	incoming int32 // 0 or 1
}

func compareArms(a, b arm) int {
	return cmp.Or(cmp.Compare(a.far, b.far), cmp.Compare(a.label, b.label), cmp.Compare(a.incoming, b.incoming))
}

// weight stands for the label and the direction. It is positive, and no sum of weights overflows.
func (a arm) weight() uint64 {
	mixed := (2*uint64(a.label) + uint64(a.incoming) + 1) * 0x9e3779b97f4a7c15
	return (mixed^mixed>>31)*0xbf58476d1ce4e5b9>>32 + 1
}

// An adjacency holds the arms of each vertex.
type adjacency struct {
	starts []int32
	arms   []arm
}

func (g *Graph) adjacency() *adjacency {
	adj := &adjacency{make([]int32, len(g.colours)+1), make([]arm, 2*len(g.edges))}
	for _, e := range g.edges {
		adj.starts[e.from]++
		adj.starts[e.to]++
	}
	for v := range g.colours {
		adj.starts[v+1] += adj.starts[v]
	}
	for _, e := range g.edges {
		adj.starts[e.from]--
		adj.arms[adj.starts[e.from]] = arm{e.label, e.to, 0}
		adj.starts[e.to]--
		adj.arms[adj.starts[e.to]] = arm{e.label, e.from, 1}
	}
	return adj
}

func (adj *adjacency) of(v Vertex) []arm { return adj.arms[adj.starts[v]:adj.starts[v+1]] }

// preserves reports whether a permutation takes the edges of v to those of its image.
func (adj *adjacency) preserves(image []Vertex, v Vertex) bool {
	moved := slices.Clone(adj.of(v))
	for i := range moved {
		moved[i].far = image[moved[i].far]
	}
	wanted := slices.Clone(adj.of(image[v]))
	slices.SortFunc(moved, compareArms)
	slices.SortFunc(wanted, compareArms)
	return slices.Equal(moved, wanted)
}
