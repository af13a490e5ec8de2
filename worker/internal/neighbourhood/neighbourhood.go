// Package neighbourhood is the strategy of large-neighbourhood search. Each run keeps most
// variables at their values in the best solution, and gives a depth-first search a few
// failures to improve on it with the rest.
//
// It proves something only when a run that has kept nothing is searched to the end.
package neighbourhood

import (
	"math/rand/v2"
	"slices"

	"github.com/psolve/psolve/heuristics"
	"github.com/psolve/psolve/internal/board"
	"github.com/psolve/psolve/internal/num"
	"github.com/psolve/psolve/propagators"
	"github.com/psolve/psolve/trail"
	"github.com/psolve/psolve/worker/internal/strategy"
)

const (
	// importedAtoms is the length of the clauses taken from other teams. None is ever deleted.
	importedAtoms = 2
	// blindFailures is what each run adds to its length while there is no solution.
	blindFailures = 20
)

// New makes the strategy.
func New(*strategy.Brief) strategy.Strategy {
	return strategy.Solo(func(w *strategy.Worker) strategy.Searcher { return &searcher{Worker: w} })
}

type searcher struct {
	*strategy.Worker
	state    *propagators.State // made on the first core
	store    *trail.Store
	brancher *heuristics.Brancher
	best     *board.Solution // the one that the brancher knows
	chooser  *chooser

	run
}

// A run is the search of one neighbourhood.
type run struct {
	stage  stage
	shape  *shape // nil if it is the whole problem
	base   *board.Solution
	found  int64 // the worker's count of solutions before it
	endsAt int64 // its count of failures

	toKeep   []trail.Var
	kept     int          // the levels that hold them
	siblings []trail.Atom // by level above those: the branch still to try
}

type stage uint8

const (
	atRoot  stage = iota
	keeping       // the variables outside the neighbourhood are fixed one by one
	diving        // the rest are searched
)

func (s *searcher) Search() (strategy.Verdict, error) {
	if s.state == nil {
		s.prepare()
	}
	for s.state != nil {
		var err error
		exhausted := false
		switch s.propagate() {
		case propagators.Interrupted:
			return strategy.Paused, nil
		case propagators.Wipeout:
			exhausted = s.retreat()
		case propagators.Consistent:
			exhausted, err = s.advance()
		}
		switch {
		case err != nil:
			return strategy.Paused, err
		case exhausted && s.kept == 0:
			return strategy.Complete, nil
		case exhausted || s.Failures >= s.endsAt:
			s.conclude(exhausted)
		}
	}
	return strategy.Paused, nil
}

func (s *searcher) prepare() {
	s.state = s.NewState(s.Network.Root())
	if s.state == nil {
		return
	}
	s.store = s.state.Store()
	s.brancher = s.NewBrancher()
	s.chooser = newChooser(slices.Clone(s.Decisive), rand.New(rand.NewPCG(s.OwnSeed(), 1)))
	s.startRun()
}

func (s *searcher) startRun() {
	s.state.Backtrack(0)
	for _, clause := range s.News(importedAtoms) {
		s.state.AddClause(clause)
	}
	s.brancher.Reset(int(s.Restarts))
	s.Nodes++
	s.run = run{
		found:    s.Solutions,
		endsAt:   num.Add(s.Failures, s.Schedule.Cutoff(int(s.Restarts))),
		toKeep:   s.toKeep[:0],
		siblings: s.siblings[:0],
	}
}

// conclude learns from how a run ended, and starts the next.
func (s *searcher) conclude(exhausted bool) {
	if s.shape != nil {
		s.shape.adapt(exhausted, s.Solutions > s.found)
	}
	s.Restarts++
	s.startRun()
}

// propagate demands a better solution than the best, and runs to a fixpoint.
func (s *searcher) propagate() propagators.Outcome {
	best := s.Best()
	if best == nil || s.stage == keeping {
		return s.state.Propagate()
	}
	if best != s.best {
		s.best = best
		s.brancher.Guide(best.Guide(s.Network.NumVars()))
	}
	return s.state.PropagateBelow(best.Cost)
}

// advance takes one step from a fixpoint, and reports whether that exhausts the neighbourhood.
func (s *searcher) advance() (exhausted bool, err error) {
	if s.Asked() {
		s.Report()
	}
	switch s.stage {
	case atRoot:
		s.plan()
	case keeping:
		s.keepNext()
	case diving:
		return s.dive()
	}
	return false, nil
}

// retreat follows a wipeout, and reports whether that exhausts the neighbourhood.
func (s *searcher) retreat() (exhausted bool) {
	if s.stage == keeping { // A variable that cannot have its old value, given a better cost, stays free.
		s.kept--
		s.state.Backtrack(s.kept)
		return false
	}
	s.Failures++
	if s.brancher.Learns() {
		s.brancher.Failed(s.state.Culprits())
	}
	return s.takeSibling()
}

// plan chooses the neighbourhood. Before there is a solution, that is the whole problem,
// with ever more failures.
func (s *searcher) plan() {
	s.Raise(s.store.Min(s.Network.Cost()))
	s.stage = keeping
	s.base = s.best
	if s.base != nil {
		s.shape, s.toKeep = s.chooser.choose(s.store, s.base.Values, s.toKeep)
	}
	if s.shape == nil {
		s.endsAt = num.Add(s.endsAt, blindFailures*s.Restarts)
	}
}

// keepNext gives one more variable its old value, on a level of its own.
func (s *searcher) keepNext() {
	for len(s.toKeep) > 0 {
		x := s.toKeep[len(s.toKeep)-1]
		s.toKeep = s.toKeep[:len(s.toKeep)-1]
		if v := s.base.Values[x.Index()]; !s.store.Fixed(x) && s.store.Contains(x, v) {
			s.state.Push()
			s.kept++
			s.store.Assign(x, v)
			return
		}
	}
	s.state.Push() // for the second branches of the first node
	s.stage = diving
}

func (s *searcher) dive() (exhausted bool, err error) {
	decision, ok := s.brancher.Next(s.store)
	if !ok {
		err = s.Deliver(s.store)
		return s.takeSibling(), err
	}
	s.siblings = append(s.siblings, decision.Not())
	s.state.Push()
	s.store.Post(decision.Atom)
	s.Nodes++
	s.PeakDepth = max(s.PeakDepth, int64(len(s.siblings)))
	return false, nil
}

// takeSibling takes the deepest open branch on the level of its parent, and reports
// whether there was none.
func (s *searcher) takeSibling() (exhausted bool) {
	last := len(s.siblings) - 1
	if last < 0 {
		return true
	}
	s.state.Backtrack(s.store.Level() - 1)
	s.store.Post(s.siblings[last])
	s.siblings = s.siblings[:last]
	s.Nodes++
	return false
}
