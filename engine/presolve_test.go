package engine_test

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/psolve/psolve/engine"
	"github.com/psolve/psolve/internal/testkit/brute"
	"github.com/psolve/psolve/internal/testkit/randmodel"
	"github.com/psolve/psolve/internal/testkit/seeded"
	"github.com/psolve/psolve/model"
)

// countShown counts the solutions of m that differ in more than auxiliary variables.
func countShown(m *model.Model) int64 {
	solutions := brute.Solutions(m)
	for _, solution := range solutions {
		for i := range solution {
			if m.Auxiliary(i) {
				solution[i] = 0
			}
		}
	}
	slices.SortFunc(solutions, slices.Compare)
	return int64(len(slices.CompactFunc(solutions, slices.Equal)))
}

func TestPresolveOnAndOffAgreeWithBruteForce(t *testing.T) {
	seeded.Check(t, 500, func(t *rapid.T) {
		m := randmodel.Presolvable(t)
		randmodel.Log(t, m)
		ways := []engine.Option{{}, engine.NoPresolve()}
		count := countShown(m)
		for _, way := range ways {
			res, err := engine.Count(t.Context(), m, way, engine.Workers(1))
			if err != nil || !res.Complete || res.Solutions != count {
				t.Fatalf("Count gives %+v, %v; want %d", res, err, count)
			}
		}
		sign := int64(1)
		if _, sense := m.Objective(); sense == model.Satisfy {
			sign = randmodel.Objective(t, m)
		}
		all := costs(m)
		for _, way := range ways {
			res, err := engine.Solve(t.Context(), m, way, engine.Workers(1))
			if err != nil || !res.Complete || res.Found() != (len(all) > 0) || res.Found() && sign*res.Objective() != slices.Min(all) {
				t.Fatalf("Solve gives %+v, %v; want the least of %v", res, err, all)
			}
		}
	})
}

func TestWhenPresolveRuns(t *testing.T) {
	m := model.New()
	x := m.IntVars("x", 3, 0, 5)
	m.Add(model.Le(model.Sum(x...), 7))
	searched := m.WithRules(m.Rules()...)
	searched.SetSearch(model.Search{Phases: []model.Phase{{Vars: x, ValueOrder: "max"}}})
	const notRun = -1
	for name, c := range map[string]struct {
		m       *model.Model
		options []engine.Option
		left    int
	}{
		"one solution":         {m, nil, 0},
		"several":              {m, []engine.Option{engine.MaxSolutions(2)}, 3},
		"the leftmost":         {searched, nil, 3},
		"free":                 {searched, []engine.Option{engine.Free()}, 0},
		"switched off":         {m, []engine.Option{engine.NoPresolve()}, notRun},
		"an order of the user": {m, []engine.Option{engine.VarOrder("dom")}, notRun},
		"the papers' race":     {m, []engine.Option{engine.Mode("portfolio")}, notRun},
		"exactly the model's":  {searched, []engine.Option{engine.Mode("steal")}, notRun},
	} {
		res, err := engine.Solve(t.Context(), c.m, c.options...)
		left := notRun
		if res.Presolve != nil {
			left = res.Presolve.Variables
		}
		if err != nil || !res.Found() || left != c.left {
			t.Errorf("%s: %d variables are left, want %d; %v", name, left, c.left, err)
		}
	}
}

func TestTheRacerOnTheModelsSearchOutlivesItsVariables(t *testing.T) {
	m := model.New()
	x := m.IntVar("x", 0, 5)
	m.Add(model.Ge(x, 5))
	m.SetSearch(model.Search{Phases: []model.Phase{{Vars: []model.Expr{x}}}})
	res, err := engine.Solve(t.Context(), m, engine.Portfolio("model"))
	if err != nil || !res.Found() || res.Value(x) != 5 {
		t.Errorf("got %+v, %v", res, err)
	}
}
