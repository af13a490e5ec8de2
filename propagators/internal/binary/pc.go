package binary

import (
	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/internal/kernel/words"
	"github.com/psolve/psolve/trail"
)

// This file is strong path consistency, after PC-2 (Mackworth), on bit rows. Every
// two variables get a relation, and a pair of values stays in it only if each third
// variable has a value that goes with both. O(n²d²) space. The relations are not
// restored on backtracking, so it only filters.
//
// Its checks are those that fill the relations; tightening them makes none.

// PostPC posts constraints with strong path consistency.
func PostPC(b *core.Builder, constraints []Constraint, _ Options) error {
	sizes, bits, width := map[trail.Var]int64{}, int64(0), int64(0)
	for _, c := range constraints {
		sizes[c.X], sizes[c.Y] = b.Size(c.X), b.Size(c.Y)
	}
	for _, size := range sizes {
		size = min(size, 1<<20)
		bits, width = bits+size, width+int64(trail.WordsFor(int(size)))
	}
	if bits > 1<<20 || bits*width*64 > 8*maxPairs || len(sizes) > 1<<11 {
		return tooLarge("pc", "2c3", "a relation between every two variables")
	}
	g := newGraph(b, constraints, true)
	g.post(b, "pc", &paths{checker: checker{graph: g}})
	return nil
}

type paths struct {
	checker
	relations []*matrix     // from node x to node y at x*n + y; grows row by row at first
	filled    int           // the arcs whose tests are in the relations
	present   [][]uint64    // by node: the values that the relations still hold
	queue     core.Worklist // of relations that shrank, with x < y
	reach     []uint64

	// The work at hand, which an interruption leaves to the next call: the relation that
	// tightens others, the compositions with it that are left, and the row of the current
	// composition or block.
	pair, left, row int
}

func (p *paths) Fork() core.Propagator {
	n := len(p.nodes)
	return &paths{checker: p.newChecker(), queue: core.NewWorklist(n * n)}
}

func (p *paths) relation(x, y int) *matrix { return p.relations[x*len(p.nodes)+y] }

func (p *paths) Propagate(s *trail.Store, _ []int32) core.Status {
	for p.filled < len(p.arcs) {
		if p.setUp(s); s.Interrupted() {
			return core.Unfinished
		}
	}
	n := len(p.nodes)
	for x := range n {
		if !p.forgetRemoved(s, x) {
			return core.Unfinished
		}
	}
	for p.left > 0 || !p.queue.Empty() {
		if p.left == 0 {
			p.pair, p.left = int(p.queue.Pop()), 2*n
			x, y := p.pair/n, p.pair%n
			if !p.project(s, x, y) || !p.project(s, y, x) {
				return p.fail(int32(x), int32(y))
			}
		}
		x, y, z := p.pair/n, p.pair%n, (2*n-p.left)/2
		if p.left%2 == 1 {
			x, y = y, x
		}
		if z == x || z == y || p.compose(s, x, y, z) {
			p.left--
		}
		if s.Interrupted() {
			return core.Unfinished
		}
	}
	return core.Fixpoint
}

// setUp makes the relations from one node, which allow everything; once all exist,
// it applies one block to its relation.
func (p *paths) setUp(s *trail.Store) {
	if x := len(p.present); x < len(p.nodes) {
		for y := range p.nodes {
			m := newMatrix(len(p.nodes[x].values), len(p.nodes[y].values))
			m.complement()
			p.relations = append(p.relations, m)
		}
		all := newMatrix(1, len(p.nodes[x].values))
		all.complement()
		p.present = append(p.present, all.words)
		return
	}
	a := &p.arcs[p.filled]
	x, y := int(a.target), int(a.source)
	for i := range words.From(s.Words(p.nodes[x].x), p.row) {
		for j := range words.All(s.Words(p.nodes[y].x)) {
			if !p.allows(a, i, j) {
				p.forbid(x, i, y, j)
			}
		}
		if p.row = i + 1; s.Interrupted() {
			return
		}
	}
	p.queue.Push(int32(min(x, y)*len(p.nodes) + max(x, y)))
	p.filled, p.row = p.filled+2, 0
}

func (p *paths) forbid(x, i, y, j int) {
	p.relation(x, y).row(i)[j>>6] &^= 1 << (j & 63)
	p.relation(y, x).row(j)[i>>6] &^= 1 << (i & 63)
}

func (p *paths) requeue(x, y int) {
	if p.queue.Push(int32(min(x, y)*len(p.nodes) + max(x, y))) {
		p.work.Requeued++
	}
}

// forgetRemoved takes the values that node x has lost out of all its relations, and
// reports whether it got through them before an interruption.
func (p *paths) forgetRemoved(s *trail.Store, x int) bool {
	domain := s.Words(p.nodes[x].x)
	for i := range words.All(p.present[x]) {
		if words.Has(domain, i) {
			continue
		}
		p.present[x][i>>6] &^= 1 << (i & 63)
		for y := range p.nodes {
			if y == x {
				continue
			}
			for j := range words.All(p.relation(x, y).row(i)) {
				p.forbid(x, i, y, j)
				p.requeue(x, y)
			}
		}
		if s.Interrupted() {
			return false
		}
	}
	return true
}

// project removes the values of node x that go with no value of node y.
func (p *paths) project(s *trail.Store, x, y int) bool {
	n := &p.nodes[x]
	for i := range words.All(p.present[x]) {
		if words.Count(p.relation(x, y).row(i)) == 0 && !s.Remove(n.x, n.values[i]) {
			return false
		}
	}
	p.forgetRemoved(s, x) // or else the next call does
	return true
}

// compose keeps the pairs from x to z that some value of y joins, and reports
// whether it got through them before an interruption.
func (p *paths) compose(s *trail.Store, x, y, z int) bool {
	xy, yz, xz := p.relation(x, y), p.relation(y, z), p.relation(x, z)
	for i := range words.From(p.present[x], p.row) {
		unreached := append(p.reach[:0], xz.row(i)...)
		for j := range words.All(xy.row(i)) {
			var left uint64
			for w, word := range yz.row(j) {
				unreached[w] &^= word
				left |= unreached[w]
			}
			if left == 0 {
				break
			}
		}
		for k := range words.All(unreached) {
			p.forbid(x, i, z, k)
			p.requeue(x, z)
		}
		if p.reach, p.row = unreached, i+1; s.Interrupted() {
			return false
		}
	}
	p.row = 0
	return true
}
