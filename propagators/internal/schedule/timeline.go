package schedule

import (
	"slices"

	"github.com/psolve/psolve/trail"
)

// A timeline is the tasks of a machine, for a filter that raises earliest starts. In its
// mirror image time runs backwards, so that the same filter lowers the latest ones.
type timeline struct {
	tasks    []Task // in the mirror image, with negated starts
	mirrored bool
}

func forwards(tasks []Task) timeline { return timeline{tasks: slices.Clone(tasks)} }

func backwards(tasks []Task) timeline {
	line := timeline{tasks: slices.Clone(tasks), mirrored: true}
	for i, t := range tasks {
		line.tasks[i].Start = t.Start.Neg()
	}
	return line
}

// lead returns how long before its Start variable a job of the given length begins.
func (p *timeline) lead(length int64) int64 {
	if p.mirrored {
		return length
	}
	return 0
}

// recall returns the job of a task as it was.
func (p *timeline) recall(r *trail.Reason, task int32) job {
	t := p.tasks[task]
	length := r.Min(t.Length)
	return job{earliest: r.Min(t.Start) - p.lead(length), latest: r.Max(t.Start) - p.lead(length), length: length, task: task}
}

// cite adds the length of j, and a window for its start.
func (p *timeline) cite(r *trail.Reason, j *job, earliest, latest int64) {
	failure(r).place(p.tasks[j.task], earliest+p.lead(j.length), latest+p.lead(j.length), j.length)
}
