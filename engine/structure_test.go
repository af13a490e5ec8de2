package engine_test

import (
	"math/rand/v2"
	"testing"

	"github.com/psolve/psolve/engine"
	"github.com/psolve/psolve/model"
)

// These models are out of reach unless the solver sees their structure.

// pigeons puts each of n pigeons in one of some holes, by clauses alone.
func pigeons(n, holes int) *model.Model {
	m := model.New()
	sits := m.BoolVars("sits", n*holes)
	for i := range n {
		m.Add(model.Or(sits[i*holes : (i+1)*holes]...))
		for other := range i {
			for hole := range holes {
				m.Add(model.Or(model.Not(sits[i*holes+hole]), model.Not(sits[other*holes+hole])))
			}
		}
	}
	return m
}

func TestLearnersBreakSymmetries(t *testing.T) {
	for _, options := range [][]engine.Option{nil, {engine.Portfolio("learn"), engine.Workers(3)}, {engine.Portfolio("learn#2")}} {
		res, err := engine.Solve(t.Context(), pigeons(16, 15), options...)
		if err != nil || res.Status != engine.Unsatisfiable {
			t.Errorf("got %v, %v", res.Status, err)
		}
	}
}

func TestBrokenSymmetriesKeepTheOptimum(t *testing.T) {
	const n = 11 // The most edges without a triangle are n²/4.
	m := model.New()
	var edges []model.Expr
	linked := map[[2]int]model.Expr{}
	for a := range n {
		for b := range a {
			linked[[2]int{a, b}] = m.BoolVars("edge", 1)[0]
			edges = append(edges, linked[[2]int{a, b}])
			for c := range b {
				m.Add(model.Le(model.Sum(linked[[2]int{a, b}], linked[[2]int{a, c}], linked[[2]int{b, c}]), 2))
			}
		}
	}
	m.Maximize(model.Sum(edges...))
	for _, racer := range []string{"learn", "lp", "core"} {
		res, err := engine.Solve(t.Context(), m, engine.Portfolio(racer))
		if err != nil || res.Status != engine.Optimal || res.Objective() != n*n/4 {
			t.Errorf("%s: got %v, %v", racer, res.Status, err)
		}
	}
}

func TestAnOddNumberCannotPairUp(t *testing.T) {
	m := model.New()
	partners := m.IntVars("partner", 31, 0, 30)
	for i, x := range partners {
		m.Add(model.Ne(x, int64(i)))
	}
	m.Add(model.Channel{Forward: partners, Backward: partners})
	res, err := engine.Solve(t.Context(), m)
	if err != nil || res.Status != engine.Unsatisfiable {
		t.Errorf("got %v, %v", res.Status, err)
	}
}

func TestATourInOrderHasTheOptimumOfItsCircuit(t *testing.T) {
	const n = 22
	random := rand.New(rand.NewPCG(1, 2))
	distances := make([]int64, n*n)
	for i := range distances {
		distances[i] = random.Int64N(100)
	}
	byOrder, bySuccessor := model.New(), model.New()
	stops, next := byOrder.IntVars("stop", n, 0, n-1), bySuccessor.IntVars("next", n, 0, n-1)
	var legs, arcs []model.Expr
	for i := range n {
		legs = append(legs, model.Lookup(distances, model.Add(model.Mul(n, stops[i]), stops[(i+1)%n])))
		arcs = append(arcs, model.Lookup(distances[i*n:(i+1)*n], next[i]))
	}
	byOrder.Add(model.AllDifferent(stops...))
	byOrder.Minimize(model.Sum(legs...))
	bySuccessor.Add(model.Circuit{Next: next})
	bySuccessor.Minimize(model.Sum(arcs...))
	want, err := engine.Solve(t.Context(), bySuccessor)
	if err != nil {
		t.Fatal(err)
	}
	got, err := engine.Solve(t.Context(), byOrder)
	if err != nil || got.Status != engine.Optimal || got.Objective() != want.Objective() {
		t.Errorf("got %v, %v, want %d", got.Status, err, want.Objective())
	}
}
