package engine

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/psolve/psolve/model"
	"github.com/psolve/psolve/portfolio"
	"github.com/psolve/psolve/worker"
)

// annotated returns a model whose own search has the given orders, unless they are empty.
func annotated(varOrder, valueOrder string) *model.Model {
	m := model.New()
	x := m.IntVars("x", 4, 0, 3)
	m.Add(model.AllDifferent(x...))
	if varOrder != "" {
		m.SetSearch(model.Search{Phases: []model.Phase{{Vars: x, VarOrder: varOrder, ValueOrder: valueOrder}}})
	}
	return m
}

func planOf(m *model.Model, goal portfolio.Goal, options ...Option) (plan, error) {
	s, err := newSettings(append([]Option{Workers(2)}, options...))
	if err != nil {
		return plan{}, err
	}
	goal.OnSolution = func(*worker.Solution, int) bool { return true }
	return s.plan(m, m, goal)
}

// outline names the racers. A star marks one that keeps to the model's search.
func (p plan) outline() string {
	var parts []string
	for _, r := range p.racers {
		if r.Phases != nil && !r.Hidden {
			r.Name += "*"
		}
		parts = append(parts, r.Name)
	}
	if p.goal.Leftmost {
		parts = append(parts, "(leftmost)")
	}
	return strings.Join(parts, " ")
}

func TestPlans(t *testing.T) {
	first, all, best := portfolio.Goal{Limit: 1}, portfolio.Goal{}, portfolio.Goal{Optimize: true}
	free, inOrder := annotated("", ""), annotated("input", "min")
	summing := model.New()
	summing.Add(model.Le(model.Sum(summing.IntVars("x", 9, 0, 1)...), 4))
	for i, c := range []struct {
		model   *model.Model
		goal    portfolio.Goal
		options []Option
		want    string
	}{
		{free, first, nil, "learn mac local learn#2"},
		{free, best, nil, "learn lp mac lns core local learn#2"},
		{free, all, nil, "mac learn"},
		{summing, first, nil, "learn lp mac local learn#2"},
		{summing, all, nil, "mac learn lp"},
		{inOrder, best, nil, "learn lp mac model* lns core local learn#2"},
		{inOrder, best, []Option{Free()}, "learn lp mac model* lns core local learn#2"},
		{inOrder, best, []Option{Workers(8)}, "learn lp mac model* lns core local learn#2 lns#2"},
		{inOrder, best, []Option{Mode("steal")}, "auto*"},
		{inOrder, best, []Option{Mode("learn")}, "learn*"},
		{inOrder, best, []Option{ValueOrder("max")}, "auto*"},
		{inOrder, best, []Option{VarOrder("dom")}, "auto"},
		{inOrder, best, []Option{Portfolio("mac", "model", "lns#3", "lns", "ac3")}, "mac model* lns#3 lns#4 ac3*"},
		{inOrder, first, nil, "model* learn* learn#2 (leftmost)"},
		{annotated("dom", "min"), first, nil, "model* learn (leftmost)"},
		{annotated("domwdeg", "min"), first, nil, "model* learn"},
		{inOrder, first, []Option{Free()}, "learn mac model* local learn#2"},
		{inOrder, first, []Option{Mode("steal")}, "auto* (leftmost)"},
		{inOrder, all, nil, "model* learn"},
		{free, first, []Option{Deterministic()}, "auto (leftmost)"},
		{free, first, []Option{Mode("portfolio")}, "ac3 ac2001 2c3 rbc2wa"},
		{free, first, []Option{Mode("portfolio"), Consistency("ac3")}, "ac3 ac3#2 ac3#3 ac3#4"},
	} {
		t.Run(fmt.Sprint(i, " ", c.want), func(t *testing.T) {
			got, err := planOf(c.model, c.goal, c.options...)
			if err != nil || got.outline() != c.want {
				t.Fatalf("got %q, %v", got.outline(), err)
			}
			var names []string
			for _, r := range got.racers {
				names = append(names, r.Name)
			}
			if _, err := planOf(c.model, c.goal, Portfolio(names...)); err != nil {
				t.Errorf("its racers cannot be asked for: %v", err)
			}
		})
	}
}

func TestTheUserComesBeforeTheModelAndTheModelBeforeTheRecipe(t *testing.T) {
	restarting := annotated("dom", "max")
	search := restarting.Search()
	search.Restarts.Growth = "linear"
	restarting.SetSearch(search)
	for want, options := range map[string][]Option{
		"MAC with auto, the model's search, linear restarts":               {Mode("steal")},
		"MAC with auto, the model's search, luby restarts":                 {Restarts("luby")},
		"MAC with auto, domwdeg/rotate, last conflict, geometric restarts": {Mode("steal"), Free()},
		"MAC with auto, input/split":                                       {VarOrder("input"), ValueOrder("split")},
		"learning with auto, input/min, luby restarts":                     {Mode("learn"), VarOrder("input")},
	} {
		got, err := planOf(restarting, portfolio.Goal{Limit: 1}, options...)
		if err != nil || len(got.racers) != 1 {
			t.Fatalf("%s: got %q, %v", want, got.outline(), err)
		}
		if described := got.racers[0].Describe(); described != want {
			t.Errorf("got %q, want %q", described, want)
		}
	}
}

func TestARacerThatCannotRunIsRefused(t *testing.T) {
	for name, want := range map[string]string{
		"lns": "needs an objective", "model": "needs a model with a search", "ac6": "only filters",
		"learn#0": "a variant is a number", "guess": "may also be learn, lp, mac, model, lns, core",
	} {
		_, err := planOf(annotated("", ""), portfolio.Goal{Limit: 1}, Portfolio(name))
		if !errors.Is(err, ErrBadOption) || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", name, err, want)
		}
	}
}
