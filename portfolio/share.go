package portfolio

import (
	"time"

	"github.com/psolve/psolve/internal/recipe"
	"github.com/psolve/psolve/worker"
)

// The turns of racers that share cores. A racer's share of time is about its share of
// the sum of turns.
const (
	tokenTurn = 5 * time.Millisecond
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
	case role == recipe.Prospect:
		return 2 * longTurn
	default:
		return usualTurn
	}
}

// leadingTurn returns the turn of a racer whose bound has nearly closed the gap. It must not
// keep the only core for long, since the others find the solutions.
func leadingTurn(workers int) time.Duration {
	if workers > 1 {
		return ownCore
	}
	return 3 * longTurn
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

const (
	// reviewInterval is how often racers that take turns have their shares reviewed.
	reviewInterval = 50 * time.Millisecond
	// trial is the time that a racer gets to show what its bound is worth.
	trial = 500 * time.Millisecond
	// rampTime is when turns have reached their full length.
	rampTime = 400 * time.Millisecond
)

// A standing is what a racer has to show for its time.
type standing struct {
	elapsed   time.Duration // of the race
	improved  time.Duration // when it last narrowed the gap; 0 if never
	stats     worker.Stats
	done      float64 // of its tree
	merit     float64 // of its own way of bounding the cost, if it has rated that
	rated     bool
	bestMerit float64 // of any racer
}

// outcountedBy reports whether a racer that counts is too far behind another to catch up.
func (s standing) outcountedBy(other standing) bool {
	return other.stats.Solutions > maxSharedSolutions+32*s.stats.Solutions
}

// The merits from which a racer that bounds the cost gets more time.
const (
	someMerit    = 0.25
	highMerit    = 0.5
	leadingMerit = 0.8
)

// nextTurn shares time towards the racers that make progress. Nobody starves, since no sign
// is sure. Turns start short, since many a model is easy for one of the racers.
func (r *Racer) nextTurn(s standing) time.Duration {
	if !r.adaptive {
		return r.turn
	}
	turn := r.searchingTurn(s)
	if r.Method.Traits().Bounds {
		turn = r.boundingTurn(s)
	}
	if turn >= ownCore {
		return turn
	}
	ramp := min(max(s.elapsed, reviewInterval).Seconds()/rampTime.Seconds(), 1)
	return max(time.Duration(ramp*float64(turn)), tokenTurn)
}

// searchingTurn favours a racer that has narrowed the gap of late, or is on course to finish its tree.
func (r *Racer) searchingTurn(s standing) time.Duration {
	turn := r.turn
	switch traits := r.Method.Traits(); {
	case turn >= ownCore && s.bestMerit >= leadingMerit:
		return longTurn
	case turn >= ownCore:
		return turn
	case s.improving():
		turn *= 3
	case traits.Improves && s.elapsed > s.lately():
		turn /= 3
	}
	switch projected := s.stats.Busy.Seconds() * (1 - s.done) / s.done; {
	case !r.Method.Traits().Splits:
	case projected < 4*s.elapsed.Seconds()+2:
		turn *= 5
	case !r.Restarts.Restarts() && projected > 1000*s.elapsed.Seconds():
		turn /= 3
	}
	return max(turn, shortTurn)
}

// boundingTurn gives a core to a racer whose bound has nearly closed the gap, and takes the
// time away from one whose bound has had its chance.
func (r *Racer) boundingTurn(s standing) time.Duration {
	switch {
	case !s.rated && s.stats.Busy < trial:
		return r.turn
	case !s.rated && s.stats.Busy < 4*trial:
		return usualTurn
	case s.merit >= leadingMerit && s.merit == s.bestMerit:
		return r.leading
	case s.merit >= highMerit && s.merit == s.bestMerit:
		return 5 * usualTurn
	case s.merit >= highMerit, s.improving():
		return usualTurn
	case s.merit >= someMerit:
		return shortTurn
	default:
		return tokenTurn
	}
}

// lately returns how far back progress counts.
func (s standing) lately() time.Duration { return max(s.elapsed/4, 300*time.Millisecond) }

func (s standing) improving() bool { return s.improved > 0 && s.elapsed-s.improved < s.lately() }
