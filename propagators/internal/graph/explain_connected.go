package graph

import (
	"github.com/psolve/psolve/internal/kernel/cite"
	"github.com/psolve/psolve/trail"
)

// A cutRule is a cause for leaving a node out, or for removing an edge.
type cutRule int64

const (
	unreachable cutRule = iota // the root does not reach the node
	deadEnd                    // the node does not reach the root
	trapping                   // with the edge, the cycle would not get back to the root
	skipping                   // the landmark can come neither before the edge nor after it
)

func (p *connected) note(s *trail.Store, why cutRule, from, to int) {
	s.Note(int64(why), int64(from), int64(to), int64(p.root), int64(p.landmark))
}

// Explain cites the one or two cuts on which the noted rule rests.
func (p *connected) Explain(r *trail.Reason, _ trail.Atom) bool {
	notes := r.Notes()
	from, to, root, landmark := int(notes[1]), int(notes[2]), int(notes[3]), int(notes[4])
	p.next[root].citeLack(r, root)
	switch why := cutRule(notes[0]); {
	case why == unreachable:
		return p.citeCut(r, root, from, none)
	case why == deadEnd:
		return p.citeCut(r, from, root, none)
	case why == trapping && from != to:
		return p.citeCut(r, to, root, from)
	case why == trapping:
		p.next[landmark].citeLack(r, landmark)
		return p.citeCut(r, landmark, root, from)
	default:
		p.next[landmark].citeLack(r, landmark)
		return (from == root || p.citeCut(r, landmark, from, root)) && (to == root || p.citeCut(r, to, landmark, root))
	}
}

// ExplainFailure cites a dead end with a required node.
func (p *connected) ExplainFailure(r *trail.Reason) bool {
	node := int(r.Notes()[1])
	p.next[node].citeLack(r, node)
	return p.Explain(r, trail.Atom{})
}

// citeCut cites that no path led from source to goal, except through barrier, which
// may be none: the nodes that source reached lacked their edges to the others.
func (p *connected) citeCut(r *trail.Reason, source, goal, barrier int) bool {
	if p.reach(r, source, barrier); p.visited.has(goal) {
		return false
	}
	p.citeTaken(r)
	root := r.Root()
	for _, i := range p.order {
		next := &p.next[i]
		gone := cite.AbsentFrom(r, next.x)
		for v := root.Min(next.x); v <= root.Max(next.x); v = root.Next(next.x, v) {
			if !p.visited.has(int(v + next.offset)) {
				gone.Known(v)
			}
		}
		gone.Bounds()
	}
	return true
}

// reach sets order to the nodes that source reached without barrier, and visited to
// those and barrier.
func (p *connected) reach(r *trail.Reason, source, barrier int) {
	if clear(p.visited); barrier != none {
		p.visited.add(barrier)
	}
	p.visited.add(source)
	p.order = append(p.order[:0], int32(source))
	for head := 0; head < len(p.order); head++ {
		next := &p.next[p.order[head]]
		for v, hi := r.Min(next.x), r.Max(next.x); v <= hi; v = r.Root().Next(next.x, v) {
			if node := int(v + next.offset); !p.visited.has(node) && r.Contains(next.x, v) {
				p.visited.add(node)
				p.order = append(p.order, int32(node))
			}
		}
	}
}

// citeTaken cites each fixed edge into a node that is a hole for several nodes of
// order, and marks that node as visited. One equality then stands for those holes.
func (p *connected) citeTaken(r *trail.Reason) {
	once, twice := p.branch, p.within
	clear(once)
	clear(twice)
	for _, i := range p.order {
		next := &p.next[i]
		for v, hi := r.Min(next.x), r.Max(next.x); v < hi; v = r.Root().Next(next.x, v) {
			if node := int(v + next.offset); once.has(node) {
				twice.add(node)
			} else if !p.visited.has(node) {
				once.add(node)
			}
		}
	}
	if twice.firstNotIn(p.visited) == none {
		return
	}
	for i := range p.next {
		next := &p.next[i]
		if node := int(r.Min(next.x) + next.offset); twice.has(node) && !p.visited.has(node) && r.Fixed(next.x) && !next.lacked(r, node) {
			p.visited.add(next.cite(r))
		}
	}
}
