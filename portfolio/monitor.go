package portfolio

import (
	"context"
	"time"

	"github.com/psolve/psolve/internal/recipe"
	"github.com/psolve/psolve/worker"
)

// every calls f at each interval until ctx is done.
func every(ctx context.Context, interval time.Duration, f func()) {
	ticks := time.NewTicker(interval)
	defer ticks.Stop()
	for {
		select {
		case <-ctx.Done():
			return
		case <-ticks.C:
			f()
		}
	}
}

func (r *race) reviewShares() {
	teams, standings := r.roster.standings()
	for i, team := range teams {
		switch {
		case team == nil:
		case r.delivery.counting && r.racers[i].role == recipe.Helper && standings[i].outcountedBy(standings[0]):
			r.roster.dismiss(i)
		default:
			team.SetTurn(r.racers[i].nextTurn(standings[i]))
		}
	}
}

func (r *race) reportProgress() {
	var total worker.Stats
	var counted int64
	var furthest float64
	_, standings := r.roster.standings()
	for _, s := range standings {
		total.Add(s.stats)
		counted = max(counted, s.stats.Solutions)
		furthest = max(furthest, s.done)
	}
	r.delivery.report(total, counted, furthest)
}
