// The relation: the terms differ. Bounds are moved out of Hall intervals, after
// "A Fast and Simple Algorithm for Bounds Consistency of the AllDifferent
// Constraint" by López-Ortiz, Quimper, Tromp and van Beek.
//
// Bounds consistent, woken by bounds, O(n log n) a call, idempotent unless a
// bound lands in a hole.

package alldiff

import (
	"cmp"
	"slices"

	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/trail"
)

// movesPerTerm is the average work at which insertion sort gives up.
const movesPerTerm = 16

// bounds cuts the values into buckets at the bounds of the terms. It only raises
// lower bounds, once for the terms and once for their negations.
type bounds struct {
	terms []term

	// The order is a hint: it is nearly right at the next call.
	byMin, byMax []endpoint

	cuts    []int64 // bucket k holds the values from cuts[k] to before cuts[k+1]
	spans   []span  // by term
	sweep   []span  // the spans by ascending end
	buckets []bucket
	vacant  skipList // skips the full buckets
	outside skipList // skips the buckets in Hall intervals

	extents []extent // for explanations
}

// An endpoint is the first value of a term, or the first beyond it.
type endpoint struct {
	value int64
	term  int32
}

// A span says that a term covers the buckets from first to before end.
type span struct{ first, end, term int32 }

type bucket struct {
	room     int32 // the values not yet taken, capped above the number of terms
	runStart int32 // the first of the full buckets just before this one
}

// A skipList is a union-find structure in which each index points onwards, or at
// itself if it is not skipped.
type skipList []int32

// next returns the first index from k on that is not skipped.
func (l skipList) next(k int32) int32 {
	for l[k] != k {
		l[k] = l[l[k]]
		k = l[k]
	}
	return k
}

func postBounds(b *core.Builder, terms []term) {
	b.Post(kind, core.LogLinear, &bounds{terms: terms}).Watch(trail.Bounds, variables(terms)...)
}

func (p *bounds) Fork() core.Propagator {
	n := len(p.terms)
	order := make([]endpoint, n)
	for i := range order {
		order[i].term = int32(i)
	}
	return &bounds{
		terms: p.terms, byMin: order, byMax: slices.Clone(order),
		cuts: make([]int64, 0, 2*n), spans: make([]span, n), sweep: make([]span, n),
		buckets: make([]bucket, 2*n), vacant: make(skipList, 2*n), outside: make(skipList, 2*n),
	}
}

func (p *bounds) Propagate(s *trail.Store, _ []int32) core.Status {
	p.cut(s)
	for k, e := range p.byMax {
		p.sweep[k] = p.spans[e.term]
	}
	lower := p.raise(s, false)
	if lower == core.Failed {
		return core.Failed
	}
	p.mirror()
	if upper := p.raise(s, true); upper != core.Fixpoint {
		return upper
	}
	return lower
}

// cut sets cuts and spans from the bounds of the terms.
func (p *bounds) cut(s *trail.Store) {
	byMin, byMax := p.byMin, p.byMax
	for k := range byMin {
		low, high := p.terms[byMin[k].term], p.terms[byMax[k].term]
		byMin[k].value, byMax[k].value = s.Min(low.x)+low.offset, s.Max(high.x)+high.offset+1
	}
	resort(byMin)
	resort(byMax)
	cuts := append(p.cuts[:0], byMin[0].value)
	cutAt := func(v int64) int32 {
		if v != cuts[len(cuts)-1] {
			cuts = append(cuts, v)
		}
		return int32(len(cuts) - 1)
	}
	for _, e := range byMax {
		for ; len(byMin) > 0 && byMin[0].value < e.value; byMin = byMin[1:] {
			p.spans[byMin[0].term].first = cutAt(byMin[0].value)
		}
		p.spans[e.term].end, p.spans[e.term].term = cutAt(e.value), e.term
	}
	p.cuts = cuts
}

// resort sorts endpoints that are probably almost in order.
func resort(endpoints []endpoint) {
	budget := movesPerTerm * len(endpoints)
	for i := 1; i < len(endpoints); i++ {
		e, k := endpoints[i], i
		for ; k > 0 && endpoints[k-1].value > e.value; k-- {
			endpoints[k] = endpoints[k-1]
		}
		endpoints[k] = e
		if budget -= i - k; budget < 0 {
			slices.SortFunc(endpoints, func(a, b endpoint) int { return cmp.Compare(a.value, b.value) })
			return
		}
	}
}

// mirror turns cuts and sweep into those of the negated terms.
func (p *bounds) mirror() {
	slices.Reverse(p.cuts)
	for k, v := range p.cuts {
		p.cuts[k] = 1 - v
	}
	last := int32(len(p.cuts) - 1)
	for k, e := range p.byMin {
		sp := p.spans[e.term]
		p.sweep[len(p.sweep)-1-k] = span{last - sp.end, last - sp.first, e.term}
	}
}

// raise gives each term of the sweep the first value it can still get. A run of
// full buckets up to the end of a term is then a Hall interval, in which no later
// term can start.
func (p *bounds) raise(s *trail.Store, negated bool) core.Status {
	cuts, buckets, vacant, outside := p.cuts, p.buckets, p.vacant, p.outside
	for k := range int32(len(cuts)) {
		width := uint64(cuts[min(int(k)+1, len(cuts)-1)] - cuts[k])
		buckets[k] = bucket{int32(min(width, uint64(len(p.terms)+1))), k}
		vacant[k], outside[k] = k, k
	}
	status := core.Fixpoint
	for _, sp := range p.sweep {
		k := vacant.next(sp.first)
		if k >= sp.end {
			p.note(s, none, sp.end, negated)
			return core.Failed
		}
		if buckets[k].room--; buckets[k].room == 0 {
			vacant[k] = vacant.next(k + 1)
			buckets[vacant[k]].runStart = buckets[k].runStart
		}
		if first := outside.next(sp.first); first != sp.first {
			t := p.terms[sp.term].negatedIf(negated)
			p.note(s, sp.term, first, negated)
			if !s.SetMin(t.x, cuts[first]-t.offset) {
				return core.Failed
			}
			if s.Min(t.x)+t.offset != cuts[first] {
				status = core.Progress
			}
		}
		for k = outside.next(buckets[sp.end].runStart); k < sp.end; k = outside.next(k + 1) {
			outside[k] = sp.end
		}
	}
	return status
}
