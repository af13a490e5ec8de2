package heuristics_test

import (
	"math"
	"slices"
	"testing"

	"github.com/psolve/psolve/heuristics"
	"github.com/psolve/psolve/model"
	"github.com/psolve/psolve/trail"
)

func TestCutoffs(t *testing.T) {
	for _, c := range []struct {
		schedule heuristics.Schedule
		want     []int64
	}{
		{heuristics.Schedule{Growth: heuristics.Luby, Unit: 1}, []int64{1, 1, 2, 1, 1, 2, 4, 1, 1, 2, 1, 1, 2, 4, 8, 1}},
		{heuristics.Schedule{Growth: heuristics.Geometric, Unit: 10, Ratio: 1.5}, []int64{10, 15, 22, 33}},
		{heuristics.Schedule{}, []int64{math.MaxInt64}},
		{heuristics.NewSchedule("none"), []int64{math.MaxInt64}},
	} {
		for run, want := range c.want {
			if got := c.schedule.Cutoff(run); got != want {
				t.Errorf("%+v: run %d takes %d failures, want %d", c.schedule, run, got, want)
			}
		}
	}
}

// setUp returns a store of 1, 9, 4, 4 and two billion values, and a brancher on it.
func setUp(variable heuristics.VarOrder, value heuristics.ValueOrder, lastConflict bool) (*trail.Store, *heuristics.Brancher) {
	var layout trail.Layout
	phase := heuristics.Phase{Var: variable, Value: value}
	for _, size := range []int64{1, 9, 4, 4, 2e9} {
		phase.Vars = append(phase.Vars, layout.NewVar(model.Interval(-2, size-3)))
	}
	strategy := &heuristics.Strategy{Phases: []heuristics.Phase{phase}, Degrees: []float64{9, 1, 1, 2, 1}, LastConflict: lastConflict}
	return layout.Store(func(int) {}), heuristics.NewBrancher(strategy, 1)
}

func TestFirstDecision(t *testing.T) {
	x := trail.VarAt
	for _, c := range []struct {
		variable heuristics.VarOrder
		value    heuristics.ValueOrder
		want     trail.Atom
	}{
		{heuristics.Input, heuristics.Min, trail.Eq(x(1), -2)},
		{heuristics.Dom, heuristics.Max, trail.Eq(x(2), 1)},
		{"domdeg", heuristics.Split, trail.Le(x(3), -1)},
	} {
		s, b := setUp(c.variable, c.value, false)
		if got, _ := b.Next(s); got.Atom != c.want {
			t.Errorf("%s, %s: got %v, want %v", c.variable, c.value, got, c.want)
		}
	}
}

func TestFailuresDrawTheSearch(t *testing.T) {
	s, b := setUp(heuristics.DomWDeg, heuristics.Min, false)
	for range 5 {
		b.Failed([]trail.Var{trail.VarAt(1)})
	}
	if got, _ := b.Next(s); got.Var != trail.VarAt(1) {
		t.Errorf("after failures on x1, got %v", got)
	}

	s, b = setUp(heuristics.Dom, heuristics.Min, true)
	first, _ := b.Next(s)
	b.Failed(nil)
	s.SetMax(trail.VarAt(1), -1) // now the smallest
	if again, _ := b.Next(s); again.Var != first.Var {
		t.Errorf("after %v failed, got %v", first, again)
	}
}

func TestEveryOrderFixesEveryVariable(t *testing.T) {
	for _, variable := range heuristics.VarOrders() {
		for _, value := range heuristics.ValueOrders() {
			s, b := setUp(variable, value, true)
			for d, ok := b.Next(s); ok; d, ok = b.Next(s) {
				if s.True(d.Atom) || s.False(d.Atom) || d.Relation != trail.AtLeast && !s.Enumerated(d.Var) {
					t.Fatalf("%s, %s: %v does not split its domain", variable, value, d)
				}
				s.Push()
				s.Post(d.Atom)
			}
			if slices.ContainsFunc([]int{0, 1, 2, 3, 4}, func(i int) bool { return !s.Fixed(trail.VarAt(i)) }) {
				t.Errorf("%s, %s: a variable is left open", variable, value)
			}
		}
	}
}

func TestASampledPhaseFollowsFailuresAndMissesNothing(t *testing.T) {
	const n = 5000
	var layout trail.Layout
	phase := heuristics.Phase{Var: heuristics.DomWDeg, Value: heuristics.Min, Sampled: true}
	for range n {
		phase.Vars = append(phase.Vars, layout.NewVar(model.Interval(0, 1)))
	}
	s := layout.Store(func(int) {})
	b := heuristics.NewBrancher(&heuristics.Strategy{Phases: []heuristics.Phase{phase}, Degrees: make([]float64, n)}, 1)
	b.Failed([]trail.Var{trail.VarAt(4321)})
	var decided []trail.Var
	for d, ok := b.Next(s); ok; d, ok = b.Next(s) {
		s.Push()
		s.Post(d.Atom)
		decided = append(decided, d.Var)
	}
	if len(decided) != n || decided[0] != trail.VarAt(4321) {
		t.Errorf("%d decisions, the first on x%d", len(decided), decided[0].Index())
	}
}
