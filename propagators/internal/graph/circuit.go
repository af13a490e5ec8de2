// The relation: the successors form one cycle, through every node that is not its
// own successor. Fixed successors are merged into paths, and a path must not close
// while a node that has to be visited lies outside it, as in "Solving Small TSPs
// with Constraints" by Caseau and Laburthe.
//
// No named consistency. Woken when a term is fixed or, if nodes may stay out, by
// any removal. O(1) for each such term, not idempotent.

package graph

import (
	"slices"

	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/internal/num"
	"github.com/psolve/psolve/propagators/internal/alldiff"
	"github.com/psolve/psolve/trail"
)

const circuitKind = "circuit"

type paths struct {
	next []pointer

	// One cell for each node, which at first is a path by itself.
	first    trail.Cell // of the path that ends here, or none
	last     trail.Cell // of the path that starts here, or none
	length   trail.Cell // of the path that starts here
	required trail.Cell // 1 if the cycle must visit it

	numRequired trail.Cell
	closable    trail.Cell // the start of the latest path that had every required node, or none

	onPath set // scratch space for explanations
}

// Circuit requires going from each node i to node next[i] to be one cycle through
// all of them. If partial, any nodes may stay out by being their own successor.
func Circuit(b *core.Builder, next List, partial bool) {
	n := len(next.Vars)
	if n == 0 {
		return
	}
	next.confine(b, n)
	nodes := make([]uint64, n)
	for i, x := range next.Vars {
		if nodes[i] = uint64(i); !partial {
			b.Clause(trail.Ne(x, num.Sub(int64(i), next.Offsets[i])))
		}
	}
	events, required := trail.Fix, num.Bit(!partial)
	if partial {
		events = trail.Shrink
	}
	p := &paths{
		next: next.pointers(b, n), first: b.NewCells(nodes...), last: b.NewCells(nodes...),
		length:      b.NewCells(slices.Repeat([]uint64{1}, n)...),
		required:    b.NewCells(slices.Repeat([]uint64{uint64(required)}, n)...),
		numRequired: b.NewInt(required * int64(n)), closable: b.NewInt(none),
	}
	b.Post(circuitKind, core.Constant, p).Track(events, next.Vars...)
	alldiff.Post(b, next.Vars, next.Offsets, alldiff.Auto)
	if n <= maxConnected {
		b.Post(circuitKind, core.Cubic, &connected{next: p.next}).Watch(trail.Shrink, next.Vars...)
	}
}

func get(s *trail.Store, cells trail.Cell, node int) int { return int(s.Int(cells + trail.Cell(node))) }

func put(s *trail.Store, cells trail.Cell, node, v int) { s.SetInt(cells+trail.Cell(node), int64(v)) }

func (p *paths) Fork() core.Propagator {
	fork := *p
	fork.onPath = make(set, trail.WordsFor(len(p.next)))
	return &fork
}

func (p *paths) Propagate(s *trail.Store, changed []int32) core.Status {
	for _, position := range changed {
		i := int(position)
		next := &p.next[i]
		if next.has(s, i) {
			if s.Fixed(next.x) && get(s, p.required, i) == 1 {
				notePath(s, skipsRequired, i, i)
				return core.Failed
			}
			continue
		}
		p.require(s, i)
		start := get(s, p.first, i)
		if start == none || !s.Fixed(next.x) {
			continue
		}
		if next.target(s) == start {
			notePath(s, closed, start, i)
			return core.Entailed.If(p.close(s, start))
		}
		if !p.link(s, start, i, next.target(s)) {
			return core.Failed
		}
	}
	start := int(s.Int(p.closable))
	return core.Progress.If(start == none || get(s, p.last, start) == none || p.complete(s, start) || p.keepOpen(s, start))
}

func (p *paths) require(s *trail.Store, node int) {
	if get(s, p.required, node) == 0 {
		put(s, p.required, node, 1)
		s.SetInt(p.numRequired, s.Int(p.numRequired)+1)
	}
}

// link joins the path from start to i with the one that starts at j.
func (p *paths) link(s *trail.Store, start, i, j int) bool {
	last := get(s, p.last, j)
	notePath(s, entered, i, j)
	if last == none || !p.next[j].remove(s, j) {
		return false
	}
	p.require(s, j)
	put(s, p.first, i, none)
	put(s, p.last, j, none)
	put(s, p.first, last, start)
	put(s, p.last, start, last)
	put(s, p.length, start, get(s, p.length, start)+get(s, p.length, j))
	if !p.complete(s, start) {
		return p.keepOpen(s, start)
	}
	s.SetInt(p.closable, int64(start))
	return true
}

// complete reports whether a path of several nodes has every required one.
func (p *paths) complete(s *trail.Store, start int) bool {
	return get(s, p.length, start) == int(s.Int(p.numRequired))
}

func (p *paths) keepOpen(s *trail.Store, start int) bool {
	last := get(s, p.last, start)
	notePath(s, premature, start, last)
	return p.next[last].remove(s, start)
}

// close makes a path the cycle, and leaves every other node out.
func (p *paths) close(s *trail.Store, start int) bool {
	if !p.complete(s, start) {
		return false
	}
	for i := range p.next {
		if get(s, p.required, i) == 0 && !p.next[i].assign(s, i) {
			return false
		}
	}
	return true
}
