package global

import (
	"slices"

	"github.com/psolve/psolve/model"
	"github.com/psolve/psolve/propagators/internal/compile/encode"
	"github.com/psolve/psolve/propagators/internal/linear"
	"github.com/psolve/psolve/propagators/internal/schedule"
	"github.com/psolve/psolve/trail"
)

// An optional task is scheduled through a stand-in that is always present. That starts with
// the task if it is present, and is otherwise parked, in a bay of its own beyond the horizon.
//
// The filters thus need know nothing of optional tasks. While its presence is open, a
// stand-in is in nobody's way, but is pushed by the others. Its earliest start is that of the
// task if it is present, and the task is ruled out once that is too late.

// A parking makes stand-ins, and shares them among resources where it can.
type parking struct {
	enc  *encode.Encoder
	bays map[schedule.Option]bay
	free int64 // no bay reaches this time
}

type bay struct {
	start    trail.Var // of the stand-in
	from, to int64
}

// maxParkedTime bounds the times of tasks and bays, so that the next bay cannot overflow.
const maxParkedTime = 1 << 56

func tasksOf(options []schedule.Option) []schedule.Task {
	tasks := make([]schedule.Task, len(options))
	for i, o := range options {
		tasks[i] = o.Task
	}
	return tasks
}

func (p *parking) allPresent(options []schedule.Option) bool {
	return !slices.ContainsFunc(options, func(o schedule.Option) bool { return !p.enc.True(o.Chosen) })
}

// fits reports whether the filters can take the stand-ins of options, with up to the given time between them.
func (p *parking) fits(options []schedule.Option, changeover int64) bool {
	if changeover == 0 && p.allPresent(options) {
		return schedule.Fits(p.enc.Builder, tasksOf(options))
	}
	room := maxParkedTime / int64(len(options)+1)
	return p.free <= maxParkedTime && changeover <= room && !slices.ContainsFunc(options, func(o schedule.Option) bool {
		return max(p.enc.Max(o.Start), -p.enc.Min(o.Start)) > maxParkedTime || p.enc.Max(o.Length) > room
	})
}

// standIns returns tasks that overlap just where those of options do that are chosen. They must fit.
func (p *parking) standIns(options []schedule.Option, changeover int64) []schedule.Task {
	tasks := tasksOf(options)
	if p.allPresent(options) {
		return tasks
	}
	horizon := int64(0)
	for _, o := range options {
		horizon = max(horizon, p.enc.Max(o.Start)+max(p.enc.Max(o.Length), 0)+changeover)
	}
	// Bays that are further off than need be can serve other resources too.
	p.free = max(p.free, 2*horizon+1)
	taken := map[trail.Var]bool{}
	for i, o := range options {
		if p.enc.True(o.Chosen) {
			continue
		}
		width := max(p.enc.Max(o.Length), 0) + changeover + 1
		b, known := p.bays[o]
		if !known || taken[b.start] || b.from <= horizon || b.to-b.from < width {
			b = p.newBay(o, width)
		}
		tasks[i].Start = b.start
		taken[b.start] = true
	}
	return tasks
}

func (p *parking) newBay(o schedule.Option, width int64) bay {
	b := bay{from: p.free, to: p.free + width}
	b.start = p.enc.NewVar(model.Interval(p.enc.Min(o.Start), b.from))
	p.free = b.to
	if p.bays == nil {
		p.bays = map[schedule.Option]bay{}
	}
	p.bays[o] = b
	p.requireAtMost(p.enc.Always(), o.Start, b.start)
	p.requireAtMost(o.Chosen, b.start, o.Start)
	p.enc.Clause(o.Chosen, trail.Ge(b.start, b.from))
	return b
}

// requireAtMost posts x ≤ y wherever guard holds, and keeps that from the linear relaxation.
func (p *parking) requireAtMost(guard trail.Atom, x, y trail.Var) {
	linear.Post(p.enc.Builder, guard, linear.Constraint{Terms: []linear.Term{{Coeff: 1, Var: x}, {Coeff: 1, Var: y.Neg()}}})
}
