// Package schedule propagates tasks that share a resource, and boxes that must
// not overlap.
//
// The filters reason on the shortest form of each task, which the real one covers.
// Their times must pass [Fits], and no length may be negative: the entry points
// require that.
package schedule

import (
	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/internal/num"
	"github.com/psolve/psolve/trail"
)

// A Task runs from its start until just before its start plus its length.
type Task struct{ Start, Length trail.Var }

const (
	// maxMagnitude bounds times, loads and energies. It leaves room to add a few.
	maxMagnitude = 1 << 60
	// never is before every time, even after all the lengths are added to it.
	never = -4 * maxMagnitude
)

// Fits reports whether the times of tasks can be propagated in 64 bits.
func Fits(b *core.Builder, tasks []Task) bool {
	var reach, work int64
	for _, t := range tasks {
		reach, work = max(reach, b.Max(t.Start), -b.Min(t.Start)), num.Add(work, max(b.Max(t.Length), 0))
	}
	return num.Add(reach, work) <= maxMagnitude
}

// Horizon returns the length of the period in which tasks, which fit, can run.
func Horizon(b *core.Builder, tasks []Task) int64 {
	from, to := int64(maxMagnitude), int64(-maxMagnitude)
	for _, t := range tasks {
		from, to = min(from, b.Min(t.Start)), max(to, b.Max(t.Start)+max(b.Max(t.Length), 0))
	}
	return max(to-from, 0)
}

func requireLengths(b *core.Builder, tasks ...Task) {
	for _, t := range tasks {
		b.Clause(trail.Ge(t.Length, 0))
	}
}

func (t Task) earliestEnd(s *trail.Store) int64 { return s.Min(t.Start) + s.Min(t.Length) }

func (t Task) latestEnd(s *trail.Store) int64 { return s.Max(t.Start) + s.Max(t.Length) }

func (t Task) fixed(s *trail.Store) bool { return s.Fixed(t.Start) && s.Fixed(t.Length) }
