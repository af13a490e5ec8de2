package portfolio

import (
	"slices"
	"strings"
	"testing"

	"github.com/psolve/psolve/heuristics"
	"github.com/psolve/psolve/model"
	"github.com/psolve/psolve/worker"
)

func TestLeaningsFollowTheEquationOfTheObjective(t *testing.T) {
	m := model.New()
	v := m.IntVars("v", 4, 0, 9)
	m.Add(model.Eq(model.WeightedSum([]int64{1, -3, 2}, v[:3]), model.Const(0)))
	m.Minimize(v[0])
	if got, want := leanings(m), []int8{-1, -1, 1, 0}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestTheTeamSuitsTheModelAndTheCores(t *testing.T) {
	plain, sums := model.New(), model.New()
	plain.Add(model.AllDifferent(plain.IntVars("x", 4, 0, 3)...))
	x := sums.IntVars("x", 8, 0, 5)
	for i := range 4 {
		sums.Add(model.Le(model.Sum(x[i:i+5]...), model.Const(9)))
	}
	for _, c := range []struct {
		model   *model.Model
		own     []heuristics.Phase
		goal    Goal
		workers int
		want    string
	}{
		{plain, nil, Goal{Limit: 1}, 2, "learn mac local learn#2"},
		{plain, []heuristics.Phase{{}}, Goal{Optimize: true}, 2, "learn lp mac model lns core local learn#2"},
		{sums, nil, Goal{Limit: 1}, 1, "learn mac local rbc2wa learn#2"},
		{plain, nil, Goal{Limit: 1}, 8, "learn learn learn mac mac local learn#2 local#2 mac#2 learn#3"},
	} {
		var workers []string
		for _, r := range Compose(c.model, c.own, c.goal, c.workers, 0) {
			workers = append(workers, slices.Repeat([]string{r.Name}, r.workers)...)
		}
		if got := strings.Join(workers, " "); got != c.want {
			t.Errorf("got %q, want %q", got, c.want)
		}
	}
}

func TestOnlyWhatFitsInMemoryStarts(t *testing.T) {
	racers := []Racer{{Method: worker.Neighbourhoods, workers: 1}, {workers: 3}, {workers: 2, Consistency: *specialist(0, "ac3")(0).consistency}}
	for room, want := range map[int64][]int{-5: {1, 1}, 39: {1, 2}, 129: {1, 3}, 130: {1, 1, 1}, 150: {1, 3, 1}, 999: {1, 3, 2}} {
		fitted, _ := fit(racers, 100, 10, room)
		var got []int
		for _, r := range fitted {
			got = append(got, r.workers)
		}
		if !slices.Equal(got, want) {
			t.Errorf("with room for %d: got %v, want %v", room, got, want)
		}
	}
}

func TestNogoodsGoBeforeRacersAndTheLastRacerStays(t *testing.T) {
	r := newRoster(make([]Racer, 5))
	var running []int
	for r.relieve() {
		running = append(running, r.running)
	}
	if !r.frugal || !slices.Equal(running, []int{5, 2, 1}) {
		t.Errorf("frugal %v, running %v", r.frugal, running)
	}
}

func TestLargeTeamsAreMostlyDifferentStrategies(t *testing.T) {
	m := model.New()
	m.Add(model.AllDifferent(m.IntVars("x", 4, 0, 3)...))
	for _, cores := range []int{4, 8, 32} {
		all, plain := 0, 0
		team := Compose(m, []heuristics.Phase{{}}, Goal{Optimize: true}, cores, 0)
		for _, r := range team {
			all += r.workers
			if r.Method == worker.MAC {
				plain += r.workers
			}
		}
		if all < cores || 4*plain > all || 2*len(team) < all {
			t.Errorf("%d cores get %d racers with %d workers, of which %d are plain MAC", cores, len(team), all, plain)
		}
	}
}
