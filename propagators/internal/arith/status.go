package arith

import (
	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/trail"
)

// afterPass returns the status after one pass over the bounds of an operation.
// If its operands were fixed beforehand, the pass has fixed the result.
func afterPass(operandsWereFixed, ok bool) core.Status {
	if operandsWereFixed {
		return core.Entailed.If(ok)
	}
	return core.Progress.If(ok)
}

// settled returns the status of a propagator that has reached its fixpoint.
func settled(entailed bool) core.Status {
	if entailed {
		return core.Entailed
	}
	return core.Fixpoint
}

// conclude posts a, which is all that is left of a constraint. The store may
// ignore the removal of an inner value, and then the propagator must stay awake.
func conclude(s *trail.Store, a trail.Atom) core.Status {
	if !s.Post(a) {
		return core.Failed
	}
	return settled(a.Relation != trail.Unequal || s.True(a))
}
