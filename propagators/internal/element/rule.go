package element

import (
	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/internal/kernel/words"
	"github.com/psolve/psolve/trail"
)

// Push states that the result equals the chosen term, or lies within those that are left.
func (a *access) Push(s *trail.Store, x trail.Var, r *core.Rule) bool {
	if s.Fixed(a.index) {
		r.When(trail.Eq(a.index, s.Min(a.index)))
		chosen := a.terms[onlyBit(s, a.index)]
		return chosen != none && r.FollowEqual(x, a.result, chosen, 0)
	}
	if x.Abs() != a.result {
		return false
	}
	sign := x ^ a.result
	for _, bit := range a.tracked {
		if words.Has(s.Words(a.index), int(bit)) {
			r.Options = append(r.Options, core.Option{Var: a.terms[bit] ^ sign})
		} else {
			r.When(trail.Ne(a.index, s.ValueAt(a.index, int(bit))))
		}
	}
	return len(r.Options) > 0
}
