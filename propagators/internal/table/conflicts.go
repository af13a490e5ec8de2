// The relation: the variables match none of the tuples, which are distinct and
// have no stars. A value goes once it is in as many live tuples as the other
// variables have assignments, as in "Extending Compact-Table to Negative and
// Short Tables" by Verhaeghe, Lecoutre and Schaus.
//
// Domain consistent, woken by any removal, O(values × words) a call, idempotent.

package table

import (
	"math/bits"

	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/internal/num"
	"github.com/psolve/psolve/trail"
)

type conflicts struct{ compact }

func (p *conflicts) Fork() core.Propagator { return &conflicts{p.fork()} }

func (p *conflicts) Propagate(s *trail.Store, changed []int32) core.Status {
	if !p.catchUp(s, changed) {
		return core.Entailed
	}
	live := s.Cells(p.live, p.numWords)
	numLive, assignments := int64(0), int64(1)
	for _, place := range p.active {
		numLive += int64(bits.OnesCount64(live[place]))
	}
	for _, t := range p.terms {
		assignments = num.Mul(assignments, s.Size(t.x))
	}
	if assignments == numLive {
		return core.Failed
	}
	// Every count is taken against the domains as they are now: the removal of a
	// value without support costs no other value its support.
	skip, shrunk := soleChange(changed), false
	for i := range p.terms {
		t := &p.terms[i]
		if size := s.Size(t.x); i != skip && size > 1 && assignments <= size*min(numLive, t.most) {
			shrunk = p.filter(s, t, assignments/size) || shrunk
		}
	}
	for i := 0; shrunk && i < len(p.terms); i++ {
		if p.update(s, &p.terms[i]); len(p.active) == 0 {
			return core.Entailed
		}
	}
	return core.Fixpoint
}

// filter removes the values of t that are in limit live tuples, and reports
// whether there were any.
func (p *conflicts) filter(s *trail.Store, t *term, limit int64) (shrunk bool) {
	live := s.Cells(p.live, p.numWords)
	for w, word := range s.Words(t.x) {
		p.kept[w] = word
		for rest := word; rest != 0; rest &= rest - 1 {
			if t.count(w*wordBits+bits.TrailingZeros64(rest), live, p.active) == limit {
				p.kept[w] ^= rest & -rest
				shrunk = true
			}
		}
	}
	if shrunk {
		s.Keep(t.x, p.kept) // an assignment that is no conflict keeps a value
	}
	return shrunk
}
