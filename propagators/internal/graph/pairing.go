// The relation: a list that is its own inverse pairs its nodes, but for those that point to
// themselves. So it fails where an odd number of nodes can point only to others of their number.
//
// It prunes nothing. Woken by any removal, O(n²/64).

package graph

import (
	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/internal/kernel/words"
	"github.com/psolve/psolve/trail"
)

type pairing struct {
	pointers []pointer

	visited, reached, expanded set
}

// maxPaired limits the nodes, since a reason takes O(n²).
const maxPaired = 512

// postPairing leaves out terms too wide to enumerate, whose holes a reason would see and Propagate not.
func postPairing(b *core.Builder, l List) {
	if len(l.Vars) > maxPaired {
		return
	}
	enumerated := b.WantHoles(l.Vars...)
	if !enumerated {
		return
	}
	b.Post("pairing", core.Quadratic, &pairing{pointers: l.pointers(b, len(l.Vars))}).Watch(trail.Shrink, l.Vars...)
}

func (p *pairing) Fork() core.Propagator {
	n := len(p.pointers)
	return &pairing{p.pointers, words.New(n), words.New(n), words.New(n)}
}

func (p *pairing) Propagate(s *trail.Store, _ []int32) core.Status {
	clear(p.visited)
	for seed := range p.pointers {
		if p.visited.has(seed) || s.Fixed(p.pointers[seed].x) {
			continue
		}
		loops := p.reach(s, seed)
		if !loops && words.Count(p.reached)%2 == 1 {
			s.Note(int64(seed))
			return core.Failed
		}
		p.visited.addAll(p.reached)
	}
	return core.Fixpoint
}

// reach finds the nodes that a seed leads to, and reports whether one may point to itself.
func (p *pairing) reach(s *trail.Store, seed int) (loops bool) {
	clear(p.reached)
	clear(p.expanded)
	p.reached.add(seed)
	for node := seed; node != none; node = p.reached.firstNotIn(p.expanded) {
		p.expanded.add(node)
		p.pointers[node].load(s, p.reached)
		loops = loops || p.pointers[node].has(s, node)
	}
	return loops
}

// Explain is never needed.
func (*pairing) Explain(*trail.Reason, trail.Atom) bool { return false }

// ExplainFailure cites that no node of the odd set could point to itself, or out of it.
func (p *pairing) ExplainFailure(r *trail.Reason) bool {
	clear(p.reached)
	clear(p.expanded)
	p.reached.add(int(r.Notes()[0]))
	for node := int(r.Notes()[0]); node != none; node = p.reached.firstNotIn(p.expanded) {
		p.expanded.add(node)
		for target := range p.pointers {
			if !p.pointers[node].lacked(r, target) {
				p.reached.add(target)
			}
		}
	}
	for node := range words.All(p.reached) {
		for target := range p.pointers {
			if target == node || !p.reached.has(target) {
				p.pointers[node].citeLack(r, target)
			}
		}
	}
	return true
}
