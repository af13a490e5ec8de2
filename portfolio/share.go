package portfolio

import (
	"time"
)

// This file turns the claims of racers into turns on the cores.

const (
	// usualTurn is that of racers on equal terms.
	usualTurn = 30 * time.Millisecond
	// The wait between two turns starts short, since many a model is easy for one of the racers.
	firstWait = 15 * time.Millisecond
	usualWait = 120 * time.Millisecond
	// fullShare is the most of a core that a worker gets while others wait.
	fullShare = 0.97
)

// ShareOut gives each racer a worker, and those that are left to the racers that can
// split their tree.
func ShareOut(racers []Racer, workers int) {
	var splitters []*Racer
	spare := workers
	for i := range racers {
		r := &racers[i]
		r.workers = 1
		if r.Method.Traits().Splits || r.divides {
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

// turns returns how long each worker of each racer is to keep a core. Workers wait in one line,
// and so about equally long. A turn of t between waits of w is then a share of t / (t + w).
func turns(claims []float64, workers []int, cores int, elapsed time.Duration) []time.Duration {
	wait := min(max(elapsed/4, firstWait), usualWait)
	lengths := make([]time.Duration, len(claims))
	for i, share := range shares(claims, workers, cores) {
		lengths[i] = time.Duration(float64(wait) * share / (1 - share))
	}
	return lengths
}

// shares returns the part of a core for each worker of each racer. The parts go by the claim of a
// worker, as far as fullShare allows, and add up to the cores.
func shares(claims []float64, workers []int, cores int) []float64 {
	parts := make([]float64, len(claims))
	for capped := true; capped; {
		left, claimed := float64(cores), 0.0
		for i, claim := range claims {
			if parts[i] == fullShare {
				left -= fullShare * float64(workers[i])
			} else {
				claimed += claim * float64(workers[i])
			}
		}
		capped = false
		for i, claim := range claims {
			if parts[i] < fullShare && claim > 0 {
				parts[i] = min(left*claim/claimed, fullShare)
				capped = capped || parts[i] == fullShare
			}
		}
	}
	return parts
}
