package portfolio

import (
	"time"

	"github.com/psolve/psolve/internal/recipe"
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

// firstTurn returns the turn with which a role starts.
func firstTurn(role recipe.Role, workers int) time.Duration {
	switch {
	case role == recipe.Anchor && workers > 1:
		return ownCore
	case role == recipe.Anchor, role == recipe.Leader:
		return longTurn
	default:
		return usualTurn
	}
}

// ShareOut gives each racer a worker, and those that are left to the racers that can
// split their tree.
func ShareOut(racers []Racer, workers int) {
	var splitters []*Racer
	spare := workers
	for i := range racers {
		r := &racers[i]
		r.workers = 1
		if r.Method.Traits().Splits {
			splitters = append(splitters, r)
		}
		if !r.role.Assists() {
			spare--
		}
	}
	for i := 0; i < spare && len(splitters) > 0; i++ {
		splitters[i%len(splitters)].workers++
	}
}

// reviewInterval is how often racers that take turns have their shares reviewed.
const reviewInterval = 50 * time.Millisecond

// A standing is what a racer has to show for its time.
type standing struct {
	elapsed  time.Duration // of the race
	improved time.Duration // when it last found the best solution; 0 if never
	stats    worker.Stats
	done     float64 // of its tree
}

// outcountedBy reports whether a racer that counts is too far behind another to catch up.
func (s standing) outcountedBy(other standing) bool {
	return other.stats.Solutions > maxSharedSolutions+32*s.stats.Solutions
}

// nextTurn shares time towards the racers that make progress: those that have found
// the best solution of late, and those that are on course to finish their tree. Nobody
// starves, since neither sign is sure.
func (r *Racer) nextTurn(s standing) time.Duration {
	turn := r.turn
	if turn >= ownCore {
		return turn
	}
	recently := max(s.elapsed/4, 300*time.Millisecond)
	switch improving := s.improved > 0 && s.elapsed-s.improved < recently; {
	case improving:
		turn *= 3
	case r.Method.Traits().Improves && s.elapsed > recently:
		turn /= 3
	}
	if !r.Method.Traits().Splits {
		return turn
	}
	switch projected := s.stats.Busy.Seconds() * (1 - s.done) / s.done; {
	case projected < 4*s.elapsed.Seconds()+2:
		turn *= 5
	case !r.Restarts.Restarts() && projected > 1000*s.elapsed.Seconds():
		turn /= 3
	}
	return max(turn, shortTurn)
}
