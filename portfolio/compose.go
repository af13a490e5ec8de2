package portfolio

import (
	"fmt"
	"time"

	"github.com/psolve/psolve/heuristics"
	"github.com/psolve/psolve/model"
	"github.com/psolve/psolve/propagators"
	"github.com/psolve/psolve/worker"
)

// The turns of racers that share cores. A racer's share of time is about its share of
// the sum of turns.
const (
	shortTurn = 10 * time.Millisecond
	usualTurn = 30 * time.Millisecond
	longTurn  = 100 * time.Millisecond
	ownCore   = 2 * time.Second
)

// Learner returns learning racer i of a series. own is the search of the model, if any.
func Learner(i int, own []heuristics.Phase, seed uint64) Racer {
	r := Diverse(i, propagators.Consistency{}, seed)
	r.Name, r.Method, r.Restarts = "learn", worker.LearnActivity, heuristics.NewSchedule(heuristics.Luby)
	r.Value, r.LastConflict = heuristics.Min, false
	r.Restarts.Unit = [...]int64{100, 50, 300}[i%3]
	if i%2 == 0 {
		r.Method, r.Phases = worker.LearnAlternating, own
	}
	return r
}

// Improver returns racer i of a series that search large neighbourhoods.
func Improver(i int, own []heuristics.Phase, seed uint64) Racer {
	r := Diverse(0, propagators.Consistency{}, seed+uint64(i)<<16)
	r.Name, r.Method, r.Guided, r.Shuffle = "lns", worker.Neighbourhoods, false, true
	r.Restarts = heuristics.Schedule{Growth: heuristics.Constant, Unit: [...]int64{100, 30, 500}[i%3]}
	if i%2 == 0 {
		r.Phases = own
	}
	return r
}

// Compose returns the team for a model whose search is free, when one solution or the
// best is wanted. With fewer workers than racers, these take turns.
func Compose(m *model.Model, own []heuristics.Phase, goal Goal, workers int, seed uint64) []Racer {
	var team []Racer
	add := func(r Racer, name string, turn time.Duration, why string) {
		r.Name, r.turn, r.why, r.Consistency = name, turn, why, r.Consistency.Presolved()
		team = append(team, r)
	}
	learnerTurn := ownCore
	if workers == 1 {
		learnerTurn = longTurn
	}
	add(Learner(0, own, seed), "learn", learnerTurn, "learning wins on structured models")
	add(Diverse(0, propagators.Consistency{}, seed), "mac", usualTurn, "fast nodes win where there is little to learn")
	if own != nil {
		follower := Racer{workers: 1, Phases: own, Var: heuristics.DomWDeg, Value: heuristics.Min, seed: seed}
		add(follower, "model", usualTurn, "the model has a search of its own")
	}
	if goal.Optimize {
		add(Improver(0, own, seed), "lns", usualTurn, "the model has an objective")
	}
	traits := survey(m)
	if traits.overlappingSums {
		add(Diverse(2, mustParse("auto+rbc2wa"), seed), "rbc2wa", usualTurn, "its linear constraints overlap")
	}
	if traits.largeBlocks && workers > len(team) {
		add(Diverse(1, mustParse("2c3"), seed), "2c3", usualTurn, "pairs of large variables carry several constraints")
	}
	spare := workers - len(team)
	for i := 1; i <= min((spare+3)/4, 5); i++ {
		add(Learner(i, own, seed), fmt.Sprint("learn#", i+1), usualTurn, "there are cores to spare")
		if goal.Optimize && len(team) < workers {
			add(Improver(i, own, seed), fmt.Sprint("lns#", i+1), usualTurn, "there are cores to spare")
		}
	}
	for i := range team {
		team[i].adaptive = len(team) > workers
	}
	ShareOut(team, workers)
	return team
}

// Reinforce returns r, whose phases are lexicographic, and a learner that joins it if it
// takes long. Both find the same first solution.
func Reinforce(r Racer) []Racer {
	r.Name, r.Var, r.turn = "model", heuristics.Input, longTurn
	learner := r
	learner.Name, learner.why = "learn", "it finds the same solution, at times far sooner"
	learner.Method, learner.workers, learner.turn, learner.delay = worker.Learn, 1, usualTurn, 3*time.Second
	return []Racer{r, learner}
}

// ShareOut gives each racer a worker, and those that are left to the racers that can
// split their tree.
func ShareOut(racers []Racer, workers int) {
	var splitters []*Racer
	for i := range racers {
		if racers[i].workers = 1; racers[i].Method == worker.MAC {
			splitters = append(splitters, &racers[i])
		}
	}
	for spare := 0; spare < workers-len(racers) && len(splitters) > 0; spare++ {
		splitters[spare%len(splitters)].workers++
	}
}

func mustParse(name string) propagators.Consistency {
	c, err := propagators.ParseConsistency(name)
	if err != nil {
		panic(err)
	}
	return c
}
