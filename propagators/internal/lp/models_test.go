package lp_test

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"pgregory.net/rapid"

	"github.com/psolve/psolve/internal/testkit/brute"
	"github.com/psolve/psolve/internal/testkit/randmodel"
	"github.com/psolve/psolve/model"
)

func drawMixed(t *rapid.T) *model.Model {
	m := randmodel.Model(t)
	randmodel.Objective(t, m)
	return m
}

// numbers draws evenly, where rapid would favour the ends of a range.
type numbers struct{ *rand.Rand }

func newNumbers(t *rapid.T) numbers {
	return numbers{rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "numbers"), 0))}
}

func (n numbers) list(length int, lo, hi int64) (list []int64) {
	for range length {
		list = append(list, lo+n.Int64N(hi-lo+1))
	}
	return list
}

func drawPacking(t *rapid.T) *model.Model {
	m, n := model.New(), newNumbers(t)
	x := append(m.IntVars("x", 6, 0, 1), m.NewVar("gapped", model.Values(0, 3)), m.IntVar("y", 0, 3))
	for range 1 + n.IntN(3) {
		m.Add(model.Le(model.WeightedSum(n.list(8, -2, 12), x), 10+n.Int64N(15)))
	}
	for range n.IntN(9) {
		m.Add(model.Or(model.Not(x[n.IntN(7)]), model.Not(x[n.IntN(7)])))
	}
	m.Maximize(model.WeightedSum(n.list(8, 1, 20), x))
	return m
}

func drawTour(t *rapid.T) *model.Model {
	m, n := model.New(), newNumbers(t)
	const nodes = 6
	next := m.IntVars("next", nodes, 0, nodes-1)
	m.Add(model.Circuit{Next: next, Partial: n.IntN(2) == 0})
	var legs []model.Expr
	for i, x := range next {
		lengths := n.list(nodes, 5, 20)
		lengths[i^1] = n.Int64N(4) // so that short cycles tempt
		legs = append(legs, model.Lookup(lengths, x))
	}
	m.Minimize(model.Sum(legs...))
	return m
}

func drawStocks(t *rapid.T) *model.Model {
	m, n := model.New(), newNumbers(t)
	stock := model.Const(0)
	var costs []model.Expr
	for week := range 3 {
		made, run, left := m.IntVar(fmt.Sprint("make", week), 0, 7), m.BoolVar(fmt.Sprint("run", week)), m.IntVar(fmt.Sprint("stock", week), 0, 6)
		m.Add(model.Eq(model.Add(left, n.Int64N(4)), model.Add(stock, made)), model.Implies(model.Gt(made, 0), run))
		costs = append(costs, model.Mul(3+n.Int64N(9), run), model.Mul(1+n.Int64N(3), left))
		stock = left
	}
	m.Minimize(model.Sum(costs...))
	return m
}

// drawHuge has few values, far from 0 or far apart, and coefficients of every size.
func drawHuge(t *rapid.T) *model.Model {
	m, n := model.New(), newNumbers(t)
	var x []model.Expr
	var point []int64
	stepBits := []int{0, 0, 10, 30, 42, 60}[n.IntN(6)]
	for i := range 5 {
		base, step := (n.Int64N(3)-1)<<[]int{0, 0, 0, 0, 0, 30, 61}[n.IntN(7)], int64(1)<<stepBits
		x = append(x, m.NewVar(fmt.Sprint("x", i), model.Values(base, base+step, base+step*(1+n.Int64N(3)))))
		point = append(point, base+step*n.Int64N(2))
	}
	sum := func() model.Expr {
		largest := int64(1) << max([]int{20, 40, 48, 52, 58, 60}[n.IntN(6)]-stepBits, 2)
		return model.WeightedSum(n.list(5, -largest/2, largest), x)
	}
	for range 1 + n.IntN(3) {
		left := sum()
		bound, _ := left.Eval(point)
		row := model.Le(left, bound)
		if n.IntN(4) == 0 {
			row = model.Or(row, model.Gt(x[0], point[0]))
		}
		m.Add(row)
	}
	m.Maximize(sum())
	return m
}

// Each model has a bound that propagation misses, and that only one family can supply.
func TestEachFamilyGivesItsBound(t *testing.T) {
	sum := func(x []model.Expr) model.Expr { return model.Sum(x...) }
	for name, build := range map[string]func(m *model.Model, x, b []model.Expr) model.Expr{
		"sums": func(m *model.Model, x, _ []model.Expr) model.Expr {
			m.Add(model.Ge(sum(x[:2]), 3), model.Ge(sum(x[2:]), 3))
			return sum(x)
		},
		"clauses": func(m *model.Model, _, b []model.Expr) model.Expr {
			m.Add(model.Or(b[0], b[1]), model.Or(b[1], b[2]), model.Or(b[0], b[2]))
			return sum(b)
		},
		"implied sum": func(m *model.Model, x, b []model.Expr) model.Expr {
			m.Add(model.Or(b[0], model.Ge(sum(x[:2]), 3)))
			return model.Add(sum(x), model.Mul(3, b[0]))
		},
		"maximum": func(m *model.Model, x, _ []model.Expr) model.Expr {
			m.Add(model.Ge(sum(x), 8))
			return model.Max(x...)
		},
		"product": func(_ *model.Model, x, b []model.Expr) model.Expr {
			return model.Sub(x[0], model.Mul(x[0], b[0]))
		},
		"lookup": func(_ *model.Model, x, _ []model.Expr) model.Expr {
			return model.Add(model.Lookup([]int64{9, 0, 4, 7}, x[0]), model.Lookup([]int64{0, 8, 2, 1}, x[0]))
		},
		"element": func(m *model.Model, x, _ []model.Expr) model.Expr {
			m.Add(model.Ge(x[1], 3), model.Le(x[0], 1))
			return model.Add(model.Element(x[1:3], x[0]), model.Mul(3, x[0]))
		},
		"table": func(m *model.Model, x, _ []model.Expr) model.Expr {
			m.Add(model.Table{Terms: x[:2], Rows: []int64{0, 3, 1, 2, 2, 2, 3, 0}})
			return sum(x)
		},
		"all different": func(m *model.Model, x, _ []model.Expr) model.Expr {
			m.Add(model.AllDifferent(x...))
			return model.WeightedSum([]int64{1, 2, 3, 4}, x)
		},
		"cardinality": func(m *model.Model, x, _ []model.Expr) model.Expr {
			m.Add(model.Cardinality{Terms: x, Values: []int64{0, 3}, AtLeast: model.Consts(0, 1), AtMost: model.Consts(1, 4)})
			return sum(x)
		},
		"channel": func(m *model.Model, x, _ []model.Expr) model.Expr {
			m.Add(model.Channel{Forward: x, Backward: m.IntVars("y", 4, 0, 3)})
			return sum(x)
		},
		"circuit": func(m *model.Model, x, _ []model.Expr) model.Expr {
			m.Add(model.Circuit{Next: x})
			near, far := []int64{0, 0, 5, 5}, []int64{5, 5, 0, 0}
			return model.Sum(model.Lookup(near, x[0]), model.Lookup(near, x[1]), model.Lookup(far, x[2]), model.Lookup(far, x[3]))
		},
		"bin packing": func(m *model.Model, x, _ []model.Expr) model.Expr {
			m.Add(model.BinPacking{Bins: x, Sizes: []int64{4, 4, 4, 4}, Loads: model.Consts(10, 10, 10, 10), AtMost: true})
			return sum(x)
		},
		"energy": func(m *model.Model, x, _ []model.Expr) model.Expr {
			capacity := m.IntVar("capacity", 1, 9)
			m.Add(model.Cumulative{Starts: x, Lengths: model.Consts(3, 3, 3, 3), Heights: model.Consts(3, 3, 3, 3), Capacity: capacity})
			return capacity
		},
	} {
		m := model.New()
		m.Minimize(build(m, m.IntVars("x", 4, 0, 3), m.IntVars("b", 3, 0, 1)))
		network, err := compile(t.Context(), m)
		if err != nil {
			t.Fatal(err)
		}
		optimum := int64(model.MaxValue)
		for _, values := range brute.NetworkSolutions(network) {
			optimum = min(optimum, brute.Value(network.Cost(), values))
		}
		r := newRig(network, model.MaxValue, nil)
		r.propagate()
		if report := r.Report(); report.Bound != optimum || report.Baseline >= optimum {
			t.Errorf("%s: got %+v, want a bound of %d from less", name, report, optimum)
		}
	}
}
