// Package core is the contract between the queue and the families of propagators.
package core

import "github.com/psolve/psolve/trail"

// A Propagator removes values that are in no solution of its constraint. Once
// all its variables are fixed, it must fail unless the constraint holds.
//
// All workers share one value, so what changes lives in cells of the store,
// which backtracking restores, or in the scratch space of a [Forker].
// Propagate must not allocate, beyond growing that scratch space.
type Propagator interface {
	// Propagate runs once at the root, and then after events that it watches.
	// changed lists the tracked variables (see Handle.Track) that had such an
	// event since it last ran; the first time, it lists them all.
	Propagate(s *trail.Store, changed []int32) Status
}

// A Forker is a Propagator with scratch space that each worker needs for itself.
// Backtracking leaves that space alone, and a thief starts with a fresh one, so
// it may carry only hints from one call to the next.
type Forker interface {
	// Fork returns a propagator that shares the read-only parts of this one.
	// Only forks are ever run.
	Fork() Propagator
}

// A Blamer is a Propagator for many constraints, which knows the one that failed.
type Blamer interface {
	// Culprits returns the variables of the constraint that has just failed.
	Culprits() []trail.Var
}

// A Status is the result of a call to Propagate.
type Status uint8

const (
	// Failed means that the constraint cannot hold.
	Failed Status = iota
	// Fixpoint means that a second call would remove nothing, so the changes
	// made by this one need not wake the propagator. If it watches one variable
	// twice, the queue reads this as Progress.
	Fixpoint
	// Progress means that the changes made by this call wake the propagator as
	// any others would.
	Progress
	// Unfinished asks for another call, even if nothing changes. A long loop
	// returns it when the store is interrupted.
	Unfinished
	// Entailed means that the constraint holds for all the values left, so the
	// propagator can sleep until the search backtracks.
	Entailed
)

// If returns st if ok, and otherwise Failed.
func (st Status) If(ok bool) Status {
	if !ok {
		return Failed
	}
	return st
}

// A Cost places a propagator in the queue. Cheaper ones run first.
type Cost uint8

// The costs, by the work of one call in terms of the number of variables.
const (
	Constant Cost = iota
	Linear
	LogLinear
	Quadratic
	Cubic
)

// Work counts what an algorithm on binary constraints did, as the papers count it.
type Work struct {
	Checks   int64 // evaluations of one constraint on one pair of values
	Requeued int64 // arcs or values put back in the queue after a removal
}

// A Counter is a Propagator that counts its work.
type Counter interface {
	Work() Work
}

// An Explainer is a Propagator that can say why it removed a value, for a search
// that learns. One that is not, or that returns false, is explained by the whole
// domains of the variables that it watches: always right, and seldom of much use.
//
// The methods run long after Propagate. They must read the domains through r, and
// neither cells nor what is left in scratch space; what they cannot work out again,
// Propagate can leave for them with Store.Note. Fewer and weaker atoms are better.
type Explainer interface {
	// Explain adds atoms that imply a, given the constraint. That is an atom that the
	// propagator posted or tried to post: a bound from SetMin or SetMax, perhaps
	// weakened, but not yet true; an equality from Assign; or a disequality from
	// Remove, Keep or KeepWord.
	Explain(r *trail.Reason, a trail.Atom) bool
	// ExplainFailure adds atoms that the constraint rules out together. It is called
	// if Propagate failed although the store had refused no change.
	ExplainFailure(r *trail.Reason) bool
}
