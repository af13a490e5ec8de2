package worker

import (
	"cmp"

	"github.com/psolve/psolve/heuristics"
	"github.com/psolve/psolve/internal/board"
	"github.com/psolve/psolve/internal/recipe"
	"github.com/psolve/psolve/propagators"
	"github.com/psolve/psolve/trail"
	"github.com/psolve/psolve/worker/internal/strategy"
)

// Config is how a team searches.
type Config struct {
	Method   Method
	Strategy *heuristics.Strategy
	Restarts heuristics.Schedule
	Seed     uint64
	// Decisive holds the variables of the model that neighbourhoods are made of.
	Decisive []trail.Var

	// Exhaustive says that no solution may be found twice.
	Exhaustive bool
	// Leftmost asks for only the solution that a single worker would find first. The
	// strategy must be repeatable, with no restarts.
	Leftmost bool
	// OnSolution gets each solution. Workers call it concurrently. If it is nil,
	// solutions are only counted.
	OnSolution func(*Solution)
	// Incumbent, if set, makes the search branch and bound. OnSolution must update it.
	Incumbent *Incumbent
	// Exchange, if set, connects the team to others.
	Exchange *Exchange
	// Seat, if set, hears of the bounds that the team proves. Only this module can make one.
	Seat *board.Seat
	// Temper varies how a learner searches. Only this module can set it.
	Temper recipe.Temper
	// Trace records each turn and times each propagator, which slows the search.
	Trace bool
}

func (c Config) brief(network *propagators.Network) *strategy.Brief {
	b := &strategy.Brief{
		Network: network, Order: c.Strategy, Schedule: c.Restarts, Seed: c.Seed, Temper: c.Temper, Decisive: c.Decisive,
		Exhaustive: c.Exhaustive, Leftmost: c.Leftmost, Trace: c.Trace, Incumbent: (*board.Incumbent)(c.Incumbent),
		Seat: cmp.Or(c.Seat, new(board.Seat)),
	}
	if c.OnSolution != nil {
		b.OnSolution = func(s *board.Solution) { c.OnSolution((*Solution)(s)) }
	}
	if c.Exchange != nil {
		b.Exchange = (*board.Exchange)(c.Exchange).Join(network)
	}
	return b
}
