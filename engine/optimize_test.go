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

// costs returns the cost of each solution of m, by brute force.
func costs(m *model.Model) (all []int64) {
	objective, sense := m.Objective()
	if sense == model.Maximize {
		objective = model.Neg(objective)
	}
	for _, solution := range brute.Solutions(m) {
		if v, ok := objective.Eval(solution); ok {
			all = append(all, v)
		}
	}
	return all
}

func TestEveryModeFindsTheOptimum(t *testing.T) {
	seeded.Check(t, 500, func(t *rapid.T) {
		draw := randmodel.Model
		if rapid.IntRange(0, 7).Draw(t, "hard") == 7 {
			draw = drawHardModel
		}
		m := draw(t)
		sign := randmodel.Objective(t, m)
		objective, _ := m.Objective()
		randmodel.Log(t, m)
		t.Log(sign, objective)
		var streamed []int64
		all := costs(m)
		res, err := engine.Solve(t.Context(), m, append(drawOptions(t), engine.OnSolution(func(s engine.Solution) bool {
			streamed = append(streamed, sign*s.Objective())
			return true
		}))...)
		switch {
		case err != nil:
			t.Fatal(err)
		case len(all) == 0 && res.Status != engine.Unsatisfiable:
			t.Fatalf("got %+v, want no solution", res)
		case len(all) > 0 && (res.Status != engine.Optimal || sign*res.Objective() != slices.Min(all) || res.Value(objective) != res.Objective()):
			t.Fatalf("got %+v, want a cost of %d", res, slices.Min(all))
		}
		for i := 1; i < len(streamed); i++ {
			if streamed[i] >= streamed[i-1] {
				t.Fatalf("the costs %v do not improve", streamed)
			}
		}
	})
}

func TestTheBestSoFarSurvivesAStop(t *testing.T) {
	m, q := queens(40)
	m.Minimize(model.WeightedSum([]int64{7, -5, 3, -2, 11, -13, 17, -1}, q[:8]))
	res, err := engine.Solve(t.Context(), m, engine.MaxSolutions(2))
	if err != nil || res.Status != engine.Satisfiable || res.Solutions != 2 || m.Check(res.Assignment()) != nil {
		t.Errorf("got %+v, %v", res, err)
	}
}
