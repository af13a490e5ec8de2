package counting

import (
	"github.com/psolve/psolve/internal/kernel/words"
	"github.com/psolve/psolve/trail"
)

// components finds the strongly connected components of a graph on demand, by
// Tarjan's search with sets in place of numbers: O(1) set operations for each node.
type components struct {
	stride     int
	successors []uint64 // by node; the search adds those of its descendants
	groups     []uint64 // by node, the stack below it; for a root, in the end, its component
	roots      []int32  // by node

	visited, stack []uint64
}

func newComponents(n int) components {
	stride := trail.WordsFor(n)
	return components{stride, make([]uint64, n*stride), make([]uint64, n*stride), make([]int32, n), words.New(n), words.New(n)}
}

// reset removes every edge.
func (c *components) reset() {
	clear(c.successors)
	clear(c.visited)
}

// successorsOf returns the set to which the caller adds the edges out of u.
func (c *components) successorsOf(u int) []uint64 { return c.successors[u*c.stride:][:c.stride] }

func (c *components) group(u int) []uint64 { return c.groups[u*c.stride:][:c.stride] }

// componentOf returns the nodes that u reaches and is reached by.
func (c *components) componentOf(u int) []uint64 {
	if !words.Has(c.visited, u) {
		c.visit(u)
	}
	return c.group(int(c.roots[u]))
}

func (c *components) visit(u int) {
	successors, below := c.successorsOf(u), c.group(u)
	copy(below, c.stack)
	words.Add(c.visited, u)
	words.Add(c.stack, u)
	for v := words.FirstOutside(successors, c.visited); v != none; v = words.FirstOutside(successors, c.visited) {
		if c.visit(v); words.Has(c.stack, v) {
			words.AddAll(successors, c.successorsOf(v))
		}
	}
	if words.Meet(successors, below) {
		return
	}
	for w := range below {
		c.stack[w], below[w] = below[w], c.stack[w]&^below[w]
	}
	for v := range words.All(below) {
		c.roots[v] = int32(u)
	}
}
