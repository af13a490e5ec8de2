// The relation: forward[i] = j implies backward[j] = i and, if the lists have one
// length, the converse. Each pointer remembers the bits it had, and tells its
// partners about those it lost.
//
// Domain consistent on each of those implications. Woken by any removal, O(1) for
// each value removed, idempotent. A term too wide to enumerate acts only when fixed.

package graph

import (
	"math/bits"
	"slices"

	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/propagators/internal/alldiff"
	"github.com/psolve/psolve/trail"
)

type channel struct {
	ends    []end      // forward, then backward unless it is the same list
	started trail.Cell // the number of ends that start is done with
	work    core.Worklist
}

// An end is a term of a channel.
type end struct {
	pointer
	index    int32      // in its own list
	opposite int32      // where the other list starts among the ends
	seen     trail.Cell // the bits whose loss the partners have yet to hear of
	binds    bool       // the partner that it points to must point back
	bound    bool       // it must point back to a partner that points to it
}

// Channel requires backward[forward[i]] = i for every i. Forward must not be the
// longer list.
func Channel(b *core.Builder, forward, backward List) {
	m, n := len(forward.Vars), len(backward.Vars)
	if m == 0 {
		return
	}
	p := &channel{started: b.NewInt(0)}
	if slices.Equal(forward.Vars, backward.Vars) && slices.Equal(forward.Offsets, backward.Offsets) {
		p.addList(b, forward, n, end{binds: true, bound: true})
		postPairing(b, forward)
	} else {
		p.addList(b, forward, n, end{opposite: int32(m), binds: true, bound: m == n})
		p.addList(b, backward, m, end{binds: m == n, bound: true})
	}
	handle := b.Post("channel", core.Linear, p)
	for _, e := range p.ends {
		if e.bound && e.numBits > 0 {
			handle.Track(trail.Shrink, e.x)
		} else {
			handle.Track(trail.Fix, e.x)
		}
	}
	if slices.ContainsFunc(p.ends, func(e end) bool { return e.numBits == 0 }) {
		alldiff.Post(b, forward.Vars, forward.Offsets, alldiff.Bounds)
	}
}

// addList adds an end like e for each term of l, which points to n partners.
func (p *channel) addList(b *core.Builder, l List, n int, e end) {
	if e.binds {
		l.confine(b, n)
	}
	for i, ptr := range l.pointers(b, n) {
		if e.pointer, e.index = ptr, int32(i); e.bound {
			seen := make(set, trail.WordsFor(int(e.numBits)))
			b.Poll(int(e.numBits))
			for bit := range int(e.numBits) {
				if e.node(bit) != none {
					seen.add(bit)
				}
			}
			e.seen = b.NewCells(seen...)
		}
		p.ends = append(p.ends, e)
	}
}

func (p *channel) Fork() core.Propagator {
	return &channel{p.ends, p.started, core.NewWorklist(len(p.ends))}
}

func (p *channel) Propagate(s *trail.Store, changed []int32) core.Status {
	for _, i := range changed {
		p.work.Push(i)
	}
	for started := int(s.Int(p.started)); started < len(p.ends) || !p.work.Empty(); {
		var ok bool
		if started < len(p.ends) {
			ok = p.start(s, &p.ends[started])
			started++
			s.SetInt(p.started, int64(started))
		} else {
			e := &p.ends[p.work.Pop()]
			ok = p.reportLosses(s, e) && p.reportTarget(s, e)
		}
		if !ok {
			p.work.Clear()
			return core.Failed
		}
		if s.Interrupted() {
			return core.Unfinished
		}
	}
	return core.Fixpoint
}

// start removes the values of e whose partner has never had a bit to point back with.
func (p *channel) start(s *trail.Store, e *end) bool {
	for bit := 0; e.binds && bit < int(e.numBits); bit++ {
		j := e.node(bit)
		if j == none || p.ends[int(e.opposite)+j].has(s, int(e.index)) {
			continue
		}
		if e.blame(s, int32(j)); !e.remove(s, j) {
			return false
		}
	}
	return true
}

// reportLosses keeps the partners that e no longer points to from pointing to it.
func (p *channel) reportLosses(s *trail.Store, e *end) bool {
	if !e.bound || e.numBits == 0 {
		return true
	}
	for w, word := range s.Words(e.x) {
		cell := e.seen + trail.Cell(w)
		lost := s.Cell(cell) &^ word
		if lost != 0 {
			s.SetCell(cell, s.Cell(cell)^lost)
		}
		for ; lost != 0; lost &= lost - 1 {
			if !p.detach(s, e.opposite+int32(e.node(w*wordBits+bits.TrailingZeros64(lost))), e.index) {
				return false
			}
		}
	}
	return true
}

// detach removes a node from an end. The node knows, so that loss need not be reported.
func (p *channel) detach(s *trail.Store, at, node int32) bool {
	e := &p.ends[at]
	if !e.has(s, int(node)) {
		return true
	}
	if e.blame(s, node); !e.remove(s, int(node)) {
		return false
	}
	if e.dense && e.bound {
		bit := uint32(node - e.base)
		cell := e.seen + trail.Cell(bit/wordBits)
		s.SetCell(cell, s.Cell(cell)&^(1<<(bit%wordBits)))
	}
	if s.Fixed(e.x) {
		p.work.Push(at)
	}
	return true
}

// reportTarget makes the partner of a fixed end point back.
func (p *channel) reportTarget(s *trail.Store, e *end) bool {
	if !e.binds || !s.Fixed(e.x) {
		return true
	}
	at := e.opposite + int32(e.target(s))
	partner := &p.ends[at]
	if !s.Fixed(partner.x) {
		p.work.Push(at)
	}
	partner.blame(s, e.index)
	return partner.assign(s, int(e.index))
}

// blame notes that the next change to e mirrors one to the partner at a node.
func (e *end) blame(s *trail.Store, node int32) { s.Note(int64(e.opposite+node), int64(e.index)) }

// Explain cites the mirror image of a.
func (p *channel) Explain(r *trail.Reason, a trail.Atom) bool {
	notes := r.Notes()
	if partner := &p.ends[notes[0]]; a.Relation == trail.Equal {
		partner.cite(r)
	} else {
		partner.citeLack(r, int(notes[1]))
	}
	return true
}

// ExplainFailure is never needed: Propagate fails by a change that is refused.
func (*channel) ExplainFailure(*trail.Reason) bool { return false }
