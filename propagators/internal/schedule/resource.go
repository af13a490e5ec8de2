package schedule

import (
	"cmp"
	"slices"

	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/internal/num"
	"github.com/psolve/psolve/trail"
)

// A Demand is a task that takes some of a resource while it runs.
type Demand struct {
	Task
	Height trail.Var
}

// A Resource bounds, at every time, the sum of the heights of the running tasks.
// No height is negative, nor is the capacity.
type Resource struct {
	Demands  []Demand
	Capacity trail.Var
}

func tasksOf(demands []Demand) []Task {
	tasks := make([]Task, len(demands))
	for i, d := range demands {
		tasks[i] = d.Task
	}
	return tasks
}

// Fits reports whether r can be propagated in 64 bits.
func (r Resource) Fits(b *core.Builder) bool {
	return Fits(b, tasksOf(r.Demands)) && r.totalHeight(b) <= maxMagnitude
}

func (r Resource) totalHeight(b *core.Builder) (total int64) {
	for _, d := range r.Demands {
		total = num.Add(total, max(b.Max(d.Height), 0))
	}
	return total
}

// effective returns the demands that can take some of the resource.
func (r Resource) effective(b *core.Builder) []Demand {
	return slices.DeleteFunc(slices.Clone(r.Demands), func(d Demand) bool { return b.Max(d.Length) <= 0 || b.Max(d.Height) <= 0 })
}

// Exclusive returns a largest set of tasks of which no two can run at once.
func (r Resource) Exclusive(b *core.Builder) []Task {
	demands := r.effective(b)
	height := func(d Demand) int64 { return max(b.Min(d.Height), 0) }
	slices.SortStableFunc(demands, func(x, y Demand) int { return cmp.Compare(height(y), height(x)) })
	n := min(len(demands), 1)
	for n < len(demands) && height(demands[n-1])+height(demands[n]) > b.Max(r.Capacity) {
		n++
	}
	return tasksOf(demands[:n])
}

// Cumulative posts r, which must fit.
func Cumulative(b *core.Builder, r Resource) {
	b.Clause(trail.Ge(r.Capacity, 0))
	for _, d := range r.Demands {
		requireLengths(b, d.Task)
		b.Clause(trail.Ge(d.Height, 0))
	}
	if r.Demands = r.effective(b); len(r.Demands) == 0 || r.totalHeight(b) <= b.Min(r.Capacity) {
		return
	}
	postTimetable(b, r)
	postEnergy(b, r)
}
