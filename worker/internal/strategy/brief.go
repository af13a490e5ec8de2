package strategy

import (
	"sync/atomic"

	"github.com/psolve/psolve/heuristics"
	"github.com/psolve/psolve/internal/board"
	"github.com/psolve/psolve/internal/recipe"
	"github.com/psolve/psolve/propagators"
	"github.com/psolve/psolve/trail"
)

// A Brief is what the workers of a team are to do. Only its flags change.
type Brief struct {
	Network  *propagators.Network
	Order    *heuristics.Strategy
	Schedule heuristics.Schedule
	Seed     uint64
	Temper   recipe.Temper
	// Decisive holds the variables of the model that make up a solution.
	Decisive []trail.Var

	// Exhaustive says that no solution may be found twice.
	Exhaustive bool
	// Leftmost asks for only the solution that a single worker would find first.
	Leftmost bool
	// Trace records each turn and times each propagator.
	Trace bool

	// OnSolution is nil if solutions are only counted.
	OnSolution func(*board.Solution)
	// Incumbent is nil unless the search optimises.
	Incumbent *board.Incumbent
	// Seat is the team's place at the board.
	Seat *board.Seat
	// Exchange is nil if the team is alone.
	Exchange *board.Member

	// Stopped is set once the search is over, for whatever reason.
	Stopped atomic.Bool
	// Frugal asks the strategy to save memory.
	Frugal atomic.Bool
	// secluded is set once the team has passed a solution that the board does not hold.
	// What it derives after that need not be true for the others.
	secluded atomic.Bool
}
