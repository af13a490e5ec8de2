package automorphism

import (
	"cmp"
	"slices"
)

// A cell is named by the position at which it starts.
type cell = int32

// A partition orders the vertices into cells. What it does depends on positions alone, so
// a symmetry takes it to the partition that the images of the same steps give.
type partition struct {
	adj   *adjacency
	meter *meter

	order []Vertex
	place []int32 // by vertex: its position
	cells []cell  // by vertex
	ends  []int32 // by cell
	cuts  []cell  // in the order of their making

	queue   []cell // those that have yet to tell their neighbours apart
	queued  []bool
	weights []uint64 // by vertex: of its arms to the cell in hand
	touched []Vertex
}

// newPartition returns the coarsest one in which neighbours tell no two vertices of a cell apart.
func newPartition(colours []Colour, adj *adjacency, m *meter) *partition {
	n := len(colours)
	p := &partition{
		adj: adj, meter: m, order: make([]Vertex, n), place: make([]int32, n), cells: make([]cell, n), ends: make([]int32, n),
		queued: make([]bool, n), weights: make([]uint64, n),
	}
	for v := range Vertex(n) {
		p.order[v] = v
		p.place[v] = int32(v)
		p.touch(v, uint64(colours[v])+1)
	}
	p.ends[0] = int32(n)
	p.enqueue(0)
	p.splitTouched()
	p.refine()
	return p
}

// clone returns a copy that shares the scratch space.
func (p *partition) clone() *partition {
	twin := *p
	twin.order = slices.Clone(p.order)
	twin.place = slices.Clone(p.place)
	twin.cells = slices.Clone(p.cells)
	twin.ends = slices.Clone(p.ends)
	twin.cuts = slices.Clone(p.cuts)
	return &twin
}

func (p *partition) members(c cell) []Vertex { return p.order[c:p.ends[c]] }

func (p *partition) alone(v Vertex) bool { return p.ends[p.cells[v]] == p.cells[v]+1 }

// isolate gives v a cell of its own, and refines.
func (p *partition) isolate(v Vertex) {
	p.touch(v, 1)
	p.splitTouched()
	p.refine()
}

// undo takes back all but the given number of cuts.
func (p *partition) undo(kept int) {
	for _, c := range slices.Backward(p.cuts[kept:]) {
		before := p.cells[p.order[c-1]]
		p.assign(p.members(c), before)
		p.ends[before] = p.ends[c]
	}
	p.cuts = p.cuts[:kept]
}

func (p *partition) assign(vertices []Vertex, c cell) {
	p.meter.spend(len(vertices))
	for _, v := range vertices {
		p.cells[v] = c
	}
}

func (p *partition) refine() {
	for next := 0; next < len(p.queue); next++ {
		c := p.queue[next]
		p.queued[c] = false
		for _, v := range p.members(c) {
			if p.meter.Stopped.Load() {
				break
			}
			arms := p.adj.of(v)
			p.meter.spend(1 + len(arms))
			for _, a := range arms {
				if !p.alone(a.far) {
					p.touch(a.far, a.weight())
				}
			}
		}
		p.splitTouched()
	}
	p.queue = p.queue[:0]
}

func (p *partition) touch(v Vertex, weight uint64) {
	if p.weights[v] == 0 {
		p.touched = append(p.touched, v)
	}
	p.weights[v] += weight
}

// splitTouched splits cells by the weights, and clears those.
func (p *partition) splitTouched() {
	const sortCost = 8
	p.meter.spend(sortCost * len(p.touched))
	slices.SortFunc(p.touched, func(v, w Vertex) int {
		if p.cells[v] != p.cells[w] {
			return int(p.cells[v] - p.cells[w])
		}
		return cmp.Compare(p.weights[v], p.weights[w])
	})
	for rest := p.touched; len(rest) > 0; {
		n := 1
		for n < len(rest) && p.cells[rest[n]] == p.cells[rest[0]] {
			n++
		}
		p.split(rest[:n])
		rest = rest[n:]
	}
	for _, v := range p.touched {
		p.weights[v] = 0
	}
	p.touched = p.touched[:0]
}

// split moves some vertices of one cell to its end, in their order, and cuts where the weight changes.
func (p *partition) split(vertices []Vertex) {
	c := p.cells[vertices[0]]
	first := p.ends[c] - int32(len(vertices))
	for i, v := range vertices {
		p.move(v, first+int32(i))
	}
	made := len(p.cuts)
	for at := p.ends[c] - 1; at >= max(first, c+1); at-- {
		if p.weights[p.order[at]] != p.weights[p.order[at-1]] {
			p.ends[at], p.ends[c] = p.ends[c], at
			p.assign(p.members(at), at)
			p.cuts = append(p.cuts, at)
		}
	}
	p.enqueuePieces(c, p.cuts[made:])
}

func (p *partition) move(v Vertex, to int32) {
	from, other := p.place[v], p.order[to]
	p.order[from], p.order[to] = other, v
	p.place[other], p.place[v] = from, to
}

// enqueuePieces spares the largest, since the others and the whole have then told all that it could.
func (p *partition) enqueuePieces(rest cell, pieces []cell) {
	spared := rest
	for _, c := range pieces {
		if !p.queued[rest] && len(p.members(c)) > len(p.members(spared)) {
			spared = c
		}
	}
	if spared != rest {
		p.enqueue(rest)
	}
	for _, c := range pieces {
		if c != spared {
			p.enqueue(c)
		}
	}
}

func (p *partition) enqueue(c cell) {
	p.queued[c] = true
	p.queue = append(p.queue, c)
}
