package presolve_test

import (
	"context"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/psolve/psolve/internal/presolve"
	"github.com/psolve/psolve/internal/testkit/brute"
	"github.com/psolve/psolve/internal/testkit/randmodel"
	"github.com/psolve/psolve/internal/testkit/seeded"
	"github.com/psolve/psolve/model"
)

// shown returns the different solutions, in order, on the variables of m that are not auxiliary.
func shown(m *model.Model, solutions [][]int64) (projections [][]int64) {
	for _, solution := range solutions {
		projection := []int64{}
		for i, v := range solution {
			if !m.Auxiliary(i) {
				projection = append(projection, v)
			}
		}
		projections = append(projections, projection)
	}
	slices.SortFunc(projections, slices.Compare)
	return slices.CompactFunc(projections, slices.Equal)
}

func solutionsOf(m *model.Model) [][]int64 {
	return slices.DeleteFunc(brute.Solutions(m), func(solution []int64) bool { return m.Check(solution) != nil })
}

// best returns the best value of the objective, as a list that is empty if there is no solution.
func best(m *model.Model, solutions [][]int64) (values []int64) {
	objective, sense := m.Objective()
	for _, solution := range solutions {
		v, _ := objective.Eval(solution)
		if len(values) == 0 || v < values[0] == (sense == model.Minimize) {
			values = []int64{v}
		}
	}
	return values
}

// check presolves m, and compares the result with it by brute force.
func check(t rapid.TB, m *model.Model, promise presolve.Promise) *presolve.Reduction {
	r, err := presolve.Run(context.Background(), m, promise)
	if err != nil || r.Model.Err() != nil {
		t.Fatalf("presolve fails: %v, %v", err, r.Model.Err())
	}
	if r.Model == m {
		return r
	}
	want, reduced := solutionsOf(m), solutionsOf(r.Model)
	var restored [][]int64
	for _, solution := range reduced {
		values := r.Restore(solution)
		if err := m.Check(values); err != nil {
			t.Fatalf("after %v, %v comes back as %v, but %v", r.Rules, solution, values, err)
		}
		if got, own := best(r.Model, [][]int64{solution}), best(m, [][]int64{values}); got[0] != own[0] {
			t.Fatalf("after %v, the objective of %v is %v, want %v", r.Rules, values, got, own)
		}
		restored = append(restored, values)
	}
	if got, want := best(m, restored), best(m, want); !slices.Equal(got, want) {
		t.Fatalf("after %v, the best is %v, want %v", r.Rules, got, want)
	}
	got, all := shown(m, restored), shown(m, want)
	if promise != presolve.SomeBest && (!slices.EqualFunc(got, all, slices.Equal) || len(shown(r.Model, reduced)) != len(all)) {
		t.Fatalf("after %v, the %d solutions come back as %v, want %v", r.Rules, len(shown(r.Model, reduced)), got, all)
	}
	return r
}

func TestAgainstBruteForce(t *testing.T) {
	applied := map[string]int{}
	seeded.Check(t, 4000, func(t *rapid.T) {
		m := randmodel.Presolvable(t)
		if _, sense := m.Objective(); sense == model.Satisfy && rapid.Bool().Draw(t, "optimise") {
			randmodel.Objective(t, m)
		}
		randmodel.Log(t, m)
		for _, promise := range []presolve.Promise{presolve.SomeBest, presolve.AllSolutions, presolve.SameSearch} {
			for rule := range check(t, m, promise).Rules {
				applied[rule]++
			}
		}
	})
	const rules = 20
	if len(applied) != rules {
		t.Errorf("the models bring out %d of the %d rules: %v", len(applied), rules, applied)
	}
}
