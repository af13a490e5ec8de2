package engine_test

import (
	"slices"
	"testing"

	"github.com/psolve/psolve/model"
)

func (c trial) someAssignment() []int64 {
	values := make([]int64, c.m.NumVars())
	for x := range values {
		values[x] = c.someValue(x)
	}
	return values
}

// drawSum draws a sum of n variables, without its bound.
func (c trial) drawSum(n int) weighted {
	w := weighted{coeffs: make([]int64, c.m.NumVars()), equation: c.random.IntN(4) == 0}
	for _, x := range c.someVars(n) {
		w.coeffs[x] = oneOf[int64](c, 1, 1, 2, 3) * oneOf[int64](c, -1, 1)
	}
	return w
}

// addSum gives w the bound that an assignment just meets, and adds it.
func (c trial) addSum(w *weighted, values []int64) model.Constraint {
	var coeffs []int64
	var terms []model.Expr
	for x, coeff := range w.coeffs {
		if coeff != 0 {
			coeffs, terms = append(coeffs, coeff), append(terms, c.m.Var(x))
			w.bound += coeff * values[x]
		}
	}
	compare := model.Le[model.Expr, model.Expr]
	if w.equation {
		compare = model.Eq
	}
	e := compare(model.WeightedSum(coeffs, terms), model.Const(w.bound))
	c.m.Add(e)
	return e
}

// addSums adds constraints that hold multiples of one sum, so that their ratios
// there may be negative or fractional. Most of them have a solution in common.
func (c trial) addSums(n int64) (sums []weighted, added []model.Constraint) {
	common, planted := c.drawSum(oneOf(c, 2, 2, 3)), c.someAssignment()
	for range n {
		w, multiple := c.drawSum(oneOf(c, 1, 2)), oneOf[int64](c, -3, -2, -1, -1, 1, 1, 2, 3)
		for x, coeff := range common.coeffs {
			if coeff != 0 {
				w.coeffs[x] = multiple * coeff
			}
		}
		values := planted
		if c.random.IntN(4) == 0 {
			values = c.someAssignment()
		}
		added = append(added, c.addSum(&w, values))
		sums = append(sums, w)
	}
	return sums, added
}

// linearClosures returns what bc, sbc and exact rBC2 leave by definition. Beside each
// of them, a constraint on two variables is kept arc consistent.
func linearClosures(start domains, sums []weighted, constraints []model.Constraint) (bc, sbc, exact domains) {
	var arcs, projections, pairs []rule
	for i, k := range constraints {
		if projections = append(projections, sums[i].projected()); len(model.Scope(k)) == 2 {
			arcs = append(arcs, supported(k))
		}
		for _, other := range constraints[:i] {
			if len(scopeOf(k, other)) < len(scopeOf(k))+len(scopeOf(other)) {
				pairs = append(pairs, pairwiseSupported(k, other))
			}
		}
	}
	return closure(start, slices.Concat(arcs, projections)...),
		closure(start, append(slices.Clip(arcs), singleton(projections...))...),
		closure(start, slices.Concat(arcs, pairs)...)
}

func (c trial) requireLinearOrder(sums []weighted, constraints []model.Constraint) {
	bc, sbc, exact := linearClosures(declared(c.m), sums, constraints)
	c.requireLeft(bc, "bc")
	c.requireLeft(sbc, "sbc")
	weak, strong := c.left("rbc2wa"), c.left("rbc2a")
	c.requireStronger("bc > nothing", bc, declared(c.m))
	c.requireStronger("rbc2wa > bc", weak, bc)
	c.requireStronger("rbc2a > rbc2wa", strong, weak)
	c.requireStronger("exact > rbc2a", exact, strong)
	c.requireStronger("sbc > bc", sbc, bc)
	c.requireStronger("rbc2y > bc", c.left("rbc2y"), bc)
	c.requireStronger("rbcally > bc", c.left("rbcally"), bc)
}

func TestLinearConsistenciesAreOrderedByStrength(t *testing.T) {
	t.Run("shared sums", func(t *testing.T) {
		runTrials(t, 400, func(c trial) {
			c.addVars(c.between(4, 7), 2, 4)
			c.requireLinearOrder(c.addSums(c.between(2, 4)))
		}, "bc > nothing", "rbc2wa > bc", "exact > rbc2a", "sbc > bc", "rbc2y > bc", "rbcally > bc")
	})
	// The last two constraints take slack from the second, and touch no variable of the first.
	t.Run("chains", func(t *testing.T) {
		runTrials(t, 100, func(c trial) {
			c.addVars(7, 3, 5)
			p, q, planted := c.between(1, 3), c.between(1, 3), c.someAssignment()
			sums := []weighted{
				{coeffs: []int64{p, -p, 2, 0, 0, 0, 0}}, {coeffs: []int64{-q, q, 0, -2, 0, 0, 0}},
				{coeffs: []int64{0, 0, 0, 3, 1, 1, 0}}, {coeffs: []int64{0, 0, 0, 0, -1, -1, 1}},
			}
			constraints := make([]model.Constraint, len(sums))
			for i := range sums {
				constraints[i] = c.addSum(&sums[i], planted)
			}
			c.requireLinearOrder(sums, constraints)
		}, "rbc2a > rbc2wa")
	})
}
