package cdcl

import (
	"github.com/psolve/psolve/internal/kernel/learn"
	"github.com/psolve/psolve/internal/num"
	"github.com/psolve/psolve/trail"
)

// dispatch returns the decision that the open task which can end first starts as early as it
// can. Of equals, it takes the most urgent. For an optional task, that makes it present.
func dispatch(s *trail.Store, tasks []learn.Task) (a trail.Atom, ok bool) {
	soonest, due := int64(num.Inf), int64(num.Inf)
	for _, t := range tasks {
		if s.Fixed(t.Start) {
			continue
		}
		end := s.Min(t.Start) + s.Min(t.Length)
		deadline := s.Max(t.Start) + s.Min(t.Length)
		if end < soonest || end == soonest && deadline < due {
			soonest, due = end, deadline
			a, ok = trail.Le(t.Start, s.Min(t.Start)), true
		}
	}
	return a, ok
}
