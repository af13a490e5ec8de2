package schedule

import (
	"slices"

	"github.com/psolve/psolve/internal/kernel/cite"
	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/internal/num"
	"github.com/psolve/psolve/trail"
)

// An Option is a task, and the condition that it is chosen.
type Option struct {
	Task
	Chosen trail.Atom
}

// soonest keeps a time from being before the ends of all the options that are left. It
// wakes on their earliest ends and their conditions, costs O(n), and is idempotent.
type soonest struct {
	time    trail.Var
	options []Option
	guard   trail.Atom
}

// Soonest is a consequence, for propagation, of what the caller must require: that wherever
// guard holds some option is chosen, and that time is then no earlier than its end.
func Soonest(b *core.Builder, guard trail.Atom, time trail.Var, options []Option) {
	h := b.Post("alternatives", core.Constant, &soonest{time, slices.Clone(options), guard}).WatchAtom(guard)
	for _, o := range options {
		h.Watch(trail.Lower, o.Start, o.Length).WatchAtom(o.Chosen.Not())
	}
}

func (p *soonest) Propagate(s *trail.Store, _ []int32) core.Status {
	if !s.True(p.guard) {
		return core.Fixpoint
	}
	floor := int64(num.Inf)
	for _, o := range p.options {
		if !s.False(o.Chosen) {
			floor = min(floor, o.earliestEnd(s))
		}
	}
	return core.Progress.If(s.SetMin(p.time, floor))
}

// Explain cites, of each option, that it was ruled out or ended too late.
func (p *soonest) Explain(r *trail.Reason, a trail.Atom) bool {
	r.Add(p.guard)
	for _, o := range p.options {
		length := r.Min(o.Length)
		early := trail.Ge(o.Start, num.Sub(a.Value, length))
		needless := r.Root().True(early) && r.Root().Min(o.Length) == length
		if !needless && !cite.Held(r, o.Chosen.Not()) {
			r.Add(early)
			r.Add(trail.Ge(o.Length, length))
		}
	}
	return true
}

// ExplainFailure is never needed: soonest fails only by a change that is refused.
func (*soonest) ExplainFailure(*trail.Reason) bool { return false }

func (p *soonest) Push(s *trail.Store, x trail.Var, r *core.Rule) bool {
	r.When(p.guard)
	for _, o := range p.options {
		if s.False(o.Chosen) {
			r.When(o.Chosen.Not())
			continue
		}
		r.When(trail.Ge(o.Length, s.Min(o.Length)))
		r.Options = append(r.Options, core.Option{Var: o.Start, Offset: s.Min(o.Length)})
	}
	return x == p.time && s.True(p.guard) && len(r.Options) > 0
}
