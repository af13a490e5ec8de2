package portfolio

import (
	"time"

	"github.com/psolve/psolve/worker"
)

// reviewInterval is how often racers that take turns have their shares reviewed.
const reviewInterval = 50 * time.Millisecond

// A standing is what a racer has to show for its time.
type standing struct {
	elapsed  time.Duration // of the race
	improved time.Duration // when it last found the best solution; 0 if never
	stats    worker.Stats
	done     float64 // of its tree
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
	case r.Method == worker.Neighbourhoods && s.elapsed > recently:
		turn /= 3
	}
	if r.Method != worker.MAC {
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
