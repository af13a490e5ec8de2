package counting

import (
	"slices"

	"github.com/psolve/psolve/internal/kernel/cite"
	"github.com/psolve/psolve/internal/kernel/words"
	"github.com/psolve/psolve/internal/num"
	"github.com/psolve/psolve/trail"
)

// This file explains the flow. It looks for one anew, with a term held to the value
// removed, and cites the cut at which that fails: values with too little room for the
// terms confined to them, or with more need than the terms that have them can meet.

func (p *flow) Explain(r *trail.Reason, a trail.Atom) bool {
	i, at := int(r.Notes()[0]), p.unlisted
	x := p.terms[i]
	if a.Relation == trail.Unequal {
		if k, listed := slices.BinarySearch(p.values, cite.ValueOf(x, a)); listed {
			at = k
		}
		return p.citeCut(r, i, at)
	}
	// A bound passes the unlisted values, and listed ones that were gone.
	absence := cite.AbsentFrom(r, a.Var)
	for _, v := range p.values {
		if a.Var != x {
			v = -v
		}
		if v < a.Value && !absence.Value(v) {
			return false
		}
	}
	return absence.Close() && p.citeCut(r, i, at)
}

func (p *flow) ExplainFailure(r *trail.Reason) bool { return p.citeCut(r, none, none) }

// citeCut says why no flow has the held term, if any, on the given node.
func (p *flow) citeCut(r *trail.Reason, held, at int) bool {
	n := len(p.terms)
	for k, q := range p.quotas {
		u := node{need: max(r.Min(q.AtLeast), 0), room: r.Max(q.AtMost), head: none}
		if p.nodes[k] = u; u.need > u.room {
			return cite.Held(r, trail.Le(q.AtMost, u.room)) && (u.room < 0 || cite.Held(r, trail.Ge(q.AtLeast, u.room+1)))
		}
	}
	p.nodes[p.unlisted], p.nodes[p.hub] = node{room: int64(n) + 1, head: none}, node{head: none}
	for step := range n {
		i := (held + 1 + step) % n // the held term comes last
		if domain := p.domain(int32(i)); i == held {
			clear(domain)
			words.Add(domain, at)
		} else if p.recall(r, i, domain) {
			words.Add(domain, p.unlisted)
		}
		if p.place(int32(i), p.hub); p.augment() == nil {
			p.citeCrowd(r, held)
			return true
		}
	}
	for k := range p.quotas {
		for p.nodes[k].load < p.nodes[k].need {
			if p.augment() == nil {
				p.citeShortage(r, held, k)
				return true
			}
		}
	}
	return false
}

// citeCrowd cites the room of the nodes that the last search saw, and their terms.
func (p *flow) citeCrowd(r *trail.Reason, held int) {
	for _, at := range p.queue {
		if int(at) != p.hub {
			r.AddMax(p.quotas[at].AtMost)
		}
		for i := p.nodes[at].head; i != none; i = p.next[i] {
			switch x := p.terms[i]; {
			case int(i) == held:
			case r.Fixed(x):
				r.Add(trail.Eq(x, r.Min(x)))
			default:
				p.citeWithin(r, int(i), p.seen, true)
			}
		}
	}
}

// citeShortage cites the need of the nodes that could pass a term on to the short
// one, and that the terms elsewhere had none of their values.
func (p *flow) citeShortage(r *trail.Reason, held, short int) {
	needy := p.seen
	clear(needy)
	words.Add(needy, short)
	for grown := true; grown; {
		grown = false
		for i, at := range p.places {
			if !words.Has(needy, int(at)) && words.Meet(p.domain(int32(i)), needy) {
				words.Add(needy, int(at))
				grown = true
			}
		}
	}
	for k := range words.All(needy) {
		r.Add(trail.Ge(p.quotas[k].AtLeast, p.nodes[k].load+num.Bit(k == short)))
	}
	others := needy
	for w := range others {
		others[w] = ^needy[w]
	}
	for i, at := range p.places {
		if i != held && words.Has(others, int(at)) {
			p.citeWithin(r, i, others, false)
		}
	}
}
