package cores

import (
	"cmp"
	"slices"

	"github.com/psolve/psolve/internal/kernel/learn"
	"github.com/psolve/psolve/internal/num"
	"github.com/psolve/psolve/trail"
	"github.com/psolve/psolve/worker/internal/cdcl"
)

// An objective is the cost as a sum, which cores rewrite. Its methods need a fixpoint at the root.
type objective struct {
	solver   *cdcl.Solver
	sums     *cdcl.Sums // keep each new term at least the sum of its parts
	terms    []*term
	byVar    map[trail.Var]*term
	constant int64
	stratum  int64 // the least weight that is assumed
}

type term struct {
	learn.Term
	waiting bool // it is new, and not yet assumed
}

func newObjective(solver *cdcl.Solver) *objective {
	original := solver.Learner.Objective()
	o := &objective{solver: solver, sums: cdcl.NewSums("sums of cores", solver.Learner), byVar: map[trail.Var]*term{}, constant: original.Constant}
	for _, t := range original.Terms {
		o.add(t.Var, t.Weight)
	}
	o.stratum = num.Inf
	o.lowerStratum()
	return o
}

func (o *objective) add(x trail.Var, weight int64) *term {
	if o.byVar[x] == nil {
		o.byVar[x] = &term{Term: learn.Term{Var: x}}
		o.terms = append(o.terms, o.byVar[x])
	}
	o.byVar[x].Weight += weight
	return o.byVar[x]
}

// tighten requires the cost to reach the least that the terms add up to, which it returns.
// No term may then rise by more than the gap.
func (o *objective) tighten(cost trail.Var) (bound int64) {
	state, store := o.solver.State, o.solver.Store
	bound = o.constant
	for _, t := range o.terms {
		bound += t.Weight * store.Min(t.Var)
	}
	state.AddClause([]trail.Atom{trail.Ge(cost, bound)})
	gap := num.Sub(store.Max(cost), bound)
	for _, t := range o.terms {
		if t.Weight > 0 && gap >= 0 && gap/t.Weight < num.Sub(store.Max(t.Var), store.Min(t.Var)) && num.Finite(gap) {
			state.AddClause([]trail.Atom{trail.Le(t.Var, store.Min(t.Var)+gap/t.Weight)})
		}
	}
	return bound
}

// assumptions puts each open term of the stratum at its least, the heaviest first.
func (o *objective) assumptions() (atoms []trail.Atom) {
	store := o.solver.Store
	o.terms = slices.DeleteFunc(o.terms, func(t *term) bool { return t.Weight == 0 })
	slices.SortStableFunc(o.terms, func(a, b *term) int { return cmp.Compare(b.Weight, a.Weight) })
	for _, t := range o.terms {
		if t.Weight >= o.stratum && !t.waiting && !store.Fixed(t.Var) {
			atoms = append(atoms, trail.Le(t.Var, store.Min(t.Var)))
		}
	}
	return atoms
}

// widen has more terms assumed: those that wait, or else lighter ones.
func (o *objective) widen() {
	if !slices.ContainsFunc(o.terms, func(t *term) bool { return t.waiting && t.Weight >= o.stratum }) {
		o.lowerStratum()
	}
	o.admit()
}

func (o *objective) admit() {
	for _, t := range o.terms {
		t.waiting = false
	}
}

// lowerStratum takes in the heaviest term that is left, and those near it.
func (o *objective) lowerStratum() {
	heaviest := int64(0)
	for _, t := range o.terms {
		if t.Weight < o.stratum {
			heaviest = max(heaviest, t.Weight)
		}
	}
	o.stratum = max(heaviest-heaviest/2, 1)
}

// relax moves weight from the terms of a core to their sum, and returns that.
func (o *objective) relax(core []trail.Atom) trail.Var {
	store := o.solver.Store
	var parts []trail.Var
	var escapes []trail.Atom
	var least, most int64
	weight, rise := int64(num.Inf), int64(num.Inf)
	for _, a := range core {
		x, assumed := a.Var.Neg(), -a.Value
		parts = append(parts, x)
		escapes = append(escapes, a.Not())
		least += assumed
		most += store.Max(x)
		weight = min(weight, o.byVar[x].Weight)
		rise = min(rise, num.Sub(store.Next(x, assumed), assumed))
	}
	if len(core) == 1 || most <= least {
		o.solver.State.AddClause(escapes)
		return parts[0]
	}
	total := o.solver.Learner.AddVar(least+min(rise, most-least), most)
	o.solver.State.AddClause(escapes)
	o.sums.Add(append([]trail.Var{total.Neg()}, parts...), 0)
	for _, x := range parts {
		o.byVar[x].Weight -= weight
	}
	o.add(total, weight).waiting = true
	return total
}
