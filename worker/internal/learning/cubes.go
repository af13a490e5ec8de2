package learning

import (
	"slices"
	"sync"

	"github.com/psolve/psolve/trail"
)

// cubes is the tree that the learners of a team split between them. Each assumes the atoms
// on the way to a leaf. Goroutines may share it.
type cubes struct {
	mu   sync.Mutex
	root cube
}

// A cube is a node of that tree.
type cube struct {
	atom     trail.Atom
	parent   *cube
	children []*cube // none, or two with opposite atoms
	workers  int     // at or below it
	closed   bool    // no solution is left in it or, with an objective, no better one
}

// A claim is a worker's leaf.
type claim struct {
	leaf    *cube
	atoms   []trail.Atom // from the root down
	crowded bool         // another worker has it too
}

// renew returns a claim on an open leaf: the same one if it can. ok is false if none is left.
func (t *cubes) renew(old claim) (_ claim, ok bool) {
	t.mu.Lock()
	defer t.mu.Unlock()
	at := old.leaf
	for c := old.leaf; c != nil; c = c.parent {
		c.workers--
		if c.closed {
			at = nil
		}
	}
	if at == nil {
		at = &t.root
	}
	if at.closed {
		return claim{}, false
	}
	for at.children != nil {
		at = at.neediestChild()
	}
	renewed := claim{leaf: at, crowded: at.workers > 0}
	for c := at; c != nil; c = c.parent {
		c.workers++
		if c.parent != nil {
			renewed.atoms = append(renewed.atoms, c.atom)
		}
	}
	slices.Reverse(renewed.atoms)
	return renewed, true
}

func (c *cube) neediestChild() *cube {
	first, second := c.children[0], c.children[1]
	if first.closed || !second.closed && second.workers < first.workers {
		return second
	}
	return first
}

// split divides a leaf by an atom, unless another worker has done so. No atom comes twice
// on a path, since close counts them.
func (t *cubes) split(leaf *cube, a trail.Atom) {
	t.mu.Lock()
	defer t.mu.Unlock()
	for c := leaf; c.parent != nil; c = c.parent {
		if c.atom == a || c.atom == a.Not() {
			return
		}
	}
	if leaf.children == nil {
		leaf.children = []*cube{{atom: a, parent: leaf}, {atom: a.Not(), parent: leaf}}
	}
}

// close closes every cube that has all the atoms of a core.
func (t *cubes) close(core []trail.Atom) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.root.close(core, len(core))
}

func (c *cube) close(core []trail.Atom, missing int) {
	if c.parent != nil && slices.Contains(core, c.atom) {
		missing--
	}
	if c.closed || missing == 0 {
		c.closed = true
		return
	}
	for _, child := range c.children {
		child.close(core, missing)
	}
	c.closed = c.children != nil && c.children[0].closed && c.children[1].closed
}
