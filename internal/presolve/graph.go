package presolve

import (
	"cmp"
	"iter"
	"slices"
)

// A graph holds the edges of each node.
type graph [][]edge

type edge struct{ to, label int32 }

func newGraph(nodes int) graph { return make(graph, nodes) }

func (g graph) link(a, b, label int32) {
	g[a] = append(g[a], edge{b, label})
	g[b] = append(g[b], edge{a, label})
}

// used is the label of an edge that is in a clique already.
const used = -1

// between returns the edge from a to b if it is not used, in a sorted graph.
func (g graph) between(a, b int32) *edge {
	at, found := slices.BinarySearchFunc(g[a], b, func(e edge, to int32) int { return cmp.Compare(e.to, to) })
	if !found || g[a][at].label == used {
		return nil
	}
	return &g[a][at]
}

// cliques greedily finds cliques that share no edge. With each it yields,
// at [i][j] for j < i, the label of the edge between its nodes i and j.
func (p *presolver) cliques(g graph) iter.Seq2[[]int32, [][]int32] {
	return func(yield func([]int32, [][]int32) bool) {
		for node, edges := range g {
			p.spend(1 + 4*len(edges))
			slices.SortStableFunc(edges, func(a, b edge) int { return cmp.Compare(a.to, b.to) })
			g[node] = slices.CompactFunc(edges, func(a, b edge) bool { return a.to == b.to })
		}
		limit := p.allowance()
		for node, edges := range g {
			for i := 0; i < len(edges) && p.work < limit; i++ {
				if edges[i].label == used || int(edges[i].to) < node {
					continue
				}
				clique := p.grow(g, int32(node), edges[i:])
				limit += workPerTerm * len(clique) * len(clique) // What it finds pays for the search.
				if !yield(clique, g.useUp(clique)) {
					return
				}
			}
		}
	}
}

// grow returns a clique of a node and some of its neighbours, with the first of those.
func (p *presolver) grow(g graph, node int32, neighbours []edge) []int32 {
	clique := []int32{node}
	for _, e := range neighbours {
		joins := e.label != used
		for i := 1; joins && i < len(clique); i++ {
			p.spend(4)
			joins = g.between(clique[i], e.to) != nil
		}
		if joins {
			clique = append(clique, e.to)
		}
	}
	return clique
}

func (g graph) useUp(clique []int32) (labels [][]int32) {
	labels = make([][]int32, len(clique))
	for i, a := range clique {
		for _, b := range clique[:i] {
			labels[i] = append(labels[i], g.between(a, b).label)
			g.between(a, b).label = used
			g.between(b, a).label = used
		}
	}
	return labels
}
