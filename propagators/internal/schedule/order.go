package schedule

import (
	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/trail"
)

// A Succession is two tasks, of which the second starts at least Gap after the first ends.
type Succession struct {
	First, Second Task
	Gap           int64
}

// order enforces one of two successions of the same tasks, as a truth value says. It is
// bounds consistent and idempotent, wakes on the bounds of the starts and the shortest
// lengths, and costs O(1).
type order struct {
	ways   [2]Succession // by the truth value
	choice trail.Var
}

// Order requires a succession where choice is 1, and where it is 0 the other way round,
// with another gap. If a length or a gap is positive, the tasks determine choice.
func Order(b *core.Builder, choice trail.Var, way Succession, otherGap int64) {
	x, y := way.First, way.Second
	requireLengths(b, x, y)
	b.Clause(trail.Ge(choice, 0))
	b.Clause(trail.Le(choice, 1))
	b.Post("task order", core.Constant, &order{[2]Succession{{y, x, otherGap}, way}, choice}).
		Watch(trail.Bounds, x.Start, y.Start).Watch(trail.Lower, x.Length, y.Length).Watch(trail.Fix, choice)
}

func (p *order) Propagate(s *trail.Store, _ []int32) core.Status {
	choice := int64(1)
	switch {
	case s.Min(p.choice) == 1:
	case s.Max(p.choice) == 0 || !p.ways[1].possible(s):
		choice = 0
	case p.ways[0].possible(s):
		return core.Fixpoint
	}
	way := &p.ways[choice]
	if !s.SetMin(p.choice, choice) || !s.SetMax(p.choice, choice) || !way.enforce(s) {
		return core.Failed
	}
	if way.First.latestEnd(s)+way.Gap <= s.Min(way.Second.Start) {
		return core.Entailed
	}
	return core.Fixpoint
}

// Explain shows that without a, the succession that the truth value names has no room.
func (p *order) Explain(r *trail.Reason, a trail.Atom) bool {
	f := refute(r, a)
	if f.min(p.choice) == 1 {
		f.atLeast(p.choice, 1)
		return f.overrun(p.ways[1])
	}
	f.atMost(p.choice, 0)
	return f.overrun(p.ways[0])
}

// ExplainFailure is never needed: order fails only by a change that is refused.
func (*order) ExplainFailure(*trail.Reason) bool { return false }

func (p *order) Push(s *trail.Store, x trail.Var, r *core.Rule) bool {
	if !s.Fixed(p.choice) {
		return false
	}
	way := &p.ways[s.Min(p.choice)]
	r.When(trail.Eq(p.choice, s.Min(p.choice)))
	r.Follow(way.First.Length, way.Gap)
	switch x {
	case way.Second.Start:
		return r.Follow(way.First.Start, 0)
	case way.First.Start.Neg():
		return r.Follow(way.Second.Start.Neg(), 0)
	default:
		return false
	}
}

// possible reports whether the bounds leave room for w.
func (w *Succession) possible(s *trail.Store) bool {
	return w.First.earliestEnd(s)+w.Gap <= s.Max(w.Second.Start)
}

// enforce narrows the bounds to w, and reports whether it can.
func (w *Succession) enforce(s *trail.Store) bool {
	start, length := s.Min(w.First.Start), s.Min(w.First.Length)
	deadline := s.Max(w.Second.Start) - w.Gap
	return s.SetMin(w.Second.Start, start+length+w.Gap) && s.SetMax(w.First.Start, deadline-length) && s.SetMax(w.First.Length, deadline-start)
}
