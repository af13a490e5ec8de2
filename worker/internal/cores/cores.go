// Package cores is the strategy that raises the bound on the cost from below.
//
// It assumes that each term of the objective is at its least. Terms that cannot all be form a
// core, whose sum must then be larger, and becomes a term in their place. This is OLL on
// integers, after Gange and others, "Core-Guided and Core-Boosted Search for CP". Heavy terms
// are assumed first, cores are minimised, and new terms wait until the old ones hold no more cores.
//
// An objective that is no sum is a single term, and the same steps then search on its bound.
package cores

import (
	"slices"

	"github.com/psolve/psolve/internal/board"
	"github.com/psolve/psolve/internal/num"
	"github.com/psolve/psolve/trail"
	"github.com/psolve/psolve/worker/internal/cdcl"
	"github.com/psolve/psolve/worker/internal/strategy"
)

// The failures allowed for leaving one assumption out of a core, and for one probe of a bound.
const (
	trimFailures  = 10
	probeFailures = 100
	maxTrimmed    = 100 // assumptions in a core
)

// maxMerit is modest, since the first part of a gap is much the easiest for cores to close.
const maxMerit = 0.75

// New makes the strategy.
func New(*strategy.Brief) strategy.Strategy {
	return strategy.Solo(func(w *strategy.Worker) strategy.Searcher { return &searcher{Worker: w} })
}

type searcher struct {
	*strategy.Worker
	pilot     cdcl.Chooser
	solver    *cdcl.Solver // made on the first core
	objective *objective   // made at the first fixpoint
	best      *board.Solution
	baseline  int64 // the least cost that propagation alone allowed
	question
}

// A question is a call to the solver, with what to do about its outcome.
type question struct {
	assumed []trail.Atom
	until   int64
	then    func(cdcl.Outcome)
}

func (s *searcher) Search() (strategy.Verdict, error) {
	if s.solver == nil {
		s.start()
	}
	for s.solver != nil {
		outcome := s.solver.Solve(s.until)
		err := s.heed(outcome)
		if err != nil || outcome == cdcl.Interrupted {
			return strategy.Paused, err
		}
		if outcome == cdcl.Refuted {
			return strategy.Complete, nil
		}
	}
	return strategy.Paused, nil
}

// start makes the solver, unless the team stops first.
func (s *searcher) start() {
	s.solver = cdcl.New(s.Worker, &s.pilot)
	if s.solver != nil {
		s.pilot.Start(s.solver)
		s.atRoot(s.begin)
	}
}

func (s *searcher) heed(outcome cdcl.Outcome) (err error) {
	switch outcome {
	case cdcl.Interrupted, cdcl.Refuted:
	case cdcl.Outdone:
		s.beatBest()
		s.solver.Restart(s.assumed...)
	case cdcl.Solved:
		err = s.Deliver(s.solver.Store)
		s.beatBest()
		s.then(outcome)
	case cdcl.Conflicting, cdcl.Spent:
		s.then(outcome)
	}
	return err
}

func (s *searcher) beatBest() {
	if best := s.Best(); best != s.best {
		s.best = best
		s.solver.Beat(best)
		s.pilot.Follow(best.Guide(s.Network.NumVars()))
	}
}

func (s *searcher) ask(assumed []trail.Atom, failures int64, then func(cdcl.Outcome)) {
	s.question = question{assumed, num.Add(s.Failures, failures), then}
	s.solver.Restart(assumed...)
}

// atRoot calls then at the next fixpoint of the root.
func (s *searcher) atRoot(then func()) {
	s.beatBest()
	s.ask(nil, 0, func(cdcl.Outcome) { then() })
}

func (s *searcher) begin() {
	s.baseline = s.solver.Store.Min(s.Network.Cost())
	s.objective = newObjective(s.solver)
	if s.Order.Hints == nil || s.best != nil {
		s.assume()
		return
	}
	// Assumptions would come before the hints, so those get a run of their own.
	s.ask(nil, probeFailures, func(cdcl.Outcome) { s.atRoot(s.assume) })
}

// assume looks for a core among the terms of the present stratum.
func (s *searcher) assume() {
	bound := s.objective.tighten(s.Network.Cost())
	if closed, known := s.Closed(s.baseline, bound); known {
		s.Seat.Rate(maxMerit * closed * closed)
	}
	s.ask(s.objective.assumptions(), s.Schedule.Cutoff(s.pilot.Run), func(outcome cdcl.Outcome) {
		switch outcome {
		case cdcl.Conflicting:
			s.trim(nil, s.solver.Core())
			return
		case cdcl.Solved:
			s.objective.widen()
		default:
			s.Restarts++
			s.pilot.Run++
			s.objective.admit()
		}
		s.atRoot(s.assume)
	})
}

// trim minimises a core, of which some assumptions seem needed and the others are untried.
func (s *searcher) trim(needed, untried []trail.Atom) {
	core := slices.Concat(needed, untried)
	if len(untried) == 0 || len(core) == 1 || len(core) > maxTrimmed {
		s.atRoot(func() { s.probe(s.objective.relax(core), 0) })
		return
	}
	last := len(core) - 1
	s.ask(core[:last], trimFailures, func(outcome cdcl.Outcome) {
		if outcome != cdcl.Conflicting {
			s.trim(append(needed, core[last]), untried[:len(untried)-1])
			return
		}
		smaller := s.solver.Core()
		s.trim(among(needed, smaller), among(untried, smaller))
	})
}

// among returns those of atoms that others has too.
func among(atoms, others []trail.Atom) []trail.Atom {
	return slices.DeleteFunc(slices.Clone(atoms), func(a trail.Atom) bool { return !slices.Contains(others, a) })
}

// probe raises the bound of a term by steps that double, for as long as each is soon refuted.
func (s *searcher) probe(x trail.Var, step int64) {
	s.atRoot(func() {
		store := s.solver.Store
		if store.Fixed(x) {
			s.assume()
			return
		}
		limit := trail.Le(x, store.Min(x)+min(step, num.Sub(store.Max(x), store.Min(x))/2))
		s.ask([]trail.Atom{limit}, probeFailures, func(outcome cdcl.Outcome) {
			if outcome != cdcl.Conflicting {
				s.atRoot(s.assume)
				return
			}
			s.solver.Restart()
			s.solver.State.AddClause([]trail.Atom{limit.Not()})
			s.probe(x, min(2*step+1, num.Inf/4))
		})
	})
}
