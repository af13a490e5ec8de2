package cdcl

import (
	"github.com/psolve/psolve/internal/kernel/clause"
	"github.com/psolve/psolve/propagators"
)

const (
	// One step in vivifyShare may go to vivifying.
	vivifyShare = 10
	// sharedVivified is the length up to which a shortened clause is shared.
	sharedVivified = 4
)

// A vivifier shortens the best learnt clauses, before the worst are deleted.
type vivifier struct {
	started bool // since the last deletion
	left    []clause.Handle
	until   int64 // the work at which it stops
	since   int64 // the work at the last deletion
}

// Vivify has the solver shorten its clauses from now on.
func (s *Solver) Vivify() { s.vivifier = new(vivifier) }

func (s *Solver) work() int64 { return s.State.Calls() + s.worker.Nodes }

// vivifying reports whether a clause is to be tried before the next deletion.
func (s *Solver) vivifying() bool {
	v := s.vivifier
	return v != nil && (!v.started && s.Learner.Crowded() || len(v.left) > 0 && s.work() < v.until)
}

// vivifyNext takes a step, from a fixpoint at the root.
func (s *Solver) vivifyNext() {
	v := s.vivifier
	if !v.started {
		*v = vivifier{started: true, left: s.Learner.Untried(), until: s.work() + (s.work()-v.since)/vivifyShare}
		return
	}
	last := len(v.left) - 1
	shorter := s.Learner.Vivify(v.left[last], s.probe)
	v.left = v.left[:last]
	if len(shorter) > 0 && len(shorter) <= sharedVivified {
		s.worker.Share(shorter)
	}
}

func (s *Solver) probe() (wipeout, interrupted bool) {
	s.worker.Nodes++
	outcome := s.State.Propagate()
	return outcome == propagators.Wipeout, outcome == propagators.Interrupted
}

// reduce deletes clauses, which leaves the vivifier none of its handles.
func (s *Solver) reduce() {
	s.Learner.Reduce()
	if s.vivifier != nil {
		*s.vivifier = vivifier{since: s.work()}
	}
}
