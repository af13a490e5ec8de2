// The relation: the nodes of a circuit can all reach each other. One depth-first
// search checks that, from a node that must be visited, and removes the edges that
// the shape of its tree rules out. The rules are those of "Explaining Circuit
// Propagation" by Francis and Stuckey, applied to sets of nodes. Each rests on the
// absence of edges out of a subtree.
//
// No named consistency. Woken by any removal and run last, O(n) set operations a
// call, not idempotent.

package graph

import (
	"math/bits"

	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/trail"
)

// maxConnected is the number of nodes up to which connectivity is checked.
const maxConnected = core.MaxHoles

type connected struct {
	next  []pointer
	words int

	successors []uint64 // a set for each node
	exits      []uint64 // a set for each depth: the successors of the subtree there
	earlier    []uint64 // a set for each depth: the nodes visited before that subtree
	order      []int32  // the visited nodes; each subtree is a stretch
	root       int

	visited, required set
	// onward has the nodes by which the cycle may go on from the next subtree of the
	// root. No edge leads to a later subtree, so the cycle takes them last to first,
	// and must not skip one that has a required node.
	onward   set
	branch   set // one subtree of the root
	within   set // onward and branch together
	landmark int // a required node of the latest subtree that has one
}

func (p *connected) Fork() core.Propagator {
	n, words := len(p.next), trail.WordsFor(len(p.next))
	return &connected{
		next: p.next, words: words, order: make([]int32, 0, n),
		successors: make([]uint64, n*words), exits: make([]uint64, n*words), earlier: make([]uint64, n*words),
		visited: make(set, words), required: make(set, words), onward: make(set, words), branch: make(set, words),
		within: make(set, words),
	}
}

func (p *connected) row(sets []uint64, i int) set { return sets[i*p.words:][:p.words] }

func (p *connected) Propagate(s *trail.Store, _ []int32) core.Status {
	if p.load(s); p.root == none {
		return core.Fixpoint
	}
	clear(p.visited)
	clear(p.onward)
	p.visited.add(p.root)
	p.onward.add(p.root)
	p.order = p.order[:0]
	children := p.row(p.successors, p.root)
	for child := children.firstNotIn(p.visited); child != none; child = children.firstNotIn(p.visited) {
		first := len(p.order)
		if !p.visit(s, child, p.root, 0) || !p.finishBranch(s, p.order[first:]) {
			return core.Failed
		}
	}
	if len(p.order)+1 < len(p.next) {
		for i := range p.next {
			if !p.visited.has(i) && !p.leaveOut(s, unreachable, i) {
				return core.Failed
			}
		}
	}
	return core.Progress.If(p.keep(s, skipping, p.root, p.onward))
}

// load reads the graph, and picks for the root a required node that has a choice.
// If there is none, either no node is required or a cycle has closed.
func (p *connected) load(s *trail.Store) {
	clear(p.successors)
	clear(p.required)
	p.root = none
	for i := range p.next {
		successors := p.row(p.successors, i)
		if p.next[i].load(s, successors); !successors.has(i) {
			p.required.add(i)
			if p.root == none && !s.Fixed(p.next[i].x) {
				p.root = i
			}
		}
	}
}

// visit searches the subtree of a node, and leaves its successors in exits.
func (p *connected) visit(s *trail.Store, node, parent, depth int) bool {
	successors, exits, earlier := p.row(p.successors, node), p.row(p.exits, depth), p.row(p.earlier, depth)
	for w := range successors {
		exits[w], earlier[w] = successors[w], p.visited[w]
	}
	first := len(p.order)
	p.order = append(p.order, int32(node))
	p.visited.add(node)
	for child := successors.firstNotIn(p.visited); child != none; child = successors.firstNotIn(p.visited) {
		if !p.visit(s, child, node, depth+1) {
			return false
		}
		exits.addAll(p.row(p.exits, depth+1))
	}
	numExits := 0
	for w, word := range exits {
		numExits += bits.OnesCount64(word & earlier[w])
	}
	switch {
	case numExits == 0: // a dead end
		for _, i := range p.order[first:] {
			if !p.leaveOut(s, deadEnd, int(i)) {
				return false
			}
		}
	case numExits == 1 && exits.has(parent) && parent != p.root: // a loop that would miss the root
		for _, i := range p.order[first:] {
			if p.note(s, trapping, parent, int(i)); !p.next[parent].remove(s, int(i)) {
				return false
			}
		}
	}
	return true
}

// finishBranch filters the edges out of a subtree of the root.
func (p *connected) finishBranch(s *trail.Store, nodes []int32) bool {
	clear(p.branch)
	gate, numGates := none, 0
	for _, i := range nodes {
		if p.branch.add(int(i)); p.row(p.successors, int(i)).meets(p.onward) {
			gate, numGates = int(i), numGates+1
		}
	}
	copy(p.within, p.onward)
	p.within.addAll(p.branch)
	for _, i := range nodes {
		if !p.keep(s, skipping, int(i), p.within) {
			return false
		}
	}
	landmark := p.branch.firstIn(p.required)
	if landmark == none {
		copy(p.onward, p.within)
		return true
	}
	if p.landmark = landmark; numGates == 0 {
		p.note(s, deadEnd, landmark, none)
		return false
	}
	if numGates == 1 && !p.keep(s, trapping, gate, p.onward) {
		return false
	}
	copy(p.onward, p.branch)
	return true
}

func (p *connected) leaveOut(s *trail.Store, why cutRule, node int) bool {
	p.note(s, why, node, node)
	return p.next[node].assign(s, node)
}

// keep removes the successors of a node that are not allowed.
func (p *connected) keep(s *trail.Store, why cutRule, node int, allowed set) bool {
	for w, word := range p.row(p.successors, node) {
		for word &^= allowed[w]; word != 0; word &= word - 1 {
			to := w*wordBits + bits.TrailingZeros64(word)
			if p.note(s, why, node, to); !p.next[node].remove(s, to) {
				return false
			}
		}
	}
	return true
}
