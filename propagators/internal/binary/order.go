package binary

import (
	"cmp"
	"slices"

	"github.com/psolve/psolve/internal/kernel/core"
)

// An Order is an order in which to revise arcs.
type Order uint8

// The orders, from "Why AC-3 is Almost Always Better than AC-4" (Wallace).
const (
	// FIFO starts with the arcs as written, and appends those that are requeued.
	FIFO Order = iota
	// DomJUp takes the arc with the smallest supporting domain first.
	DomJUp
	// Tree is FIFO from a first pass that goes from the leaves of a spanning tree to
	// its root and back. If the network is a tree, no arc is requeued.
	Tree
)

// An agenda is the arcs that wait for revision.
type agenda struct {
	fifo core.Worklist

	// For DomJUp: a first-in first-out list for each size of source. An arc whose
	// source shrinks is listed again, and its old entry is skipped.
	listedAt []int64 // by arc: its list, or 0
	lists    [][]int32
	smallest int
	// phased keeps arcs that were revised before behind those that never were.
	phased  bool
	revised []bool
}

func newAgenda(arcs int, order Order, phased bool) agenda {
	if order == DomJUp {
		return agenda{listedAt: make([]int64, arcs), phased: phased, revised: make([]bool, arcs), fifo: core.NewWorklist(arcs)}
	}
	return agenda{fifo: core.NewWorklist(arcs)}
}

// push lists an arc, and reports whether it was not listed already.
func (a *agenda) push(arc int32, sourceSize int64) bool {
	if a.listedAt == nil || a.phased && a.revised[arc] {
		return a.fifo.Push(arc)
	}
	before := a.listedAt[arc]
	if before != sourceSize {
		for len(a.lists) <= int(sourceSize) {
			a.lists = append(a.lists, nil)
		}
		a.listedAt[arc], a.lists[sourceSize] = sourceSize, append(a.lists[sourceSize], arc)
		a.smallest = min(a.smallest, int(sourceSize))
	}
	return before == 0
}

// update moves an arc forward, if it is listed by size.
func (a *agenda) update(arc int32, sourceSize int64) {
	if a.listedAt != nil && a.listedAt[arc] != 0 {
		a.push(arc, sourceSize)
	}
}

// pop returns noArc if the agenda is empty.
func (a *agenda) pop() int32 {
	for ; a.smallest < len(a.lists); a.smallest++ {
		for list := &a.lists[a.smallest]; len(*list) > 0; {
			arc := (*list)[0]
			if len(*list) == 1 {
				*list = (*list)[:0] // keeps what capacity is left
			} else {
				*list = (*list)[1:]
			}
			if a.listedAt[arc] == int64(a.smallest) {
				a.listedAt[arc], a.revised[arc] = 0, true
				return arc
			}
		}
	}
	if a.fifo.Empty() {
		return noArc
	}
	return a.fifo.Pop()
}

func (a *agenda) clear() {
	for a.pop() != noArc { //nolint:revive // Popping is the work.
	}
}

// firstPass returns every arc, in the order in which to list them at the root.
func (g *graph) firstPass(order Order) []int32 {
	arcs := make([]int32, len(g.arcs))
	for i := range arcs {
		arcs[i] = int32(i)
	}
	if order != Tree {
		return arcs
	}
	rank := g.breadthFirstRanks()
	key := func(index int32) int {
		a := &g.arcs[index]
		if rank[a.target] < rank[a.source] {
			return -rank[a.source] // towards the root, deepest first
		}
		return rank[a.target]
	}
	slices.SortStableFunc(arcs, func(a, b int32) int { return cmp.Compare(key(a), key(b)) })
	return arcs
}

// breadthFirstRanks numbers the nodes from 1, each after its parent in a spanning forest.
func (g *graph) breadthFirstRanks() []int {
	rank, reached := make([]int, len(g.nodes)), make([]int32, 0, len(g.nodes))
	reach := func(n int32) {
		if rank[n] == 0 {
			reached = append(reached, n)
			rank[n] = len(reached)
		}
	}
	for root, next := 0, 0; root < len(g.nodes); root++ {
		for reach(int32(root)); next < len(reached); next++ {
			for _, index := range g.nodes[reached[next]].supported {
				reach(g.arcs[index].target)
			}
		}
	}
	return rank
}

// sortBlocks puts the tightest constraint of each block first. Tightness is
// measured before propagation, on at most 64 values of each variable.
func (g *graph) sortBlocks(b *core.Builder) {
	c := g.newChecker()
	for index := 0; index < len(g.arcs); index += 2 {
		forward, reverse := &g.arcs[index], &g.arcs[index+1]
		if len(forward.tests) < 2 {
			continue
		}
		order, allowed := make([]int, len(forward.tests)), make([]int, len(forward.tests))
		for k := range order {
			b.PollNow()
			order[k], allowed[k] = k, c.sample(&arc{target: forward.target, source: forward.source, tests: forward.tests[k : k+1]})
		}
		slices.SortStableFunc(order, func(k, l int) int { return cmp.Compare(allowed[k], allowed[l]) })
		for _, a := range []*arc{forward, reverse} {
			written := slices.Clone(a.tests)
			for k, from := range order {
				a.tests[k] = written[from]
			}
		}
	}
}

// sample counts the pairs that an arc allows, on an even grid.
func (c *checker) sample(a *arc) (allowed int) {
	rows, columns := len(c.nodes[a.target].values), len(c.nodes[a.source].values)
	for i := 0; i < rows; i += (rows + 63) / 64 {
		for j := 0; j < columns; j += (columns + 63) / 64 {
			if c.allows(a, i, j) {
				allowed++
			}
		}
	}
	return allowed
}
