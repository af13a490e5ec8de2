package schedule

import (
	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/trail"
)

// disjunctive keeps tasks from overlapping, by overload checking, detectable
// precedences and edge finding (Vilím, "Global Constraints in Scheduling"). One
// instance raises the earliest starts; its mirror image, for which time runs
// backwards, lowers the latest ones. It wakes on the bounds of the starts and the
// shortest lengths, costs O(n log n), and is not idempotent.
//
// The tasks fall into clusters whose windows do not meet, and each cluster is
// filtered alone, so tasks that are settled cost next to nothing.
type disjunctive struct {
	timeline
	ignoreZero bool

	byStart ranking
	jobs    []job
	filter  clusterFilter
}

// A job is the shortest form of a task, as it was when the call began.
type job struct {
	earliest, latest int64 // starts
	length           int64
	bound            int64 // the earliest start found so far
	edge             int64 // the deadline behind bound, if edge finding set it, or never
	task             int32
}

func (j *job) earliestEnd() int64 { return j.earliest + j.length }

func (j *job) latestEnd() int64 { return j.latest + j.length }

// follow puts j after the jobs due by a deadline, which are not done before a time.
func (j *job) follow(deadline, done int64) {
	if done > j.bound {
		j.bound, j.edge = done, deadline
	}
}

// Disjunctive requires one of every two tasks to end by the start of the other. If
// ignoreZero, tasks of length 0 are exempt.
func Disjunctive(b *core.Builder, tasks []Task, ignoreZero bool) {
	requireLengths(b, tasks...)
	for _, line := range []timeline{forwards(tasks), backwards(tasks)} {
		h := b.Post("disjunctive", core.LogLinear, &disjunctive{timeline: line, ignoreZero: ignoreZero})
		for _, t := range tasks {
			h.Watch(trail.Bounds, t.Start).Watch(trail.Lower, t.Length)
		}
	}
}

func (p *disjunctive) Fork() core.Propagator {
	fork, n := *p, len(p.tasks)
	fork.byStart, fork.jobs, fork.filter = newRanking(n), make([]job, n), newClusterFilter(n)
	return &fork
}

func (p *disjunctive) Propagate(s *trail.Store, _ []int32) core.Status {
	jobs, lengthsFixed := p.load(s)
	status := core.Fixpoint
	if lengthsFixed {
		status = core.Entailed
	}
	for len(jobs) > 0 {
		cluster := firstCluster(jobs)
		if jobs = jobs[len(cluster):]; len(cluster) == 1 {
			continue
		}
		if status = core.Progress; !p.filter.run(cluster) {
			s.Note(p.filter.missed)
			return core.Failed
		}
		for i := range cluster {
			j := &cluster[i]
			if j.bound == j.earliest {
				continue
			}
			if s.Note(j.edge, int64(j.task)); !s.SetMin(p.tasks[j.task].Start, j.bound+p.lead(j.length)) {
				return core.Failed
			}
		}
	}
	return status
}

// load returns the jobs by earliest start.
func (p *disjunctive) load(s *trail.Store) (jobs []job, lengthsFixed bool) {
	lengthsFixed = true
	for i, t := range p.tasks {
		lengthsFixed = lengthsFixed && s.Fixed(t.Length)
		if length := s.Min(t.Length); length > 0 || !p.ignoreZero {
			p.byStart.enter(int32(i), s.Min(t.Start)-p.lead(length))
		}
	}
	ranks := p.byStart.sort()
	jobs = p.jobs[:len(ranks)]
	for i, r := range ranks {
		t, j := p.tasks[r.task], &jobs[i]
		j.length, j.edge = s.Min(t.Length), never
		j.earliest, j.latest, j.bound, j.task = r.time, s.Max(t.Start)-p.lead(j.length), r.time, r.task
	}
	return jobs, lengthsFixed
}

// firstCluster returns the fewest leading jobs that end before any other can start.
func firstCluster(jobs []job) []job {
	n, end := 1, jobs[0].latestEnd()
	for ; n < len(jobs) && jobs[n].earliest < end; n++ {
		end = max(end, jobs[n].latestEnd())
	}
	return jobs[:n]
}
