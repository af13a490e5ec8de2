// Package predicate is the propagator of last resort, for any constraint of a
// model: it needs only the constraint's definition.
//
// With one variable left, it is domain consistent if that one is enumerated, and
// bounds consistent if it is otherwise small: forward checking, from Haralick and
// Elliott, "Increasing Tree Search Efficiency for Constraint Satisfaction
// Problems". An expression is also evaluated on exact intervals, and each bound is
// shaved until those no longer refute it: box consistency, from Benhamou,
// McAllester and Van Hentenryck, "CLP(Intervals) Revisited".
//
// It wakes on bounds. A call costs one evaluation for each value of the last
// variable, or up to 128 for each bound. It is not idempotent, and it allocates.
package predicate

import (
	"slices"
	"sync"

	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/internal/num"
	"github.com/psolve/psolve/model"
	"github.com/psolve/psolve/trail"
)

// Post requires c, whose variable i is trail.VarAt(i).
func Post(b *core.Builder, c model.Constraint) {
	p := &predicate{constraint: c, assignments: assignmentPool(b), tried: b.NewInt(-num.Inf)}
	for _, i := range model.Scope(c) {
		p.vars = append(p.vars, trail.VarAt(i))
	}
	b.WantHoles(p.vars...)
	b.Post("predicate", core.Cubic, p).Track(trail.Bounds, p.vars...)
}

type predicate struct {
	constraint  model.Constraint
	vars        []trail.Var
	assignments *sync.Pool // of *assignment
	tried       trail.Cell // the value of the last variable up to which an interrupted filter got

	box        box
	next, left int // the variable to shave next, and how many are left in this round
}

// An assignment has a value for each variable, by index.
type assignment struct{ values []int64 }

// assignmentPool returns the pool that the predicates of b share. An assignment
// is as long as the model, which is too much for every fork to own one.
func assignmentPool(b *core.Builder) *sync.Pool {
	for _, entry := range slices.Backward(b.Entries) {
		b.Poll(1)
		if p, ok := entry.Propagator.(*predicate); ok {
			return p.assignments
		}
	}
	return &sync.Pool{New: func() any { return new(assignment) }}
}

func (p *predicate) Fork() core.Propagator {
	fork := *p
	fork.box = make(box, len(p.vars))
	return &fork
}

func (p *predicate) Propagate(s *trail.Store, changed []int32) core.Status {
	var last trail.Var
	open := 0
	for _, x := range p.vars {
		if !s.Fixed(x) {
			last, open = x, open+1
		}
	}
	if open > 1 || open == 1 && !s.Enumerated(last) && s.Size(last) > core.MaxHoles {
		if e, ok := p.constraint.(model.Expr); ok {
			return p.narrow(s, e, len(changed) > 0)
		}
		return core.Fixpoint
	}

	a := p.assignments.Get().(*assignment)
	defer p.assignments.Put(a)
	if len(a.values) < s.NumVars() {
		a.values = make([]int64, s.NumVars())
	}
	for _, x := range p.vars {
		a.values[x.Index()] = s.Min(x)
	}
	switch {
	case open == 0:
		return core.Entailed.If(model.Holds(p.constraint, a.values))
	case s.Enumerated(last):
		return p.filter(s, last, a.values)
	default:
		return p.trim(s, last, a.values)
	}
}

// filter removes each value of x that violates the constraint, given the values
// of the other variables.
func (p *predicate) filter(s *trail.Store, x trail.Var, values []int64) core.Status {
	for v := s.Next(x, s.Int(p.tried)); v != num.Inf; v = s.Next(x, v) {
		if values[x.Index()] = v; !model.Holds(p.constraint, values) && !s.Remove(x, v) {
			return core.Failed
		}
		if s.Interrupted() {
			s.SetInt(p.tried, v)
			return core.Unfinished
		}
	}
	return core.Entailed
}

// trim is filter for a variable that can lose only its bounds.
func (p *predicate) trim(s *trail.Store, x trail.Var, values []int64) core.Status {
	for _, end := range [...]func(trail.Var) int64{s.Min, s.Max} {
		for values[x.Index()] = end(x); !model.Holds(p.constraint, values); values[x.Index()] = end(x) {
			if !s.Remove(x, end(x)) {
				return core.Failed
			}
			if s.Interrupted() {
				return core.Unfinished
			}
		}
	}
	return core.Fixpoint
}
