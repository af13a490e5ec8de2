package compile

import (
	"cmp"
	"slices"

	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/internal/num"
	"github.com/psolve/psolve/model"
	"github.com/psolve/psolve/propagators/internal/alldiff"
	"github.com/psolve/psolve/trail"
)

// This file is the rewrites that Options.Presolve turns on. They keep the solutions,
// but change the search tree, so a search whose order the user chose goes without.

const (
	minClique = 4
	// cliqueBudget caps the edges that the search for cliques looks at.
	cliqueBudget = 1 << 22
	// maxTabulatedRows is the number of assignments up to which a condition becomes a table.
	maxTabulatedRows = 1 << 13
)

// twoVariables returns the operands of a comparison of two variables, as x op y or as
// x - y op 0.
func twoVariables(part conjunct, op model.Op) (x, y int, ok bool) {
	e, ok := part.constraint.(model.Expr)
	if !ok || e.Op() != op || len(part.scope) != 2 {
		return 0, 0, false
	}
	args := e.Args()
	if sum := args[0]; sum.Op() == model.OpSum && len(sum.Args()) == 2 && args[1] == model.Const(0) && sum.Coeff(0) == -sum.Coeff(1) && sum.Coeff(0) != 0 {
		args = sum.Args()
	}
	return part.scope[0], part.scope[1], args[0].Op() == model.OpVar && args[1].Op() == model.OpVar
}

// mergeEqualities makes one variable stand for all that are equal to it. The others
// just follow it.
func (c *compiler) mergeEqualities(conjuncts []conjunct) []conjunct {
	leader := func(i int) int {
		for c.standIn[i].Index() != i {
			c.standIn[i] = c.standIn[c.standIn[i].Index()]
			i = c.standIn[i].Index()
		}
		return i
	}
	conjuncts = slices.DeleteFunc(conjuncts, func(part conjunct) bool {
		part.poll(c.Builder)
		x, y, ok := twoVariables(part, model.OpEq)
		if ok {
			x, y = leader(x), leader(y)
			c.standIn[max(x, y)] = trail.VarAt(min(x, y))
		}
		return ok
	})
	for i := range c.standIn {
		if x := trail.VarAt(leader(i)); x.Index() != i {
			c.standIn[i] = x
			c.WantHoles(x, trail.VarAt(i))
			c.requireEqual(c.always, trail.VarAt(i), x)
		}
	}
	return conjuncts
}

// postCliques adds an allDifferent on variables that differ pair by pair, where they
// have few enough values for counting to tell. It grows cliques greedily, from the
// variables with the most neighbours.
func (c *compiler) postCliques(conjuncts []conjunct) {
	neighbours := map[int][]int{}
	for _, part := range conjuncts {
		part.poll(c.Builder)
		if x, y, ok := twoVariables(part, model.OpNe); ok && c.Size(trail.VarAt(x)) > 2 && c.Size(trail.VarAt(y)) > 2 {
			neighbours[x], neighbours[y] = append(neighbours[x], y), append(neighbours[y], x)
		}
	}
	var order []int
	for x, list := range neighbours {
		c.Poll(core.ItemWork * len(list))
		slices.Sort(list)
		neighbours[x], order = slices.Compact(list), append(order, x)
	}
	core.Sort(c.Builder, order, func(x, y int) int { return cmp.Or(len(neighbours[y])-len(neighbours[x]), x-y) })
	covered, budget := map[[2]int]bool{}, cliqueBudget
	for _, x := range order {
		for _, y := range neighbours[x] {
			if c.Poll(core.ItemWork); budget < 0 {
				return
			}
			if covered[[2]int{x, y}] {
				continue
			}
			clique := c.growClique(neighbours, x, y, &budget)
			for _, a := range clique {
				c.Poll(core.ItemWork * len(clique))
				for _, b := range clique {
					covered[[2]int{a, b}] = true
				}
			}
			if budget -= 8 * len(clique) * len(clique); len(clique) >= minClique {
				c.postClique(clique)
			}
		}
	}
}

func (c *compiler) growClique(neighbours map[int][]int, x, y int, budget *int) []int {
	clique, candidates := []int{x}, slices.Clone(neighbours[x])
	for ; ; y = candidates[0] {
		clique, *budget = append(clique, y), *budget-len(candidates)
		c.Poll(core.ItemWork * len(candidates))
		adjacent := neighbours[y]
		candidates = slices.DeleteFunc(candidates, func(z int) bool {
			_, found := slices.BinarySearch(adjacent, z)
			return !found
		})
		if len(candidates) == 0 {
			return clique
		}
	}
}

func (c *compiler) postClique(clique []int) {
	vars, values := make([]trail.Var, len(clique)), []model.Range(nil)
	for i, x := range clique {
		vars[i] = c.standIn[x]
		values = append(values, c.Domain(vars[i]).Ranges()...)
	}
	if model.Ranges(values...).Size() <= int64(len(clique)+len(clique)/8) {
		alldiff.Post(c.Builder, vars, nil, alldiff.Domain)
	}
}

// postAsTable tabulates a small condition that names some variable several times,
// since its parts would each see too little of it.
func (c *compiler) postAsTable(part conjunct) bool {
	e, ok := part.constraint.(model.Expr)
	if !ok || len(part.scope) < 3 || occurrences(e) < len(part.scope)+2 || isSimple(e) {
		return false
	}
	assignments := c.assignments(part.scope)
	cost := num.Mul(assignments, int64(1+occurrences(e)/8))
	if assignments > maxTabulatedRows || num.Add(c.tabulated, cost) > tabulationBudget {
		return false
	}
	c.tabulated += cost
	c.postTableOf(e, part.scope)
	return true
}

func occurrences(e model.Expr) int {
	n := int(num.Bit(e.Op() == model.OpVar))
	for _, arg := range e.Args() {
		n += occurrences(arg)
	}
	return n
}
