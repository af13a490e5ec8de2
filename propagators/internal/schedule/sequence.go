package schedule

import (
	"cmp"
	"slices"

	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/trail"
)

// sequence starts each task of a machine after all those that are known to come before
// it can be done, one at a time. Unlike detectable precedences, that needs no deadlines.
// One instance raises the earliest starts, and its mirror image lowers the latest ones. It
// wakes on those bounds and on the orders, costs O(n²), and is not idempotent.
type sequence struct {
	timeline
	before [][]trail.Atom // [j][i]: task i comes before task j

	byStart ranking
	jobs    []job
}

// Sequence is a consequence, for propagation, of what the caller must require: that tasks
// do not overlap, and that task i ends by the start of task j wherever before[i][j] holds.
func Sequence(b *core.Builder, tasks []Task, before [][]trail.Atom) {
	after := make([][]trail.Atom, len(tasks))
	for j := range tasks {
		for i := range tasks {
			after[j] = append(after[j], before[i][j])
		}
	}
	for _, p := range []*sequence{{timeline: forwards(tasks), before: after}, {timeline: backwards(tasks), before: before}} {
		h := b.Post("task sequence", core.LogLinear, p)
		for j, t := range p.tasks {
			h.Watch(trail.Lower, t.Start, t.Length)
			for _, a := range p.before[j][:j] {
				h.Watch(trail.Fix, a.Var)
			}
		}
	}
}

func (p *sequence) Fork() core.Propagator {
	fork := *p
	fork.byStart = newRanking(len(p.tasks))
	fork.jobs = make([]job, len(p.tasks))
	return &fork
}

func (p *sequence) Propagate(s *trail.Store, _ []int32) core.Status {
	for i, t := range p.tasks {
		p.byStart.enter(int32(i), s.Min(t.Start)-p.lead(s.Min(t.Length)))
	}
	jobs := p.jobs
	for k, r := range p.byStart.sort() {
		jobs[k].earliest, jobs[k].length, jobs[k].task = r.time, s.Min(p.tasks[r.task].Length), r.task
	}
	allDone := int64(never) // the jobs so far
	for k := range jobs {
		j := &jobs[k]
		if allDone > j.earliest && !p.delay(s, j, jobs[:k]) {
			return core.Failed
		}
		allDone = max(allDone, j.earliest) + j.length
	}
	return core.Progress
}

// delay starts j after those of the earlier jobs that come before it.
func (p *sequence) delay(s *trail.Store, j *job, earlier []job) bool {
	done, before := int64(never), p.before[j.task]
	for i := range earlier {
		if other := &earlier[i]; s.True(before[other.task]) {
			done = max(done, other.earliest) + other.length
		}
	}
	if done <= j.earliest {
		return true
	}
	s.Note(int64(j.task))
	return s.SetMin(p.tasks[j.task].Start, done+p.lead(j.length))
}

// Explain cites the fewest predecessors that start last.
func (p *sequence) Explain(r *trail.Reason, a trail.Atom) bool {
	own := p.recall(r, int32(r.Notes()[0]))
	jobs := p.jobs[:0]
	for i, before := range p.before[own.task] {
		if r.True(before) {
			jobs = append(jobs, p.recall(r, int32(i)))
		}
	}
	slices.SortFunc(jobs, latestFirst)
	ahead, found := predecessors(jobs, -never, a.Value-p.lead(own.length))
	p.cite(r, &own, never, -never)
	for i := range ahead.scanned {
		r.Add(p.before[own.task][jobs[i].task])
		p.cite(r, &jobs[i], ahead.from, -never)
	}
	return found
}

// ExplainFailure is never needed: sequence fails only by a change that is refused.
func (*sequence) ExplainFailure(*trail.Reason) bool { return false }

// Push states that a task follows the work of some predecessors, from the start of the first.
func (p *sequence) Push(s *trail.Store, x trail.Var, r *core.Rule) bool {
	own := slices.IndexFunc(p.tasks, func(t Task) bool { return t.Start == x })
	if own < 0 {
		return false
	}
	jobs, work := p.tightestBefore(s, own)
	length := s.Min(p.tasks[own].Length)
	r.When(trail.Ge(p.tasks[own].Length, length))
	for _, j := range jobs {
		t := p.tasks[j.task]
		r.When(p.before[own][j.task])
		r.When(trail.Ge(t.Length, j.length))
		r.Options = append(r.Options, core.Option{Var: t.Start, Offset: work - p.lead(j.length) + p.lead(length)})
	}
	return len(jobs) > 0
}

// tightestBefore returns the predecessors of a task that can all be done the latest, and their work.
func (p *sequence) tightestBefore(s *trail.Store, own int) (tightest []job, work int64) {
	var jobs []job
	for i, t := range p.tasks {
		if length := s.Min(t.Length); s.True(p.before[own][i]) {
			jobs = append(jobs, job{earliest: s.Min(t.Start) - p.lead(length), length: length, task: int32(i)})
		}
	}
	slices.SortFunc(jobs, latestFirst)
	done, total := int64(never), int64(0)
	for i, j := range jobs {
		total += j.length
		if j.earliest+total >= done {
			tightest, work, done = jobs[:i+1], total, j.earliest+total
		}
	}
	return tightest, work
}

func latestFirst(x, y job) int { return cmp.Compare(y.earliest, x.earliest) }
