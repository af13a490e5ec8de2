package harness

import (
	"slices"

	"github.com/psolve/psolve/internal/testkit/brute"
	"github.com/psolve/psolve/model"
	"github.com/psolve/psolve/propagators"
	"github.com/psolve/psolve/trail"
)

// maxHull is the number of assignments up to which bounds consistency is checked.
const maxHull = 1 << 14

func sameDomain(a, b model.Domain) bool { return slices.Equal(a.Ranges(), b.Ranges()) }

func (r *run) domains() []model.Domain {
	domains := make([]model.Domain, len(r.vars))
	for i, x := range r.vars {
		domains[i] = r.state.Store().Domain(x)
	}
	return domains
}

// satisfies reports whether a solution satisfies an atom. Any atom on a hidden
// variable counts as false, so nothing is expected below such a decision.
func (r *run) satisfies(solution []int64, a trail.Atom) bool {
	return a.Var.Index() < len(solution) && brute.Holds(a, solution)
}

// propagate runs to a fixpoint, checks it, and reports whether it is consistent.
func (r *run) propagate() bool {
	consistent := r.state.Propagate() == propagators.Consistent
	var alive [][]int64
	for _, solution := range r.solutions {
		if !slices.ContainsFunc(r.path, func(a trail.Atom) bool { return !r.satisfies(solution, a) }) {
			alive = append(alive, solution)
		}
	}
	for _, solution := range alive {
		for i, x := range r.vars {
			if !consistent || !r.state.Store().Contains(x, solution[i]) {
				r.t.Fatalf("under %v, propagation loses the solution %v", r.path, solution)
			}
		}
	}
	onHidden := func(a trail.Atom) bool { return !slices.Contains(r.vars, a.Var.Abs()) }
	if consistent && !slices.ContainsFunc(r.path, onHidden) {
		r.checkStrength(alive)
	}
	return consistent
}

func (r *run) checkStrength(alive [][]int64) {
	if r.Strength == Sound && r.Also == nil {
		return
	}
	domains := r.domains()
	if r.Also != nil {
		r.Also(r.t, domains)
	}
	claimed := slices.Clone(domains)
	switch r.Strength {
	case Sound:
		return
	case Bounds:
		hulls, size := make([]model.Domain, len(domains)), int64(1)
		for i, d := range domains {
			hulls[i], claimed[i] = model.Interval(d.Min(), d.Max()), model.Values(d.Min(), d.Max())
			if size *= min(hulls[i].Size(), maxHull+1); size > maxHull {
				return
			}
		}
		alive = brute.SolutionsWithin(r.Model, hulls)
	case Domain:
	}
	for i, d := range claimed {
		for v := range d.All() {
			if !slices.ContainsFunc(alive, func(solution []int64) bool { return solution[i] == v }) {
				r.t.Fatalf("under %v, x%d = %d has no support in %v", r.path, i, v, domains)
			}
		}
	}
}
