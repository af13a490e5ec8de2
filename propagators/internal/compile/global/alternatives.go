package global

import (
	"slices"

	"github.com/psolve/psolve/model"
	"github.com/psolve/psolve/propagators/internal/linear"
	"github.com/psolve/psolve/propagators/internal/schedule"
	"github.com/psolve/psolve/trail"
)

func (p *Poster) alternatives(k model.Alternatives) {
	ways := make([]model.Task, len(k.Chosen))
	for i := range ways {
		ways[i] = k.Option(i)
	}
	start := p.terms([]model.Expr{k.Task.Start()})[0]
	options := p.options(ways)
	present := p.enc.Watchable(p.translator.Atom(k.Task.Present()))
	p.translator.Require(model.In(k.Task.Length(), model.Interval(0, model.MaxValue)))
	chosen := p.enc.NewSum(0)
	chosen.AddAtom(-1, present)
	for i, o := range options {
		chosen.AddAtom(1, o.Chosen)
		p.translator.Require(model.Implies(k.Chosen[i], model.Eq(k.Task.Length(), k.Lengths[i])))
	}
	p.enc.Linear.Require(p.enc.Always(), chosen.Compare(linear.Equal))
	options = slices.DeleteFunc(options, func(o schedule.Option) bool { return p.enc.False(o.Chosen) })
	if len(options) > 1 && !p.enc.Overflowed() && p.parking.fits(options, 0) {
		p.boundLength(k.Task, present, options)
		p.boundTimes(k.Task, start, present, options)
	}
}

// boundLength keeps the length of a task within those of its options.
func (p *Poster) boundLength(task model.Task, present trail.Atom, options []schedule.Option) {
	shortest, longest := int64(model.MaxValue), int64(0)
	mean := p.translator.Sum(task.Length())
	for _, o := range options {
		shortest = min(shortest, p.enc.Min(o.Length))
		longest = max(longest, p.enc.Max(o.Length))
	}
	p.enc.Linear.Require(present, p.translator.Comparison(model.Ge(task.Length(), shortest)))
	p.enc.Linear.Require(present, p.translator.Comparison(model.Le(task.Length(), longest)))
	if !slices.ContainsFunc(options, func(o schedule.Option) bool { return !p.enc.Fixed(o.Length) }) {
		for _, o := range options {
			mean.AddAtom(-p.enc.Min(o.Length), o.Chosen)
		}
		p.enc.Linear.Outline(present, mean.Compare(linear.Equal))
	}
	if task.Length().Op() == model.OpVar {
		length := p.translator.Variable(task.Length())
		schedule.Soonest(p.enc.Builder, present, length, each(options, func(t schedule.Task) schedule.Task {
			return schedule.Task{Start: p.enc.Const(0), Length: t.Length}
		}))
	}
}

// boundTimes has a task start and end no sooner than some option can.
func (p *Poster) boundTimes(task model.Task, start trail.Var, present trail.Atom, options []schedule.Option) {
	options = slices.Clone(options)
	for i, standIn := range p.parking.standIns(options, 0) {
		options[i].Task = standIn
	}
	schedule.Soonest(p.enc.Builder, present, start, each(options, func(t schedule.Task) schedule.Task {
		return schedule.Task{Start: t.Start, Length: p.enc.Const(0)}
	}))
	if task.End().Op() != model.OpVar {
		return
	}
	end := schedule.Task{Start: p.translator.Variable(task.End())}
	schedule.Soonest(p.enc.Builder, present, end.Start, options)
	for _, o := range options {
		linear.Post(p.enc.Builder, o.Chosen, p.separator().inequality(schedule.Succession{First: o.Task, Second: end}))
	}
}

// each returns options with other tasks.
func each(options []schedule.Option, change func(schedule.Task) schedule.Task) []schedule.Option {
	changed := slices.Clone(options)
	for i, o := range options {
		changed[i].Task = change(o.Task)
	}
	return changed
}
