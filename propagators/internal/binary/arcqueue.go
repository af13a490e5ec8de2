package binary

import (
	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/trail"
)

// Options tune an algorithm on binary constraints.
type Options struct {
	// ByValue searches supports value by value even where there are bit rows, so
	// that every check is counted.
	ByValue bool
	// Order is that of the queue of arcs.
	Order Order
	// TightestFirst checks the constraints of a block in order of how few pairs they
	// allow, rather than as written.
	TightestFirst bool
}

// An arcQueue revises arcs until none has a source that shrank since its last
// revision. The algorithms that use it differ only in how they revise.
type arcQueue struct {
	checker
	Options
	reviser reviser
	first   []int32 // every arc, in the order of the first pass
	phased  bool    // the first pass ends before any arc is revised again

	agenda agenda
	keep   []uint64
	// An interrupted revision goes on with this value of this arc.
	pausedArc   int32
	pausedValue int
}

// A reviser is read-only; its scratch space is that of the queue.
type reviser interface {
	// revise removes the values of the target of an arc that have no support,
	// starting at the given one. It returns false if none would be left.
	revise(q *arcQueue, s *trail.Store, arc int32, from int) bool
}

const noArc = -1

func newArcQueue(g *graph, o Options, r reviser) *arcQueue {
	return &arcQueue{checker: checker{graph: g}, Options: o, reviser: r, first: g.firstPass(o.Order)}
}

func (q *arcQueue) post(b *core.Builder, kind string) { q.graph.post(b, kind, q) }

func (q *arcQueue) Fork() core.Propagator {
	fork := *q
	fork.checker, fork.agenda, fork.pausedArc = q.newChecker(), newAgenda(len(q.arcs), q.Order, q.phased), noArc
	return &fork
}

func (q *arcQueue) Propagate(s *trail.Store, changed []int32) core.Status {
	if len(changed) == len(q.nodes) {
		for _, index := range q.first {
			q.agenda.push(index, s.Size(q.nodes[q.arcs[index].source].x))
		}
	}
	for _, n := range changed {
		q.requeue(s, n, noArc)
	}
	for first := true; first || !s.Interrupted(); first = false {
		index, from := q.pausedArc, q.pausedValue
		if q.pausedArc = noArc; index == noArc {
			if index, from = q.agenda.pop(), 0; index == noArc {
				return core.Fixpoint
			}
		}
		a := &q.arcs[index]
		x := q.nodes[a.target].x
		size := s.Size(x)
		if s.Note(int64(index)); !q.reviser.revise(q, s, index, from) {
			q.agenda.clear()
			q.pausedArc = noArc
			return q.fail(a.target, a.source)
		}
		// What was removed supported nothing on the reverse arc. It may well have
		// on another constraint between the same two variables.
		if s.Size(x) != size {
			q.work.Requeued += q.requeue(s, a.target, index^1)
		}
	}
	return core.Unfinished
}

// requeue lists the arcs from a source that shrank, except one, and returns how
// many were not listed already.
func (q *arcQueue) requeue(s *trail.Store, source, except int32) (added int64) {
	n := &q.nodes[source]
	size := s.Size(n.x)
	for _, index := range n.supported {
		if index == except {
			q.agenda.update(index, size)
		} else if q.agenda.push(index, size) {
			added++
		}
	}
	return added
}

// shorts are 16-bit numbers in cells, one for each value of a target. The zero
// shorts remember nothing.
type shorts struct {
	first trail.Cell
	kept  bool
}

func newShorts(b *core.Builder, n int) shorts {
	return shorts{b.NewCells(make([]uint64, (n+3)/4)...), true}
}

func (p shorts) get(s *trail.Store, i int) int {
	if !p.kept {
		return 0
	}
	return int(uint16(s.Cell(p.first+trail.Cell(i>>2)) >> (i & 3 * 16)))
}

func (p shorts) set(s *trail.Store, i, to int) {
	if p.kept {
		cell, shift := p.first+trail.Cell(i>>2), i&3*16
		s.SetCell(cell, s.Cell(cell)&^(0xffff<<shift)|uint64(to)<<shift)
	}
}
