package rewrite

import (
	"cmp"
	"slices"

	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/model"
)

const (
	minClique = 4
	// cliqueBudget caps the edges that the search for cliques looks at.
	cliqueBudget = 1 << 22
	// coverCost is what it takes from the budget to mark an edge as covered.
	coverCost = 8
)

// A cliqueFinder covers the graph of disequalities with cliques.
type cliqueFinder struct {
	poller     *core.Builder
	neighbours map[int][]int // sorted
	covered    map[[2]int]bool
	budget     int
}

// Cliques returns lists of leaders that differ pair by pair, and have few enough values
// for counting to tell. It grows them greedily, from the variables with the most neighbours.
func Cliques(poller *core.Builder, domains []model.Domain, leaders Leaders, conjuncts []Conjunct) [][]int {
	f := cliqueFinder{
		poller:     poller,
		neighbours: disequalities(poller, domains, conjuncts),
		covered:    map[[2]int]bool{},
		budget:     cliqueBudget,
	}
	var tight [][]int
	for _, clique := range f.find() {
		for i, x := range clique {
			clique[i] = leaders[x]
		}
		if hasFewValues(poller, domains, clique) {
			tight = append(tight, clique)
		}
	}
	return tight
}

// disequalities returns, for each variable with more than two values, the others that
// must differ from it.
func disequalities(poller *core.Builder, domains []model.Domain, conjuncts []Conjunct) map[int][]int {
	neighbours := map[int][]int{}
	for _, part := range conjuncts {
		part.Poll(poller)
		if x, y, ok := part.twoVariables(model.OpNe); ok && exceedsTwo(domains[x]) && exceedsTwo(domains[y]) {
			neighbours[x] = append(neighbours[x], y)
			neighbours[y] = append(neighbours[y], x)
		}
	}
	for x, list := range neighbours {
		poller.Poll(core.ItemWork * len(list))
		slices.Sort(list)
		neighbours[x] = slices.Compact(list)
	}
	return neighbours
}

// exceedsTwo reports whether d has more than two values, in constant time.
func exceedsTwo(d model.Domain) bool { return len(d.Ranges()) > 2 || d.Size() > 2 }

func hasFewValues(poller *core.Builder, domains []model.Domain, clique []int) bool {
	var values []model.Range
	for _, x := range clique {
		poller.Poll(core.ItemWork + len(domains[x].Ranges()))
		values = append(values, domains[x].Ranges()...)
	}
	return model.Ranges(values...).Size() <= int64(len(clique)+len(clique)/8)
}

// find grows a clique from each edge that none covers yet, and returns the large ones.
func (f *cliqueFinder) find() [][]int {
	var cliques [][]int
	for _, x := range f.byDegree() {
		for _, y := range f.neighbours[x] {
			f.poller.Poll(core.ItemWork)
			if f.budget < 0 {
				return cliques
			}
			if f.covered[[2]int{x, y}] {
				continue
			}
			clique := f.grow(x, y)
			f.cover(clique)
			if len(clique) >= minClique {
				cliques = append(cliques, clique)
			}
		}
	}
	return cliques
}

// byDegree returns the variables, those with the most neighbours first.
func (f *cliqueFinder) byDegree() []int {
	order := make([]int, 0, len(f.neighbours))
	for x := range f.neighbours {
		order = append(order, x)
	}
	core.Sort(f.poller, order, func(x, y int) int { return cmp.Or(len(f.neighbours[y])-len(f.neighbours[x]), x-y) })
	return order
}

// grow returns a maximal clique with the edge from x to y.
func (f *cliqueFinder) grow(x, y int) []int {
	clique := []int{x}
	candidates := slices.Clone(f.neighbours[x])
	for {
		clique = append(clique, y)
		f.budget -= len(candidates)
		f.poller.Poll(core.ItemWork * len(candidates))
		adjacent := f.neighbours[y]
		candidates = slices.DeleteFunc(candidates, func(z int) bool {
			_, found := slices.BinarySearch(adjacent, z)
			return !found
		})
		if len(candidates) == 0 {
			return clique
		}
		y = candidates[0]
	}
}

func (f *cliqueFinder) cover(clique []int) {
	for _, x := range clique {
		f.poller.Poll(core.ItemWork * len(clique))
		for _, y := range clique {
			f.covered[[2]int{x, y}] = true
		}
	}
	f.budget -= coverCost * len(clique) * len(clique)
}
