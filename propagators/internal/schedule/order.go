package schedule

import (
	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/trail"
)

// order makes one of two tasks end by the start of the other, as a truth value
// says. It is bounds consistent and idempotent, wakes on the bounds of the starts
// and the shortest lengths, and costs O(1).
type order struct {
	x, y   Task
	xFirst trail.Var
}

// Order requires x to end by the start of y where xFirst is 1, and y to end by the
// start of x where it is 0. If a length is positive, the tasks determine xFirst.
func Order(b *core.Builder, xFirst trail.Var, x, y Task) {
	requireLengths(b, x, y)
	b.Clause(trail.Ge(xFirst, 0))
	b.Clause(trail.Le(xFirst, 1))
	b.Post("task order", core.Constant, &order{x, y, xFirst}).
		Watch(trail.Bounds, x.Start, y.Start).Watch(trail.Lower, x.Length, y.Length).Watch(trail.Fix, xFirst)
}

func (p *order) Propagate(s *trail.Store, _ []int32) core.Status {
	first, second, choice := p.x, p.y, int64(1)
	switch {
	case s.Min(p.xFirst) == 1:
	case s.Max(p.xFirst) == 0 || !first.mayPrecede(s, second):
		first, second, choice = second, first, 0
	case second.mayPrecede(s, first):
		return core.Fixpoint
	}
	if !s.SetMin(p.xFirst, choice) || !s.SetMax(p.xFirst, choice) || !first.precede(s, second) {
		return core.Failed
	}
	if first.latestEnd(s) <= s.Min(second.Start) {
		return core.Entailed
	}
	return core.Fixpoint
}

// Explain shows that without a, the order that xFirst names has no room.
func (p *order) Explain(r *trail.Reason, a trail.Atom) bool {
	f := refute(r, a)
	if f.min(p.xFirst) == 1 {
		f.atLeast(p.xFirst, 1)
		return f.overrun(p.x, p.y)
	}
	f.atMost(p.xFirst, 0)
	return f.overrun(p.y, p.x)
}

// ExplainFailure is never needed: order fails only by a change that is refused.
func (*order) ExplainFailure(*trail.Reason) bool { return false }
