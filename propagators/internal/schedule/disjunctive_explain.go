package schedule

import (
	"cmp"
	"slices"

	"github.com/psolve/psolve/trail"
)

// Explain argues in two steps that the noted job starts no earlier than a says.
// First, it ends after some time: by itself, which makes the precedences detectable,
// or else together with jobs due by the noted deadline, which is edge finding.
// Second, it follows the jobs that start by that time, and some of them cannot all
// be done any sooner. Each step cites the fewest jobs that start last, in the widest
// window that will do.
func (p *disjunctive) Explain(r *trail.Reason, a trail.Atom) bool {
	deadline, own := r.Notes()[0], p.recall(r, int32(r.Notes()[1]))
	others, bound := p.recallOthers(r, own.task, max(deadline, own.earliestEnd()-1)), a.Value-p.lead(own.length)

	crowd := interval{from: own.earliest, work: own.length}
	ahead, found := predecessors(others, crowd.last(), bound)
	if !found {
		if crowd, found = overfull(others, crowd, deadline); !found {
			return false
		}
		if ahead, found = predecessors(others, crowd.last(), bound); !found {
			return false
		}
	}
	p.cite(r, &own, crowd.from, -never)
	for i := range max(crowd.scanned, ahead.scanned) {
		j, earliest, latest := &others[i], int64(never), int64(-never)
		if i < ahead.scanned && j.latest <= crowd.last() {
			earliest, latest = ahead.from, crowd.last()
		}
		if i < crowd.scanned && j.latestEnd() <= deadline {
			earliest, latest = max(earliest, crowd.from), crowd.last()-j.length
		}
		if earliest != never {
			p.cite(r, j, earliest, latest)
		}
	}
	return true
}

// ExplainFailure cites jobs that cannot all meet the noted deadline, in a window
// that is too short for them by one.
func (p *disjunctive) ExplainFailure(r *trail.Reason) bool {
	deadline := r.Notes()[0]
	jobs := p.recallOthers(r, noTask, deadline)
	crowd, found := overfull(jobs, interval{from: deadline}, deadline)
	for i := range crowd.scanned {
		if j := &jobs[i]; j.latestEnd() <= deadline {
			p.cite(r, j, crowd.from, crowd.last()-j.length)
		}
	}
	return found
}

// An interval is work that cannot start before some time. It is drawn from the head
// of a list of jobs that is sorted by falling earliest start.
type interval struct {
	from, work int64
	scanned    int // the length of that head
}

// last returns the latest time by which the work cannot be done.
func (v interval) last() int64 { return v.from + v.work - 1 }

// overfull adds jobs that are due by a deadline to v, until it cannot be done by then.
func overfull(jobs []job, v interval, deadline int64) (_ interval, found bool) {
	for i := range jobs {
		if j := &jobs[i]; j.latestEnd() <= deadline {
			if v = (interval{min(v.from, j.earliest), v.work + j.length, i + 1}); v.last() >= deadline {
				return v, true
			}
		}
	}
	return v, false
}

// predecessors gathers jobs that start by a time, until they cannot be done before bound.
func predecessors(jobs []job, time, bound int64) (_ interval, found bool) {
	var work int64
	for i := range jobs {
		if j := &jobs[i]; j.latest <= time {
			if work += j.length; j.earliest+work >= bound {
				return interval{bound - work, work, i + 1}, true
			}
		}
	}
	return interval{}, false
}

// recallOthers returns the other jobs that had to start by a time, by falling earliest start.
func (p *disjunctive) recallOthers(r *trail.Reason, task int32, time int64) []job {
	jobs := p.jobs[:0]
	for i := range int32(len(p.tasks)) {
		if j := p.recall(r, i); i != task && j.latest <= time && (j.length > 0 || !p.ignoreZero) {
			jobs = append(jobs, j)
		}
	}
	slices.SortFunc(jobs, func(x, y job) int {
		return cmp.Or(cmp.Compare(y.earliest, x.earliest), cmp.Compare(y.length, x.length))
	})
	return jobs
}
