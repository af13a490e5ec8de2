package portfolio

import (
	"cmp"
	"slices"
	"sync"
	"time"

	"github.com/psolve/psolve/internal/board"
	"github.com/psolve/psolve/worker"
)

const nobody = -1

// A roster knows which racers are still in the race, and who has won. Goroutines may share it.
type roster struct {
	start     time.Time
	essential int // the racers before this one are never given up for memory

	mu       sync.Mutex
	seats    []board.Seat    // by racer
	teams    []*worker.Team  // by racer; nil until its network is compiled
	improved []time.Duration // by racer: when it last narrowed the gap
	out      []bool          // by racer: it has been dismissed, and can no longer win
	running  int             // the racers from this one on are given up for memory
	frugal   bool            // so are nogoods
	winner   int
	decided  bool
	complete bool
}

func newRoster(racers []Racer) *roster {
	n := len(racers)
	return &roster{
		start: time.Now(), essential: essential(racers), running: n, winner: nobody,
		seats: make([]board.Seat, n), teams: make([]*worker.Team, n), improved: make([]time.Duration, n), out: make([]bool, n),
	}
}

func (r *roster) enter(i int, team *worker.Team) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.teams[i] = team
	r.enforce()
}

// enforce tells the teams what has been settled. It does not leave that to the context:
// with every core busy, the goroutines that watch it may not run for a while. The lock
// must be held.
func (r *roster) enforce() {
	for i, team := range r.teams {
		switch {
		case team == nil:
		case !r.isIn(i):
			team.Stop()
		case r.frugal:
			team.Economise()
		}
	}
}

func (r *roster) isIn(i int) bool {
	return !r.decided && !r.out[i] && i < r.running && (r.winner == nobody || r.winner == i)
}

// dismiss stops racer i, which has passed a solution that nobody takes.
func (r *roster) dismiss(i int) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.out[i] = true
	r.enforce()
}

// favour stops all racers but the one with the highest score of those that are still in,
// and returns that one, or nobody.
func (r *roster) favour(scores []int64) int {
	r.mu.Lock()
	defer r.mu.Unlock()
	best := nobody
	for i, team := range r.teams {
		if team != nil && r.isIn(i) && (best == nobody || scores[i] > scores[best]) {
			best = i
		}
	}
	if best != nobody {
		r.winner = best
		r.enforce()
	}
	return best
}

// finish ends the race with the proof of racer i, unless some of its solutions were dropped.
func (r *roster) finish(i int) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.decided || r.out[i] || r.winner != nobody && r.winner != i {
		return
	}
	r.complete = true
	r.decide(i)
}

// satisfy ends the race without a proof, since no more solutions are wanted.
func (r *roster) satisfy(winner int) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if !r.decided {
		r.decide(winner)
	}
}

func (r *roster) decide(winner int) {
	r.winner = winner
	r.decided = true
	r.enforce()
}

func (r *roster) isDecided() bool {
	r.mu.Lock()
	defer r.mu.Unlock()
	return r.decided
}

// leader returns the winner and its team, or nobody.
func (r *roster) leader() (int, *worker.Team) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.winner == nobody {
		return nobody, nil
	}
	return r.winner, r.teams[r.winner]
}

// credit notes that racer i has found the best solution or the best bound.
func (r *roster) credit(i int) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.improved[i] = time.Since(r.start)
}

// standings returns the teams, nil where they are yet to be formed, with how each is doing.
func (r *roster) standings() ([]*worker.Team, []standing) {
	r.mu.Lock()
	teams := slices.Clone(r.teams)
	improved := slices.Clone(r.improved)
	r.mu.Unlock()
	standings := make([]standing, len(teams))
	for i, team := range teams {
		if team != nil {
			stats, done := team.Progress()
			standings[i] = standing{elapsed: time.Since(r.start), improved: improved[i], stats: stats, done: done}
			standings[i].merit, standings[i].rated = r.seats[i].Merit()
		}
	}
	best := slices.MaxFunc(standings, func(a, b standing) int { return cmp.Compare(a.merit, b.merit) })
	for i := range standings {
		standings[i].bestMerit = best.merit
	}
	return teams, standings
}
