package neighbourhood

import (
	"github.com/psolve/psolve/internal/num"
	"github.com/psolve/psolve/propagators"
	"github.com/psolve/psolve/trail"
)

// A scout gives variables their old values, under a ceiling on the cost. One that cannot
// have its value then stays free.
//
// It takes them in batches, which halve after a wipeout and double otherwise. One at a
// time, each would wake the long constraints.
type scout struct {
	state   *propagators.State
	ceiling int64
	values  []int64

	left  []trail.Var
	batch int // the length of the next, or of the one being propagated
	stage stage
	kept  int
}

type stage uint8

const (
	bounding stage = iota // the ceiling is being propagated
	resting
	trying // a batch is
)

// start must be called at the root.
func (s *scout) start(ceiling int64, vars []trail.Var, values []int64) {
	*s = scout{state: s.state, ceiling: ceiling, values: values, left: vars, batch: len(vars)/2 + 1}
	s.state.Push()
}

// keep works until every variable has been tried. A wipeout means that the ceiling alone cannot be met.
func (s *scout) keep() propagators.Outcome {
	if s.stage == bounding {
		outcome := s.bound()
		if outcome != propagators.Consistent {
			return outcome
		}
		s.stage = resting
	}
	for len(s.left) > 0 {
		if s.stage == resting {
			s.assignBatch()
		}
		outcome := s.state.Propagate()
		if outcome == propagators.Interrupted {
			return outcome
		}
		s.settle(outcome == propagators.Consistent)
	}
	return propagators.Consistent
}

func (s *scout) bound() propagators.Outcome {
	if s.ceiling == num.Inf {
		return propagators.Consistent
	}
	return s.state.PropagateBelow(s.ceiling)
}

func (s *scout) assignBatch() {
	store := s.state.Store()
	s.state.Push()
	s.stage = trying
	s.batch = min(s.batch, len(s.left))
	for _, x := range s.left[:s.batch] {
		if v := s.values[x.Index()]; store.Contains(x, v) {
			store.Assign(x, v)
		}
	}
}

func (s *scout) settle(holds bool) {
	s.stage = resting
	if holds {
		s.kept += s.batch
		s.left = s.left[s.batch:]
		s.batch = min(2*s.batch, len(s.left)/2+1)
		return
	}
	s.state.Backtrack(s.state.Store().Level() - 1)
	if s.batch == 1 {
		s.left = s.left[1:]
	}
	s.batch = max(s.batch/2, 1)
}

func (s *scout) keptNothing() bool { return s.kept == 0 }
