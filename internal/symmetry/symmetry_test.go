package symmetry

import (
	"fmt"
	"slices"
	"sync/atomic"
	"testing"

	"pgregory.net/rapid"

	"github.com/psolve/psolve/internal/symmetry/automorphism"
	"github.com/psolve/psolve/internal/testkit/brute"
	"github.com/psolve/psolve/internal/testkit/randmodel"
	"github.com/psolve/psolve/internal/testkit/seeded"
	"github.com/psolve/psolve/model"
)

// drawModel adds constraints with all their images under a permutation, and spoils some of those.
func drawModel(t *rapid.T) *model.Model {
	m := model.New()
	lo := rapid.Int64Range(-1, 0).Draw(t, "lo")
	vars := m.IntVars("x", rapid.IntRange(2, 5).Draw(t, "n"), lo, lo+rapid.Int64Range(1, 2).Draw(t, "width"))
	shuffled := rapid.Permutation(vars).Draw(t, "permutation")
	for range rapid.IntRange(1, 2).Draw(t, "constraints") {
		seed := rapid.IntRange(0, 1<<20).Draw(t, "seed")
		for images, more := slices.Clone(vars), true; more; more = !slices.Equal(images, vars) {
			spoilt := rapid.IntRange(0, 30).Draw(t, "spoilt") / 30
			m.Add(rapid.Custom(func(t *rapid.T) model.Constraint { return drawConstraint(t, slices.Clone(images)) }).Example(seed + spoilt))
			for i, x := range images {
				images[i] = shuffled[x.Index()]
			}
		}
	}
	switch rapid.IntRange(0, 2).Draw(t, "objective") {
	case 1:
		m.Minimize(model.Sum(vars...))
	case 2:
		randmodel.Objective(t, m)
	}
	return m
}

func drawConstraint(t *rapid.T, vars []model.Expr) model.Constraint {
	d := randmodel.Drawer{T: t, Vars: vars}
	switch d.Int(0, 5) {
	case 0:
		return d.Compare(model.WeightedSum(d.Ints(3, -1, 1), d.Terms(3)), model.Const(d.Int(-1, 1)))
	case 1:
		return d.Compare(model.Abs(model.WeightedSum(d.Ints(2, -1, 1), d.Terms(2))), d.Var())
	case 2:
		a := d.Ints(4, 0, 1)
		return model.Table{Terms: d.Terms(4), Rows: slices.Concat(a, a[2:], a[:2], d.Ints(4*int(d.Int(0, 1)), 0, 1)), Conflicts: true}
	default:
		return d.Constraint()
	}
}

// costs returns the objective of each solution, by its text.
func costs(m *model.Model, solutions [][]int64) map[string]int64 {
	objective, _ := m.Objective()
	byText := map[string]int64{}
	for _, solution := range solutions {
		if cost, defined := objective.Eval(solution); defined {
			byText[fmt.Sprint(solution)] = cost
		}
	}
	return byText
}

func keeps(solution []int64, order Order) bool {
	at := slices.IndexFunc(order, func(p Pair) bool { return solution[p.Left] != solution[p.Right] })
	return at < 0 || solution[order[at].Left] < solution[order[at].Right]
}

func TestSymmetriesKeepSolutionsAndTheirCosts(t *testing.T) {
	found := 0
	seeded.Check(t, 2500, func(t *rapid.T) {
		m := drawModel(t)
		randmodel.Log(t, m)
		solutions := brute.Solutions(m)
		costOf := costs(m, solutions)
		d := newDrawing(m, byImportance(m), new(atomic.Bool))
		d.draw()
		for _, moves := range d.Symmetries(m.NumVars(), automorphism.Budget{Barren: 1 << 30, Total: 1 << 30, Stopped: d.stopped}).Generators {
			found++
			for _, solution := range solutions {
				image := slices.Clone(solution)
				for _, move := range moves {
					image[move.From] = solution[move.To]
				}
				want, isSolution := costOf[fmt.Sprint(solution)]
				if got, stays := costOf[fmt.Sprint(image)]; stays != isSolution || got != want {
					t.Fatalf("%v takes %v to %v", moves, solution, image)
				}
			}
		}
	})
	if found < 200 {
		t.Errorf("only %d symmetries were found", found)
	}
}

func TestOrdersKeepASolutionOfEachCost(t *testing.T) {
	seeded.Check(t, 1500, func(t *rapid.T) {
		m := drawModel(t)
		m.SetAuxiliary(m.Var(rapid.IntRange(0, m.NumVars()-1).Draw(t, "auxiliary")))
		randmodel.Log(t, m)
		orders, _ := NewFinder(m).Orders(new(atomic.Bool))
		all := brute.Solutions(m)
		kept := map[int64]bool{}
		for _, cost := range costs(m, slices.DeleteFunc(slices.Clone(all), func(solution []int64) bool {
			return slices.ContainsFunc(orders, func(o Order) bool { return !keeps(solution, o) })
		})) {
			kept[cost] = true
		}
		for solution, cost := range costs(m, all) {
			if !kept[cost] {
				t.Fatalf("%v keep nothing like %s", orders, solution)
			}
		}
	})
}

func TestWhatIsFound(t *testing.T) {
	for want, constrain := range map[string]func(x []model.Expr) model.Constraint{
		"[[{0 1}] [{1 2}]]": func(x []model.Expr) model.Constraint { return model.AllDifferent(x...) },
		"[[{0 2}]]":         func(x []model.Expr) model.Constraint { return model.Eq(model.Abs(model.Sub(x[0], x[2])), x[1]) },
		"[[{1 2}]]": func(x []model.Expr) model.Constraint {
			return model.And(model.Le(model.Sub(x[0], x[1]), 1), model.Ge(model.Sub(x[2], x[0]), -1))
		},
		"[[{0 1}]]": func(x []model.Expr) model.Constraint {
			return model.Table{Terms: x[:2], Rows: []int64{2, 0, 0, 2}, Conflicts: true}
		},
		"[]": func(x []model.Expr) model.Constraint { return model.Circuit{Next: x} },
	} {
		m := model.New()
		x := m.IntVars("x", 3, 0, 2)
		m.Add(constrain(x))
		if got, ready := NewFinder(m).Orders(new(atomic.Bool)); !ready || fmt.Sprint(got) != want {
			t.Errorf("got %v, want %s", got, want)
		}
	}
}

func TestAStoppedFinderReturnsNothing(t *testing.T) {
	m := model.New()
	m.Add(model.AllDifferent(m.IntVars("x", 3, 0, 2)...))
	var stopped atomic.Bool
	stopped.Store(true)
	if got, _ := NewFinder(m).Orders(&stopped); got != nil {
		t.Error(got)
	}
}
