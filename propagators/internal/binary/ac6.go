package binary

import (
	"slices"

	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/internal/kernel/words"
	"github.com/psolve/psolve/trail"
)

// This file is AC-6 (Bessiere) and AC-7 (Bessiere, Freuder, Régin): O(ed²) time,
// O(ed) space. Their lists are not restored on backtracking, so they only filter.
//
// Each value has one support on each arc, and is listed under it. When a value
// goes, only those listed under it look for another, after the last one they tried.
// AC-7 adds that support is mutual: it takes a value that it already supports on
// the reverse arc without a check, and skips a value that has passed it over.

// PostAC6 posts constraints with AC-6.
func PostAC6(b *core.Builder, constraints []Constraint, _ Options) error {
	g := newGraph(b, constraints, false)
	g.post(b, "ac6", &valueQueue{checker: checker{graph: g}})
	return nil
}

// PostAC7 posts constraints with AC-7.
func PostAC7(b *core.Builder, constraints []Constraint, _ Options) error {
	g := newGraph(b, constraints, false)
	g.post(b, "ac7", &valueQueue{checker: checker{graph: g}, mutual: true})
	return nil
}

type valueQueue struct {
	checker
	mutual bool

	lists   []supportLists // by arc; grows during the first pass
	present [][]uint64     // by node: the values that are not yet in removed
	removed []nodeValue
	// The first pass has got to this value of this arc.
	arc   int32
	value int
}

type nodeValue struct{ node, value int32 }

// supportLists is the state of one arc. Lists link values plus one, and end in 0.
type supportLists struct {
	untried []int16 // by value of the target: the values of the source before this one are ruled out or taken
	head    []int16 // by value of the source: the first value that it supports
	next    []int16 // by value of the target: the next with the same support
}

func (p *valueQueue) Fork() core.Propagator {
	return &valueQueue{checker: p.newChecker(), mutual: p.mutual, present: make([][]uint64, len(p.nodes))}
}

func (p *valueQueue) Propagate(s *trail.Store, changed []int32) core.Status {
	for _, n := range changed {
		p.notice(s, n)
	}
	for int(p.arc) < len(p.arcs) || len(p.removed) > 0 {
		if failed := p.step(s); failed != noArc {
			return p.fail(p.arcs[failed].target, p.arcs[failed].source)
		}
		if s.Interrupted() {
			return core.Unfinished
		}
	}
	return core.Fixpoint
}

// notice queues the values that a node has lost.
func (p *valueQueue) notice(s *trail.Store, n int32) {
	domain := s.Words(p.nodes[n].x)
	for i := range words.All(p.present[n]) {
		if !words.Has(domain, i) {
			p.removed = append(p.removed, nodeValue{n, int32(i)})
		}
	}
	p.present[n] = slices.Clone(domain)
}

// step sets up one arc or, once all are, handles one removed value. It returns the
// arc that wipes out its target, or noArc. If it is interrupted, the next step does the rest.
func (p *valueQueue) step(s *trail.Store) (failed int32) {
	if int(p.arc) < len(p.arcs) {
		return p.setUp(s)
	}
	gone := p.removed[0]
	for _, index := range p.nodes[gone.node].supported {
		lists, target := &p.lists[index], s.Words(p.nodes[p.arcs[index].target].x)
		for lists.head[gone.value] != 0 {
			i := int(lists.head[gone.value]) - 1
			if lists.head[gone.value] = lists.next[i]; words.Has(target, i) && !p.support(s, index, i) {
				return index
			}
			if s.Interrupted() {
				return noArc
			}
		}
	}
	p.removed = p.removed[1:]
	return noArc
}

// setUp is a step of the first pass.
func (p *valueQueue) setUp(s *trail.Store) (failed int32) {
	target, source := &p.nodes[p.arcs[p.arc].target], &p.nodes[p.arcs[p.arc].source]
	if n := len(target.values); p.value == 0 {
		p.lists = append(p.lists, supportLists{make([]int16, n), make([]int16, len(source.values)), make([]int16, n)})
	}
	for i := range words.From(s.Words(target.x), p.value) {
		if !p.support(s, p.arc, i) {
			return p.arc
		}
		if p.value = i + 1; s.Interrupted() {
			return noArc
		}
	}
	p.arc, p.value = p.arc+1, 0
	return noArc
}

// support lists value i of the target of an arc under a new support, or removes it.
func (p *valueQueue) support(s *trail.Store, index int32, i int) bool {
	a, lists := &p.arcs[index], &p.lists[index]
	if j := p.seek(index, i, s.Words(p.nodes[a.source].x)); j >= 0 {
		lists.next[i], lists.head[j] = lists.head[j], int16(i+1)
		return true
	}
	p.present[a.target][i>>6] &^= 1 << (i & 63)
	p.removed = append(p.removed, nodeValue{a.target, int32(i)})
	p.work.Requeued++
	return s.Remove(p.nodes[a.target].x, p.nodes[a.target].values[i])
}

// seek returns a value in source that supports value i on an arc, or -1.
func (p *valueQueue) seek(index int32, i int, source []uint64) int {
	lists := &p.lists[index]
	var reverse *supportLists
	if p.mutual && int(index^1) < len(p.lists) {
		reverse = &p.lists[index^1]
		for ; reverse.head[i] != 0; reverse.head[i] = reverse.next[reverse.head[i]-1] {
			if j := int(reverse.head[i]) - 1; words.Has(source, j) {
				return j
			}
		}
	}
	for j := range words.From(source, int(lists.untried[i])) {
		// A value that tried i, and is not listed under it, found it no support.
		if passedOver := reverse != nil && int(reverse.untried[j]) > i; !passedOver && p.allows(&p.arcs[index], i, j) {
			lists.untried[i] = int16(j + 1)
			return j
		}
	}
	return -1
}
