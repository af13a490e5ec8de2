package portfolio

import (
	"github.com/psolve/psolve/heuristics"
	"github.com/psolve/psolve/internal/recipe"
	"github.com/psolve/psolve/model"
	"github.com/psolve/psolve/propagators"
	"github.com/psolve/psolve/worker"
)

// This file is the recipes as functions, for programs that call Race themselves.

// Diverse returns racer i of a series whose searches differ as much as good
// searches can. The first is the best alone.
func Diverse(i int, consistency propagators.Consistency, seed uint64) Racer {
	request := recipe.Request{Consistency: consistency, Seed: seed}
	return diverse(i).racer(request, recipe.Entry{Name: consistency.String()}, Goal{Limit: 1})
}

// Learner returns learning racer i of a series. own is the search of the model, if any.
func Learner(i int, own []heuristics.Phase, seed uint64) Racer {
	request := recipe.Request{Own: recipe.Search{Phases: own}, Seed: seed}
	return learning(i).racer(request, recipe.Entry{Name: recipe.Learn}, Goal{Limit: 1})
}

// Improver returns racer i of a series that search large neighbourhoods.
func Improver(i int, own []heuristics.Phase, seed uint64) Racer {
	request := recipe.Request{Own: recipe.Search{Phases: own}, Seed: seed}
	return neighbourhoods(i).racer(request, recipe.Entry{Name: "lns"}, Goal{Optimize: true})
}

// Compose returns the team for a model whose search is free, when one solution or the
// best is wanted. With fewer workers than racers, these take turns.
func Compose(m *model.Model, own []heuristics.Phase, goal Goal, workers int, seed uint64) []Racer {
	request := recipe.Request{Own: recipe.Search{Phases: own}, Workers: workers, Seed: seed, Prepare: propagators.Consistency.Presolved}
	team, _ := Recruit(m, goal, request) // Only a name can be refused.
	return team
}

// Reinforce returns r, whose phases are lexicographic, and a learner that takes turns
// with it. Both find the same first solution.
func Reinforce(r Racer) []Racer {
	r.Name = recipe.Model
	r.Var = heuristics.Input
	r.role = recipe.Leader
	r.cores = max(r.workers, 1)
	learner := r
	learner.Name = recipe.Learn
	learner.why = "it finds the same solution, at times far sooner"
	learner.Method = worker.Learn
	learner.role = recipe.Helper
	learner.workers = 1
	return []Racer{r, learner}
}
