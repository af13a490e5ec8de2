package invariant_test

import (
	"math/rand/v2"
	"slices"
	"sync/atomic"
	"testing"

	"pgregory.net/rapid"

	"github.com/psolve/psolve/internal/testkit/brute"
	"github.com/psolve/psolve/internal/testkit/randmodel"
	"github.com/psolve/psolve/internal/testkit/seeded"
	"github.com/psolve/psolve/model"
	"github.com/psolve/psolve/worker/internal/invariant"
)

func drawModel(t *rapid.T) *model.Model {
	m := rapid.SampledFrom([]func(*rapid.T) *model.Model{randmodel.Model, randmodel.Presolvable}).Draw(t, "kind")(t)
	if _, sense := m.Objective(); sense == model.Satisfy {
		randmodel.Objective(t, m)
	}
	randmodel.Log(t, m)
	return m
}

func values(g *invariant.Graph) (all []int64) {
	for n := range invariant.Node(g.Size()) {
		all = append(all, g.Value(n))
	}
	return all
}

func weighted(g *invariant.Graph) (total float64) {
	for _, n := range g.Constraints {
		total += g.Weights[n] * float64(g.Value(n))
	}
	return total
}

// moveTo gives the decisions of g their values in an assignment.
func moveTo(g *invariant.Graph, assignment []int64) {
	for i, d := range g.Decisions {
		g.Set(&g.Decisions[i], assignment[d.Index])
	}
	g.Update()
	g.Commit()
}

func checkClaim(t *rapid.T, m *model.Model, g *invariant.Graph) {
	if len(g.Violated) > 0 {
		return
	}
	objective, sense := m.Objective()
	cost, _ := objective.Eval(g.Assignment())
	if sense == model.Maximize {
		cost = -cost
	}
	if err := m.Check(g.Assignment()); err != nil || cost != g.Value(g.Cost) {
		t.Fatalf("%v is taken for a solution of cost %d, not %d: %v", g.Assignment(), g.Value(g.Cost), cost, err)
	}
}

func TestMovesKeepTheGraphExact(t *testing.T) {
	seeded.Check(t, 1500, func(t *rapid.T) {
		m := drawModel(t)
		g, random := invariant.New(m, new(atomic.Bool)), rand.New(rand.NewPCG(1, 2))
		for step := 0; g != nil && len(g.Decisions) > 0 && step < 60; step++ {
			before, penalty := values(g), weighted(g)
			for range 1 + random.IntN(2) {
				d := &g.Decisions[random.IntN(len(g.Decisions))]
				g.Set(d, d.Any(random))
			}
			if off := penalty + g.Update() - weighted(g); off*off > 1e-9*(1+penalty*penalty) {
				t.Fatalf("the rise in violation is off by %v", off)
			}
			if step%3 == 0 {
				g.Undo()
				if !slices.Equal(values(g), before) {
					t.Fatalf("undoing gives %v, want %v", values(g), before)
				}
				continue
			}
			g.Commit()
			checkClaim(t, m, g)
			fresh := invariant.New(m, new(atomic.Bool))
			moveTo(fresh, g.Assignment())
			if !slices.Equal(values(g), values(fresh)) || len(g.Violated) != len(fresh.Violated) {
				t.Fatalf("moves give %v, and a fresh graph %v", values(g), values(fresh))
			}
			checkAim(t, g, random)
		}
	})
}

func checkAim(t *rapid.T, g *invariant.Graph, random *rand.Rand) {
	for _, n := range append(slices.Clone(g.Violated), g.Cost) {
		position, value, ok := g.Aim(n, g.Value(n)-1, random)
		if d := g.Decisions[position]; ok && (!d.Domain.Contains(value) || value == g.Value(d.Node)) {
			t.Fatalf("%d is no other value of variable %d", value, d.Index)
		}
	}
}

// A solution is lost only where it relies on an expression that is undefined, or on an automaton that guesses.
func TestNearlyEverySolutionHasNoViolation(t *testing.T) {
	all, lost := 0, 0
	seeded.Check(t, 1500, func(t *rapid.T) {
		m := drawModel(t)
		g, solutions := invariant.New(m, new(atomic.Bool)), brute.Solutions(m)
		if g == nil || len(solutions) == 0 {
			return
		}
		moveTo(g, rapid.SampledFrom(solutions).Draw(t, "solution"))
		checkClaim(t, m, g)
		all++
		lost += min(len(g.Violated), 1)
	})
	if all < 100 || 5*lost > all {
		t.Errorf("%d of %d solutions count as violations", lost, all)
	}
}

func TestAnOperandMustBeDefinedEvenIfNothingReadsIt(t *testing.T) {
	for _, constrain := range []func(model.Expr) model.Constraint{
		func(e model.Expr) model.Constraint { return model.Eq(model.Count(nil, e), 0) },
		func(e model.Expr) model.Constraint { return model.Channel{Backward: []model.Expr{e}} },
	} {
		m := model.New()
		c := constrain(model.Div(1, m.BoolVar("y")))
		m.Add(c)
		if g := invariant.New(m, new(atomic.Bool)); len(g.Violated) == 0 {
			t.Errorf("%v passes for a solution of %v", g.Assignment(), c)
		}
	}
}

func TestDefinedVariablesAreNoDecisions(t *testing.T) {
	m := model.New()
	x, y := m.IntVars("x", 3, 0, 2), m.IntVars("y", 3, 0, 2)
	near, total, price := m.BoolVar("near"), m.IntVar("total", 0, 99), m.IntVar("price", 0, 9)
	m.Add(
		model.Eq(near, model.Le(x[0], x[1])), model.Eq(model.Sum(x[0], x[2], near, model.Neg(total)), 0), model.Channel{Forward: x, Backward: y},
		model.Table{Terms: []model.Expr{x[0], x[1], price}, Rows: []int64{0, 1, 7, 1, 0, 4}},
	)
	want := []bool{false, false, false, true, true, true, true, true, true}
	if got := invariant.Defined(m, new(atomic.Bool)); !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
