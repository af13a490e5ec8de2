// The relation: index is the first position of the largest term, as in "The
// Argmax Constraint" by Gange and Stuckey.
//
// Domain consistent on the index and bounds consistent on the terms. Woken by any
// removal from the index and by bounds, O(n) a call, not idempotent.

package element

import (
	"slices"

	"github.com/psolve/psolve/internal/kernel/cite"
	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/internal/num"
	"github.com/psolve/psolve/trail"
)

type argMax struct {
	terms []trail.Var
	index trail.Var
}

// ArgMax requires index to be the first position of the largest of terms.
func ArgMax(b *core.Builder, terms []trail.Var, index trail.Var) {
	if len(terms) == 0 {
		b.Clause()
		return
	}
	if enumerable(b, index, len(terms)) {
		b.Enumerate(index)
	}
	b.Restrict(index, Index{Var: index}.Within(len(terms)))
	b.Post("argmax", core.Linear, &argMax{slices.Clone(terms), index}).Watch(trail.Shrink, index).Watch(trail.Bounds, terms...)
}

func (p *argMax) Propagate(s *trail.Store, _ []int32) core.Status {
	// The leader has the highest lower bound, and the favourite the highest upper
	// bound among the terms that can win. Each is the first such term.
	var leader, favourite int64
	floor, ceiling := int64(-num.Inf), int64(-num.Inf)
	for i, x := range p.terms {
		if s.Min(x) > floor {
			leader, floor = int64(i), s.Min(x)
		}
	}
	s.Note(leader)
	for i := range s.Values(p.index) {
		if most := s.Max(p.terms[i]); most < floor+num.Bit(leader < i) {
			if !s.Remove(p.index, i) {
				return core.Failed
			}
		} else if most > ceiling {
			favourite, ceiling = i, most
		}
	}
	winner, entailed := p.terms[favourite], s.Fixed(p.index) && s.Min(p.index) == favourite
	if s.Note(leader, favourite); entailed && !s.SetMin(winner, floor+num.Bit(leader < favourite)) {
		return core.Failed
	}
	s.Note()
	for i, x := range p.terms {
		earlier := num.Bit(int64(i) < favourite)
		if !s.SetMax(x, ceiling-earlier) {
			return core.Failed
		}
		entailed = entailed && (int64(i) == favourite || s.Max(x)+earlier <= s.Min(winner))
	}
	if entailed {
		return core.Entailed
	}
	return core.Progress
}

// Explain tells the three steps apart by their notes: the leader beats a term, the
// winner keeps up with the leader, or a term stays below all that can win.
func (p *argMax) Explain(r *trail.Reason, a trail.Atom) bool {
	switch notes := r.Notes(); len(notes) {
	case 1:
		leader, loser := notes[0], cite.ValueOf(p.index, a)
		return cite.Above(r, p.terms[leader], p.terms[loser], -num.Bit(leader < loser))
	case 2:
		leader, winner := notes[0], notes[1]
		return cite.Held(r, trail.Eq(p.index, winner), trail.Ge(p.terms[leader], a.Value-num.Bit(leader < winner)))
	}
	capped, losers := slices.Index(p.terms, a.Var.Neg()), cite.AbsentFrom(r, p.index)
	for i, x := range p.terms {
		below := trail.Le(x, num.Bit(capped < i)-a.Value)
		if !r.Root().True(below) && !losers.Value(int64(i)) && !cite.Held(r, below) {
			return false
		}
	}
	return losers.Close()
}

func (*argMax) ExplainFailure(*trail.Reason) bool { return false }
