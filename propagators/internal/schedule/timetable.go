package schedule

import (
	"math/bits"

	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/trail"
)

// timetable filters a resource against the profile of its compulsory parts (Gay,
// Hartert and Schaus, "Simple and Scalable Time-Table Filtering for the Cumulative
// Constraint"). It moves starts, shortens and flattens tasks, and raises the
// capacity. It wakes on the bounds of the starts, the least lengths and heights and
// the largest capacity, and is not idempotent.
//
// A call costs O(n log n) and a step for each segment that a task is tried on,
// whatever the horizon. While no compulsory part changes, the profile is kept and
// only the tasks that changed are filtered. Fixed tasks that no other can reach are
// forgotten.
type timetable struct {
	Resource
	live    trail.Cell // a bit for each task that is not forgotten
	edition trail.Cell // names the profile that matches the domains

	profile
	built int64   // the edition of profile, or 0
	limit int64   // the largest capacity when it was built
	open  []int32 // the tasks that were not fixed then

	backlog core.Backlog
	shares  []share // scratch for explanations
}

func postTimetable(b *core.Builder, r Resource) {
	live := make([]uint64, trail.WordsFor(len(r.Demands)))
	for i := range r.Demands {
		live[i/64] |= 1 << (i % 64)
	}
	h := b.Post("timetable", core.Linear, &timetable{Resource: r, live: b.NewCells(live...), edition: b.NewInt(1)})
	for _, d := range r.Demands {
		h.Track(trail.Bounds, d.Start).Track(trail.Lower, d.Length, d.Height)
	}
	h.Watch(trail.Upper, r.Capacity)
}

// trackedPerDemand is the number of positions that each demand takes in a list of changes.
const trackedPerDemand = 3

func (p *timetable) Fork() core.Propagator {
	fork := *p
	fork.profile, fork.open = newProfile(len(p.Demands)), make([]int32, 0, len(p.Demands))
	fork.shares = make([]share, 0, len(p.Demands))
	return &fork
}

func (p *timetable) Propagate(s *trail.Store, changed []int32) core.Status {
	if changed = p.backlog.Resume(changed); p.current(s, changed) {
		return p.backlog.Each(s, changed, func(position int) bool {
			task := int32(position / trackedPerDemand)
			return !p.isLive(s, task) || p.filter(s, task)
		})
	}
	if p.rebuild(s); p.peak > s.Min(p.Capacity) {
		if p.note(s, noTask, p.highest()); !s.SetMin(p.Capacity, p.peak) {
			return core.Failed
		}
	}
	if len(p.open) == 0 {
		return core.Entailed
	}
	for k, task := range p.open {
		if k > 0 && s.Interrupted() {
			return p.backlog.PutOff(positionsOf(p.open[k:]))
		}
		if !p.filter(s, task) {
			return core.Failed
		}
	}
	return core.Progress
}

// positionsOf returns a list of changes that names each of tasks.
func positionsOf(tasks []int32) []int32 {
	positions := make([]int32, len(tasks))
	for k, task := range tasks {
		positions[k] = task * trackedPerDemand
	}
	return positions
}

func (d *Demand) compulsoryPart(s *trail.Store) part {
	if from, to, height := s.Max(d.Start), d.earliestEnd(s), s.Min(d.Height); from < to && height > 0 {
		return part{from, to, height}
	}
	return part{}
}

// current reports whether the profile still matches the domains.
func (p *timetable) current(s *trail.Store, changed []int32) bool {
	if p.built != s.Int(p.edition) || p.limit != s.Max(p.Capacity) {
		return false
	}
	for _, position := range changed {
		if task := position / trackedPerDemand; p.isLive(s, task) && p.Demands[task].compulsoryPart(s) != p.parts[task] {
			return false
		}
	}
	return true
}

func (p *timetable) isLive(s *trail.Store, task int32) bool {
	return s.Cell(p.live+trail.Cell(task/64))>>(task%64)&1 != 0
}

func (p *timetable) forget(s *trail.Store, task int32) {
	cell := p.live + trail.Cell(task/64)
	s.SetCell(cell, s.Cell(cell)&^(1<<(task%64)))
}

// rebuild makes a new profile, and forgets the tasks that later ones can do without.
func (p *timetable) rebuild(s *trail.Store) {
	p.built, p.limit = max(p.built, s.Int(p.edition))+1, s.Max(p.Capacity)
	s.SetInt(p.edition, p.built)
	open, from, to := p.open[:0], int64(-never), int64(never) // the reach of the open tasks
	for w, word := range s.Cells(p.live, trail.WordsFor(len(p.Demands))) {
		for ; word != 0; word &= word - 1 {
			task := int32(w*64 + bits.TrailingZeros64(word))
			d := &p.Demands[task]
			if s.Max(d.Length) == 0 || s.Max(d.Height) == 0 {
				p.forget(s, task)
				continue
			}
			if p.enter(task, d.compulsoryPart(s)); !d.fixed(s) || !s.Fixed(d.Height) {
				open, from, to = append(open, task), min(from, s.Min(d.Start)), max(to, d.latestEnd(s))
			}
		}
	}
	p.open = open
	p.build()
	for _, r := range p.rises.ranks {
		if own := p.parts[r.task]; own.to <= from || own.from >= to {
			p.forget(s, r.task)
		}
	}
}

// filter prunes one task against the profile, and reports whether it still fits.
func (p *timetable) filter(s *trail.Store, task int32) bool {
	d := &p.Demands[task]
	length, height := s.Min(d.Length), s.Min(d.Height)
	if height > s.Min(p.Capacity) {
		if p.note(s, task, 0); height > p.limit {
			return s.SetMax(d.Length, 0)
		}
		if length > 0 && !s.SetMin(p.Capacity, height) {
			return false
		}
	}
	if s.Max(d.Height) <= p.limit-p.peak {
		return true
	}
	room := p.limit - height // for the other tasks
	if length > 0 && !s.Fixed(d.Start) && (!p.delay(s, task, room) || !p.advance(s, task, room)) {
		return false
	}
	return (s.Fixed(d.Length) || p.shorten(s, task, room)) && (length == 0 || s.Fixed(d.Height) || p.flatten(s, task))
}

// delay moves the earliest start past each segment whose load exceeds room.
func (p *timetable) delay(s *trail.Store, task int32, room int64) bool {
	d, own := &p.Demands[task], p.parts[task]
	start, length, segments := s.Min(d.Start), s.Min(d.Length), p.segments
	for k := p.at(start); segments[k].from < start+length; k++ {
		if g := segments[k]; g.load > room && !own.contains(g) {
			if p.note(s, task, k); !push(s, d.Start, segments[k+1].from, length) {
				return false
			}
			start = s.Min(d.Start)
		}
	}
	return true
}

// advance is the mirror image of delay.
func (p *timetable) advance(s *trail.Store, task int32, room int64) bool {
	d, own := &p.Demands[task], p.parts[task]
	start, length, segments := s.Max(d.Start), s.Min(d.Length), p.segments
	for k := p.at(start + length - 1); k >= 0 && segments[k+1].from > start; k-- {
		if g := segments[k]; g.load > room && !own.contains(g) {
			if p.note(s, task, k); !push(s, d.Start.Neg(), length-g.from, length) {
				return false
			}
			start = s.Max(d.Start)
		}
	}
	return true
}

// maxSteps bounds the steps in which a task crosses one segment.
const maxSteps = 4

// push raises x to a bound. If a few steps of a task's length get there, it takes
// them, because each is explained by a single time.
func push(s *trail.Store, x trail.Var, bound, length int64) bool {
	if s.Logging() && (bound-s.Min(x))/maxSteps <= length {
		for s.Min(x)+length < bound {
			if !s.SetMin(x, s.Min(x)+length) {
				return false
			}
		}
	}
	return s.SetMin(x, bound)
}

// shorten ends the task by the first segment that it can neither share nor start after.
func (p *timetable) shorten(s *trail.Store, task int32, room int64) bool {
	d, own := &p.Demands[task], p.parts[task]
	for k, end := p.at(s.Max(d.Start)), s.Min(d.Start)+s.Max(d.Length); p.segments[k].from < end; k++ {
		if g := p.segments[k]; g.load > room && !own.contains(g) {
			p.note(s, task, k)
			return s.SetMax(d.Length, max(g.from-s.Min(d.Start), 0))
		}
	}
	return true
}

// flatten limits the height of a task that takes time to what the others leave
// while it surely runs.
func (p *timetable) flatten(s *trail.Store, task int32) bool {
	d, own := &p.Demands[task], p.parts[task]
	others, fullest := int64(0), 0
	if from, to := s.Max(d.Start), d.earliestEnd(s); from < to {
		for k := p.at(from); p.segments[k].from < to; k++ {
			g := p.segments[k]
			if own.contains(g) {
				g.load -= own.height
			}
			if g.load > others {
				others, fullest = g.load, k
			}
		}
	}
	p.note(s, task, fullest)
	return s.SetMax(d.Height, p.limit-others)
}
