package portfolio

import (
	"strings"
	"testing"

	"github.com/psolve/psolve/internal/board"
	"github.com/psolve/psolve/internal/recipe"
	"github.com/psolve/psolve/model"
	"github.com/psolve/psolve/propagators"
	"github.com/psolve/psolve/worker"
)

func deliveryTo(goal Goal, racers ...Racer) *delivery {
	return newDelivery(model.New(), racers, goal, newRoster(racers), new(board.Incumbent))
}

func TestARacerGivenUpForMemoryKeepsItsSolution(t *testing.T) {
	d := deliveryTo(Goal{Limit: 1}, Racer{}, Racer{})
	d.roster.cut(1)
	d.deliver(1, &worker.Solution{})
	if d.solutions != 1 || d.roster.winner != 1 || d.roster.complete {
		t.Errorf("%d solutions, winner %d, complete %v", d.solutions, d.roster.winner, d.roster.complete)
	}
}

func TestARefuterThatFindsASolutionCanNoLongerWin(t *testing.T) {
	d := deliveryTo(Goal{Limit: 1}, Racer{role: recipe.Leader}, Racer{role: recipe.Refuter})
	d.deliver(1, &worker.Solution{})
	d.roster.finish(1)
	if d.solutions != 0 || d.roster.decided {
		t.Errorf("%d solutions, decided %v", d.solutions, d.roster.decided)
	}
}

func TestASolutionThatMeetsTheBoundEndsTheRace(t *testing.T) {
	d := deliveryTo(Goal{Optimize: true}, Racer{}, Racer{})
	d.incumbent.Raise(5)
	d.deliver(0, &worker.Solution{Cost: 6})
	early := d.roster.decided
	d.deliver(1, &worker.Solution{Cost: 5})
	if early || !d.roster.complete || d.roster.winner != 1 {
		t.Errorf("decided early %v, complete %v, winner %d", early, d.roster.complete, d.roster.winner)
	}
}

func TestABoundThatMeetsTheSolutionEndsTheRace(t *testing.T) {
	d := deliveryTo(Goal{Optimize: true}, Racer{}, Racer{})
	d.deliver(0, &worker.Solution{Cost: 5})
	d.incumbent.Raise(5)
	d.deliverBound(1)
	if !d.roster.complete || d.roster.winner != 1 {
		t.Errorf("complete %v, winner %d", d.roster.complete, d.roster.winner)
	}
}

func TestAPanicWhileATeamFormsIsAnError(t *testing.T) {
	pool, err := worker.NewPool(1, 0)
	if err != nil {
		t.Fatal(err)
	}
	r := &race{racers: []Racer{{}}, pool: pool, roster: newRoster(make([]Racer, 1))}
	_, err = r.formTeam(t.Context(), 0, func() (*propagators.Network, error) { return new(propagators.Network), nil })
	if err == nil || !strings.Contains(err.Error(), "panic") {
		t.Errorf("got %v", err)
	}
	if err := pool.Close(); err != nil {
		t.Error(err)
	}
}

func TestEverySpecialistHasItsConsistency(t *testing.T) {
	for _, r := range recipes() {
		if c := r.style(0).consistency; c != nil && !strings.HasSuffix(c.String(), r.name) {
			t.Errorf("%s runs %v", r.name, c)
		}
	}
}
