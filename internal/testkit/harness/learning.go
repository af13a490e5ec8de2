package harness

import (
	"slices"

	"pgregory.net/rapid"

	"github.com/psolve/psolve/internal/testkit/brute"
	"github.com/psolve/psolve/propagators"
	"github.com/psolve/psolve/trail"
)

func assignmentOf(s *trail.Store) []int64 {
	values := make([]int64, s.NumVars())
	for i := range values {
		values[i] = s.Min(trail.VarAt(i))
	}
	return values
}

// checkLearning takes random decisions with learning on. Every reason must hold
// when it is cited, and imply its atom in every solution. So must every learnt clause.
func (r *run) checkLearning(root *propagators.State) {
	check := func(reason []trail.Atom, implied ...trail.Atom) {
		for _, solution := range r.assignments {
			holds := func(a trail.Atom) bool { return brute.Holds(a, solution) }
			if !slices.ContainsFunc(implied, holds) && !slices.ContainsFunc(reason, func(a trail.Atom) bool { return !holds(a) }) {
				r.t.Fatalf("the solution %v refutes that %v implies one of %v", solution, reason, implied)
			}
		}
	}
	r.checkFailures(root, check)
	r.state = root.Clone()
	learner, s := propagators.NewLearner(r.state), r.state.Store()
	for range 16 {
		wipedOut := r.state.Propagate() == propagators.Wipeout
		learner.Audit(wipedOut, check)
		open := slices.DeleteFunc(slices.Clone(r.vars), s.Fixed)
		switch {
		case wipedOut:
			learner.Analyse()
			learnt, _ := learner.Learn()
			if check(nil, learnt...); len(learnt) == 0 {
				return
			}
		case len(open) > 0:
			learner.Decide(r.drawAtom(open))
		case s.Level() == 0:
			return
		default:
			learner.Backtrack(rapid.IntRange(0, s.Level()-1).Draw(r.t, "level"))
		}
	}
}

// checkFailures checks the reasons after several decisions at once, which reach the
// failures that propagation between them would forestall.
func (r *run) checkFailures(root *propagators.State, check func([]trail.Atom, ...trail.Atom)) {
	r.state = root.Clone()
	learner := propagators.NewLearner(r.state)
	// The log can record holes that the domains could not, so the root may have more to say.
	if r.state.Propagate() != propagators.Consistent {
		return
	}
	for range 3 {
		learner.Backtrack(0)
		for range rapid.IntRange(2, 6).Draw(r.t, "decisions") {
			open := slices.DeleteFunc(slices.Clone(r.vars), r.state.Store().Fixed)
			if len(open) == 0 {
				break
			}
			learner.Decide(r.drawAtom(open))
		}
		r.checkRules()
		learner.Audit(r.state.Propagate() == propagators.Wipeout, check)
	}
}
