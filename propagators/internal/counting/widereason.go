package counting

import (
	"cmp"
	"slices"

	"github.com/psolve/psolve/model"
	"github.com/psolve/psolve/trail"
)

// This file explains the wide NValues, by bounds: a chain of terms that must ascend, or
// terms that add no value.

// A span is the bounds that a term had.
type span struct {
	model.Range
	x trail.Var
}

func spanByMax(a, b span) int { return cmp.Or(byMax(a.Range, b.Range), cmp.Compare(a.x, b.x)) }

// Explain reads the note of a change to a term; without one, a is on the total.
func (p *wideNValues) Explain(r *trail.Reason, a trail.Atom) bool {
	switch {
	case len(r.Notes()) > 0:
		r.AddMax(p.total)
		return p.citeChain(r, r.Max(p.total)+1, a.Not())
	case a.Var == p.total:
		return p.citeChain(r, a.Value, noAssumption())
	default:
		return p.citeIdle(r, int64(len(p.terms))+a.Value)
	}
}

// citeChain cites n terms that ascend and are not excepted, under an assumed bound. Each
// bound is only as strong as it takes to part a term from its neighbour.
func (p *wideNValues) citeChain(r *trail.Reason, n int64, assumed trail.Atom) bool {
	chain := p.longestChain(r, assumed)
	if int64(len(chain)) < n {
		return false
	}
	chain = chain[:max(n, 0)]
	floor := int64(model.MinValue)
	for i, link := range chain {
		room := reaching(p.counted, link.Min)[0]
		if i+1 < len(chain) {
			room.Max = min(room.Max, max(link.Max, r.Root().Min(chain[i+1].x)-1))
		}
		for _, bound := range [...]trail.Atom{trail.Ge(link.x, max(floor, room.Min)), trail.Le(link.x, room.Max)} {
			if bound.Var != assumed.Var || bound.Value > assumed.Value {
				r.Add(bound)
			}
		}
		floor = room.Max + 1
	}
	return true
}

// longestChain returns as many disjoint spans without an excepted value as there can be,
// in ascending order.
func (p *wideNValues) longestChain(r *trail.Reason, assumed trail.Atom) []span {
	p.spans = p.spans[:0]
	for _, x := range p.terms {
		bounds := model.Range{Min: r.Min(x), Max: r.Max(x)}
		switch assumed.Var {
		case x:
			bounds.Min = max(bounds.Min, assumed.Value)
		case x.Neg():
			bounds.Max = min(bounds.Max, -assumed.Value)
		}
		if !overlaps(p.except, bounds) {
			p.spans = append(p.spans, span{bounds, x})
		}
	}
	slices.SortFunc(p.spans, spanByMax)
	chain := p.spans[:0]
	for _, next := range p.spans {
		if len(chain) == 0 || next.Min > chain[len(chain)-1].Max {
			chain = append(chain, next)
		}
	}
	return chain
}

// citeIdle cites n terms that add no value: they were excepted, or repeated another term.
func (p *wideNValues) citeIdle(r *trail.Reason, n int64) bool {
	p.spans = p.spans[:0]
	for _, x := range p.terms {
		switch v := r.Min(x); {
		case n > 0 && citeAvoidance(r, x, p.counted):
			n--
		case r.Fixed(x):
			p.spans = append(p.spans, span{model.Range{Min: v, Max: v}, x})
		}
	}
	slices.SortFunc(p.spans, spanByMax)
	for i := 1; i < len(p.spans) && n > 0; i++ {
		if one, other := p.spans[i-1], p.spans[i]; one.Range == other.Range {
			r.Add(trail.Eq(one.x, one.Min))
			r.Add(trail.Eq(other.x, one.Min))
			n--
		}
	}
	return n <= 0
}
