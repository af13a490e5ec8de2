// The relation: each of some values occurs among the terms as often as its quota
// says. A value stays only if some feasible flow has it, as in "Generalized Arc
// Consistency for Global Cardinality Constraint" by Régin. The graph has a node for
// each value and none for the terms: u leads to v if a term placed on u has v.
//
// Domain consistent on the terms, given the bounds of the quotas, which it leaves
// alone. Woken by any removal from a term and by those bounds. O(n + values) set
// operations a call, and as many for each term to place anew. Idempotent.

package counting

import (
	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/internal/kernel/words"
	"github.com/psolve/psolve/trail"
)

// maxFlowWords caps the words in the sets of one flow.
const maxFlowWords = 1 << 15

func flowPays(terms, values int) bool {
	return terms > 1 && values > 1 && (terms+values)*trail.WordsFor(values) <= maxFlowWords
}

type flow struct {
	*palette
	quotas []Quota
	// Two nodes follow those of the values: one for all the unlisted values, and the
	// hub. That holds the terms yet to be placed, and then stands for the sink.
	unlisted, hub int
	span          int // the words in a set of nodes

	places []int32 // by term, its node in the last flow: a hint

	open    []int32  // the terms that are not fixed
	domains []uint64 // by term, a set of nodes
	next    []int32  // by term, another on the same node
	nodes   []node
	queue   []int32
	seen    []uint64
	components
}

// A node counts only the terms that are not fixed.
type node struct {
	need, room, load int64
	head             int32 // a term that is placed here
	via              int32 // in a search, the term that can move here
}

func postFlow(b *core.Builder, kind string, pal *palette, quotas []Quota) {
	m := len(pal.values)
	p := &flow{palette: pal, quotas: quotas, unlisted: m, hub: m + 1, span: trail.WordsFor(m + 2)}
	h := b.Post(kind, core.Quadratic, p).Watch(trail.Shrink, pal.terms...)
	for _, q := range quotas {
		q.subscribe(h.Watch)
	}
}

func (p *flow) Fork() core.Propagator {
	fork, n := *p, len(p.terms)
	fork.places, fork.next, fork.domains = make([]int32, n), make([]int32, n), make([]uint64, n*p.span)
	fork.nodes, fork.seen, fork.components = make([]node, p.hub+1), words.New(p.hub+1), newComponents(p.hub+1)
	return &fork
}

func (p *flow) domain(i int32) []uint64 { return p.domains[int(i)*p.span:][:p.span] }

func (p *flow) Propagate(s *trail.Store, _ []int32) core.Status {
	shortfall, ok := p.prepare(s)
	if !ok {
		return core.Failed
	}
	for p.nodes[p.hub].load > 0 || shortfall > 0 {
		end := p.augment()
		if end == nil {
			return core.Failed
		}
		if end.load <= end.need {
			shortfall--
		}
		if s.Interrupted() {
			return core.Unfinished
		}
	}
	return core.Fixpoint.If(p.filter(s))
}

// prepare reads the domains and puts each term back in its last place, if it can.
// It returns how many more terms the nodes need.
func (p *flow) prepare(s *trail.Store) (shortfall int64, ok bool) {
	n := int64(len(p.terms))
	for k, q := range p.quotas {
		p.nodes[k] = node{need: max(s.Min(q.AtLeast), 0), room: max(s.Max(q.AtMost), -1), head: none}
	}
	p.nodes[p.unlisted], p.nodes[p.hub] = node{room: n + 1, head: none}, node{head: none}
	p.open = p.open[:0]
	for i, x := range p.terms {
		if !s.Fixed(x) {
			p.open = append(p.open, int32(i))
		} else if k := p.number(s, i); k != none {
			p.nodes[k].need, p.nodes[k].room = max(p.nodes[k].need-1, 0), p.nodes[k].room-1
		}
	}
	for _, i := range p.open {
		domain := p.domain(i)
		domain[p.span-1] = 0
		if p.load(s, int(i), domain[:p.width]); p.hasUnlisted(s, int(i), domain) {
			words.Add(domain, p.unlisted)
		}
		at := int(p.places[i])
		if !words.Has(domain, at) || p.nodes[at].load >= p.nodes[at].room {
			at = p.hub
		}
		p.place(i, at)
	}
	for _, u := range p.nodes[:p.unlisted] {
		if u.need > min(u.room, n) {
			return 0, false
		}
		shortfall += max(u.need-u.load, 0)
	}
	return shortfall, true
}

func (p *flow) place(i int32, at int) {
	u := &p.nodes[at]
	p.places[i], p.next[i], u.head = int32(at), u.head, i
	u.load++
}

func (p *flow) lift(i int32) {
	u := &p.nodes[p.places[i]]
	link := &u.head
	for *link != i {
		link = &p.next[*link]
	}
	*link = p.next[i]
	u.load--
}

// augment moves terms along a shortest path, and returns the node that gains one, or
// nil. While a term is yet to be placed, the path leads from it to a node with
// room; after that, from a node with more than it needs to one with less.
func (p *flow) augment() *node {
	placing := p.nodes[p.hub].load > 0
	clear(p.seen)
	p.queue = p.queue[:0]
	if placing {
		p.enqueue(p.hub, none)
	} else {
		for at := range p.nodes {
			if p.nodes[at].load > p.nodes[at].need {
				p.enqueue(at, none)
			}
		}
	}
	for head := 0; head < len(p.queue); head++ {
		for i := p.nodes[p.queue[head]].head; i != none; i = p.next[i] {
			for at := words.FirstOutside(p.domain(i), p.seen); at != none; at = words.FirstOutside(p.domain(i), p.seen) {
				p.enqueue(at, i)
				if u := &p.nodes[at]; u.load < u.need || placing && u.load < u.room {
					p.shiftTo(at)
					return u
				}
			}
		}
	}
	return nil
}

func (p *flow) enqueue(at int, via int32) {
	words.Add(p.seen, at)
	p.nodes[at].via, p.queue = via, append(p.queue, int32(at))
}

// shiftTo moves each term on the path that the search found to a node.
func (p *flow) shiftTo(at int) {
	for i := p.nodes[at].via; i != none; i = p.nodes[at].via {
		from := int(p.places[i])
		p.lift(i)
		p.place(i, at)
		at = from
	}
}

// filter leaves each term the values in the component of its place.
func (p *flow) filter(s *trail.Store) bool {
	p.reset()
	for _, i := range p.open {
		words.AddAll(p.successorsOf(int(p.places[i])), p.domain(i))
	}
	for at, u := range p.nodes[:p.hub] {
		if u.load < u.room {
			words.Add(p.successorsOf(at), p.hub)
		}
		if u.load > u.need {
			words.Add(p.successorsOf(p.hub), at)
		}
	}
	for _, i := range p.open {
		s.Note(int64(i))
		domain, allowed := p.domain(i), p.componentOf(int(p.places[i]))
		if !words.Has(domain, p.unlisted) {
			if !p.keep(s, int(i), domain, allowed) {
				return false
			}
			continue
		}
		domain[p.unlisted/words.Bits] &^= 1 << (p.unlisted % words.Bits)
		if !p.keep(s, int(i), domain, allowed) || !words.Has(allowed, p.unlisted) && !p.keepWithin(s, p.terms[i], domain) {
			return false
		}
	}
	return true
}
