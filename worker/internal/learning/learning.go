// Package learning is the strategy of lazy clause generation. One worker has the whole
// tree to itself, and restarts on its own.
package learning

import (
	"math"

	"github.com/psolve/psolve/internal/board"
	"github.com/psolve/psolve/internal/num"
	"github.com/psolve/psolve/trail"
	"github.com/psolve/psolve/worker/internal/cdcl"
	"github.com/psolve/psolve/worker/internal/strategy"
)

// New returns a maker of the strategy with the given branching.
func New(branching Branching) func(*strategy.Brief) strategy.Strategy {
	return func(*strategy.Brief) strategy.Strategy {
		return strategy.Solo(func(w *strategy.Worker) strategy.Searcher {
			return &searcher{Worker: w, pilot: pilot{branching: branching}}
		})
	}
}

type searcher struct {
	*strategy.Worker
	pilot     pilot
	solver    *cdcl.Solver // made on the first core
	restartAt int64        // the count of failures that ends this run

	// After a solution the search first tries to beat it by a stride, which doubles for as
	// long as that works.
	stride int64
	best   *board.Solution

	hasAuxiliary bool // some variable of the model is
}

func (s *searcher) Search() (strategy.Verdict, error) {
	if s.solver == nil {
		s.solver = cdcl.New(s.Worker, &s.pilot)
		if s.solver == nil {
			return strategy.Paused, nil
		}
		s.pilot.start(s.solver, s.NewBrancher())
		s.findAuxiliary()
		s.startRun()
	}
	for {
		switch s.solver.Solve(s.restartAt) {
		case cdcl.Interrupted:
			return strategy.Paused, nil
		case cdcl.Refuted:
			return strategy.Complete, nil
		case cdcl.Outdone:
			s.adopt(s.Best())
		case cdcl.Conflicting:
			s.stride = 0
			s.adopt(s.Best())
		case cdcl.Spent:
			s.Restarts++
			s.stride = 0
			s.startRun()
		case cdcl.Solved:
			err := s.accept()
			if err != nil {
				return strategy.Paused, err
			}
		}
	}
}

func (s *searcher) startRun() {
	s.restartAt = num.Add(s.Failures, s.pilot.nextRun(s.Schedule))
	s.solver.Restart()
}

// adopt starts again from a better solution.
func (s *searcher) adopt(best *board.Solution) {
	s.best = best
	s.pilot.follow(best.Guide(s.Network.NumVars()))
	s.solver.Beat(best)
}

// accept hands on a solution, and makes sure that it is not found again.
func (s *searcher) accept() error {
	err := s.Deliver(s.solver.Store)
	switch {
	case err != nil:
	case s.Best() != nil:
		s.strideOn(s.Best())
	default:
		s.exclude()
	}
	return err
}

// strideOn adopts a solution, and assumes that one exists which is better by a stride.
func (s *searcher) strideOn(best *board.Solution) {
	if s.best != nil {
		gain := num.Sub(s.best.Cost, best.Cost)
		s.stride = 2*min(max(s.stride, gain), math.MaxInt64/8) + 1
	}
	s.adopt(best)
	cost := s.Network.Cost()
	room := num.Sub(best.Cost-1, s.solver.Store.Min(cost)) / 2
	if s.stride > 1 && room > 0 {
		s.solver.Restart(trail.Le(cost, best.Cost-1-min(s.stride, room)))
	}
}
