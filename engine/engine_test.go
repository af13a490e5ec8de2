package engine_test

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/psolve/psolve/engine"
	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/internal/testkit/harness"
	"github.com/psolve/psolve/model"
)

func ExampleSolve() {
	m := model.New()
	x, y := m.IntVar("x", 0, 9), m.IntVar("y", 0, 9)
	m.Add(model.Eq(model.Mul(x, y), 42), model.Lt(x, y))
	res, err := engine.Solve(context.Background(), m)
	fmt.Println(res.Status, res.Value(x), res.Value(y), err)
	// Output: SATISFIABLE 6 7 <nil>
}

func ExampleSolution_Bool() {
	m := model.New()
	x, rush := m.IntVar("x", 0, 9), m.BoolVar("rush")
	m.Add(model.Iff(rush, model.Gt(x, 4)))
	m.Maximize(model.Sub(x, model.Mul(3, rush)))
	res, err := engine.Solve(context.Background(), m)
	fmt.Println(res.Objective(), res.Bool(rush), res.Bool(model.Lt(x, 9)), err)
	// Output: 6 true false <nil>
}

// slowFixpoint takes billions of steps to refute by bounds.
func slowFixpoint() *model.Model {
	m := model.New()
	x, y := m.IntVar("x", 0, 1<<50), m.IntVar("y", 0, 1<<50)
	m.Add(model.Lt(x, y), model.Le(y, model.Mod(x, 1<<51)))
	return m
}

func TestTheWinnerCancelsLosersInMidPropagation(t *testing.T) {
	m := model.New()
	x, y := m.IntVar("x", 0, 1<<50), m.IntVar("y", 0, 1<<50)
	m.Add(model.Lt(x, y), model.Lt(y, x))
	creeping := core.WithInspector(t.Context(), harness.WithoutBreaker)
	for _, workers := range []int{1, 4} {
		res, err := engine.Solve(creeping, m, engine.Mode("portfolio"), engine.Workers(workers))
		if err != nil || res.Status != engine.Unsatisfiable || res.Winner != "rbc2wa" {
			t.Errorf("%d workers: got %+v, %v", workers, res, err)
		}
	}
}

func TestAnInterruptedSearchProvesNothing(t *testing.T) {
	ctx, cancel := context.WithTimeout(t.Context(), 5*time.Millisecond)
	defer cancel()
	res, err := engine.Solve(ctx, slowFixpoint(), engine.Consistency("bc"))
	if !errors.Is(err, context.DeadlineExceeded) || res.Status != engine.Unknown || res.Complete {
		t.Errorf("at the end of the context: got %+v, %v", res, err)
	}
	m, _ := queens(30)
	res, err = engine.Count(t.Context(), m, engine.TimeLimit(5*time.Millisecond))
	if err != nil || res.Complete {
		t.Errorf("at the time limit: got %+v, %v", res, err)
	}
}

func TestBreakingStopsTheEnumeration(t *testing.T) {
	m, _ := queens(30)
	seen := 0
	for _, err := range engine.Solutions(t.Context(), m, engine.Workers(8)) {
		if seen++; err != nil || seen == 3 {
			break
		}
	}
	if seen != 3 {
		t.Errorf("saw %d solutions", seen)
	}
}

func TestMaxSolutionsIsExact(t *testing.T) {
	m, _ := queens(9)
	for _, mode := range []string{"steal", "portfolio"} {
		res, err := engine.Count(t.Context(), m, engine.Mode(mode), engine.Workers(8), engine.MaxSolutions(100))
		if err != nil || res.Solutions != 100 || res.Complete {
			t.Errorf("%s: got %+v, %v", mode, res, err)
		}
	}
}

func TestAPanicInAWorkerIsAnError(t *testing.T) {
	m, _ := queens(8)
	res, err := engine.Count(t.Context(), m, engine.Workers(4), engine.OnSolution(func(engine.Solution) bool { panic("boom") }))
	if err == nil || !strings.Contains(err.Error(), "boom") || res.Complete {
		t.Errorf("got %+v, %v", res, err)
	}
}

func TestMistakesAreErrors(t *testing.T) {
	m, _ := queens(4)
	for _, options := range [][]engine.Option{
		{engine.Workers(0)}, {engine.Mode("fast")}, {engine.Consistency("ac5")}, {engine.Portfolio()},
		{engine.VarOrder("")}, {engine.VarOrder("custom")}, {engine.VarOrderFunc(nil)}, {engine.OnPool(nil)}, {engine.MemoryLimit(-1)},
		{engine.MaxSolutions(-1)}, {engine.Portfolio("ac3"), engine.Mode("steal")},
	} {
		if _, err := engine.Solve(t.Context(), m, options...); !errors.Is(err, engine.ErrBadOption) {
			t.Errorf("got %v, want a bad option", err)
		}
	}
	m.Add(model.New().IntVar("stranger", 0, 1))
	if _, err := engine.Solve(t.Context(), m); err == nil || !strings.Contains(err.Error(), "another model") {
		t.Errorf("got %v, want an error about the stranger", err)
	}
}

func TestHugeDomainsAreNotEnumerated(t *testing.T) {
	m := model.New()
	v := m.IntVars("v", 3, 0, 2_000_000_000)
	m.Add(model.Eq(model.Mul(model.Mul(v[0], v[1]), v[2]), model.Const(1001)), model.AllDifferent(v...))
	if res, err := engine.Count(t.Context(), m); err != nil || res.Solutions != 24 || res.Stats.Nodes > 10_000 {
		t.Errorf("got %+v, %v; want 24 solutions in few nodes", res, err)
	}
}
