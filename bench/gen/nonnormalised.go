package gen

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/psolve/psolve/model"
)

// A comparison is a function such as [model.Lt].
type comparison func(a, b model.Expr) model.Expr

// nonNormalised is the family ⟨n,d,m,c⟩ of the 2-C3 paper (Arangú, Salido, Barber).
func nonNormalised() Family {
	return Family{"non-normalised", "comparisons, several on each constrained pair", []Param{
		whole("n", 50, 2, maxNodes, "variables"),
		whole("d", 20, 1, 1e9, "values of each"),
		whole("m", 800, 1, 1e6, "comparisons, a multiple of c"),
		whole("c", 2, 1, 3, "comparisons on each constrained pair"),
		whole("consistent", 1, 0, 1, "1 has a solution, 0 has none"),
	}, func(g *generator) error {
		n, d, m, c := g.whole("n"), g.whole("d"), g.whole("m"), g.whole("c")
		if m%c != 0 {
			return fmt.Errorf("m=%d is not a multiple of c=%d", m, c)
		}
		if err := fitEdges(m/c, n); err != nil {
			return err
		}
		g.intervalVars(n, 1, d)
		if g.whole("consistent") == 1 {
			solution := make([]int, n)
			for i := range solution {
				solution[i] = g.IntN(d)
			}
			for _, e := range g.extend(n, nil, m/c) {
				g.addBlock(e, g.comparisons(solution[e.i], solution[e.j])[:c])
			}
			return nil
		}
		if m/c < 3 {
			return errors.New("consistent=0 needs m to be at least 3 times c")
		}
		g.addInconsistentBlocks(n, d, m/c, c)
		return nil
	}}
}

// addInconsistentBlocks adds blocks that each can hold alone. Three of them say
// that a < b < c < a.
func (g *generator) addInconsistentBlocks(n, d, blocks, size int) {
	at := g.sample(3, n)
	cycle := []edge{{at[0], at[1]}, {at[1], at[2]}, {at[0], at[2]}}
	for _, e := range g.extend(n, cycle, blocks) {
		var block []comparison
		switch slices.Index(cycle, e) {
		case -1:
			block = g.comparisons(g.IntN(d), g.IntN(d))
		case 2:
			block = holdingFor(1)
		default:
			block = holdingFor(-1)
		}
		g.addBlock(e, block[:size])
	}
}

// comparisons returns, in a random order, the three that hold between a and b.
func (g *generator) comparisons(a, b int) []comparison {
	holding := holdingFor(cmp.Compare(a, b))
	return pick(holding, g.Perm(len(holding)))
}

// holdingFor returns the comparisons that hold where a - b has the given sign.
func holdingFor(sign int) []comparison {
	list := func(comparisons ...comparison) []comparison { return comparisons }
	return [...][]comparison{
		list(model.Lt, model.Le, model.Ne), list(model.Eq, model.Le, model.Ge), list(model.Gt, model.Ge, model.Ne),
	}[sign+1]
}

func (g *generator) addBlock(e edge, block []comparison) {
	for _, compare := range block {
		g.Add(compare(g.Var(e.i), g.Var(e.j)))
	}
}
