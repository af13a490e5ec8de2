// The relation: the terms differ. The value of a fixed term is removed from the
// others, as one disequality for each pair would.
//
// Woken when a term is fixed, O(n) for each such term, not idempotent.

package alldiff

import (
	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/trail"
)

type values struct {
	terms []term
	// packed is set if every domain is a word of consecutive values. It has the
	// terms again, each with the value of its bit 0 for an offset.
	packed []term

	backlog core.Backlog
}

func postValues(b *core.Builder, terms []term) {
	p := &values{terms: terms, packed: pack(b, terms)}
	b.Post(kind, core.Linear, p).Track(trail.Fix, variables(terms)...)
}

func pack(b *core.Builder, terms []term) []term {
	packed := make([]term, len(terms))
	for i, t := range terms {
		if t.x.Negated() || uint64(b.Max(t.x)-b.Min(t.x)) >= wordBits {
			return nil
		}
		packed[i] = term{b.Min(t.x) + t.offset, t.x}
	}
	return packed
}

func (p *values) Fork() core.Propagator { return &values{terms: p.terms, packed: p.packed} }

func (p *values) Propagate(s *trail.Store, changed []int32) core.Status {
	return p.backlog.Each(s, changed, func(i int) bool { return !s.Fixed(p.terms[i].x) || p.exclude(s, i) })
}

// exclude removes the value of one term from the others. It visits the fixed ones
// too, since the term may have ignored the removal of their values.
//
// The subtractions are modulo 2^64, which keeps distinct values distinct.
func (p *values) exclude(s *trail.Store, fixed int) bool {
	v := s.Min(p.terms[fixed].x) + p.terms[fixed].offset
	s.Note(int64(fixed))
	if p.packed == nil {
		for i, t := range p.terms {
			if i != fixed && !s.Remove(t.x, v-t.offset) {
				return false
			}
		}
		return true
	}
	for i, t := range p.packed {
		if bit := uint64(1) << uint64(v-t.offset); s.Word(t.x)&bit != 0 && i != fixed && !s.KeepWord(t.x, ^bit) {
			return false
		}
	}
	return true
}

// Explain cites the term that took the value.
func (p *values) Explain(r *trail.Reason, _ trail.Atom) bool {
	x := p.terms[r.Notes()[0]].x
	r.Add(trail.Eq(x, r.Min(x)))
	return true
}

// ExplainFailure is never needed: exclude fails by removing a last value.
func (*values) ExplainFailure(*trail.Reason) bool { return false }
