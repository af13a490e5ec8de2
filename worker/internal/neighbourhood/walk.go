package neighbourhood

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"github.com/psolve/psolve/internal/num"
)

const (
	// After so many runs with no gain, every other run may move to a solution that is as good.
	plateauRuns = 8
	// After so many, the walk puts its solution in the pool, and leaves one of those for a worse.
	patience = 150
	poolSize = 4
	// Runs get longer by their first length after each effortRuns that do not better the best.
	effortRuns = 300
)

// A point is a solution, as the values of the model's variables and perhaps of the network's others.
type point struct {
	values []int64
	cost   int64
}

func (p point) exists() bool { return p.values != nil }

// A goal is what a run looks for.
type goal struct {
	ceiling int64 // solutions cost less than this
	differs bool  // and differ from the base
	first   bool  // the first will do
}

// A walk is the way from one solution to the next.
type walk struct {
	base   point   // the next neighbourhood is around it
	pool   []point // the best on which the walk has been stuck
	record int64   // the least cost that it knows of

	idle        int     // the runs since the base improved
	sinceRecord int     // and since the record did
	usualGain   float64 // of the latest runs that improved
}

// hearOf moves to a solution of any racer, if that is a record.
func (w *walk) hearOf(p point) {
	if !w.base.exists() || p.cost < w.record {
		w.base = p
		w.record = p.cost
		w.idle = 0
		w.sinceRecord = 0
	}
}

func (w *walk) effort() int64 { return int64(1 + w.sinceRecord/effortRuns) }

func (w *walk) nextGoal(random *rand.Rand) goal {
	switch {
	case !w.base.exists():
		return goal{ceiling: num.Inf}
	case w.idle == patience:
		w.remember(w.base)
		w.base = w.pool[min(random.IntN(len(w.pool)), random.IntN(len(w.pool)))]
		fallthrough
	case w.idle > patience:
		slack := min((1+w.usualGain)*float64(1+w.idle-patience), 1<<60)
		return goal{ceiling: num.Add(w.base.cost, 1+int64(slack)), differs: true, first: true}
	case w.idle >= plateauRuns && w.idle%2 == 0:
		return goal{ceiling: w.base.cost + 1, differs: true}
	default:
		return goal{ceiling: w.base.cost}
	}
}

// remember adds a solution to the pool. One of each cost keeps that diverse, and spares comparing them.
func (w *walk) remember(p point) {
	at, taken := slices.BinarySearchFunc(w.pool, p.cost, func(q point, cost int64) int { return cmp.Compare(q.cost, cost) })
	if taken {
		w.pool[at] = p
		return
	}
	w.pool = slices.Insert(w.pool, at, p)
	w.pool = w.pool[:min(len(w.pool), poolSize)]
}

// moveTo follows a run, which may have found nothing. It returns what that has gained, in usual gains.
func (w *walk) moveTo(p point, g goal) (gain float64) {
	w.idle++
	w.sinceRecord++
	if !p.exists() || !w.base.exists() {
		return 0
	}
	gain = float64(w.base.cost) - float64(p.cost)
	w.base = p
	w.hearOf(p)
	if gain > 0 || g.first {
		w.idle = 0
	}
	if gain <= 0 {
		return 0
	}
	w.usualGain = cmp.Or(w.usualGain, gain)
	w.usualGain += (gain - w.usualGain) / 4
	return gain / w.usualGain
}
