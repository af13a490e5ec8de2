package neighbourhood

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"github.com/psolve/psolve/trail"
)

// A shape is a way to choose the variables that a run may change.
type shape struct {
	cut   func(*cutter)
	suits func(*layer, *graph) bool // nil if it suits all
}

func shapes() []shape {
	return []shape{
		{cut: (*cutter).related},
		{cut: (*cutter).window},
		{cut: (*cutter).rows},
		{cut: (*cutter).scatter},
		{cut: (*cutter).costly, suits: func(_ *layer, g *graph) bool { return len(g.terms) > 1 }},
		{cut: (*cutter).sameValues, suits: func(l *layer, _ *graph) bool { return l.schedule == nil && !l.route }},
		{cut: (*cutter).columns, suits: func(l *layer, _ *graph) bool { return l.width > 0 }},
		{cut: (*cutter).stretches, suits: func(l *layer, _ *graph) bool { return l.route }},
	}
}

// A cutter frees variables of a layer.
type cutter struct {
	random *rand.Rand
	graph  *graph
	root   *trail.Store

	*layer
	values []int64 // of the solution at hand, by variable index
	free   []bool  // by position
	wanted int     // how many more are to be freed

	order []int // scratch
	flood flood
}

// cut frees count variables of a layer, which has more, and returns which by position.
func (c *cutter) cut(l *layer, sh shape, count int, values []int64) []bool {
	c.layer = l
	c.values = values
	c.wanted = count
	c.free = append(c.free[:0], make([]bool, len(l.vars))...)
	sh.cut(c)
	c.scatter() // for a shape that has run out
	return c.free
}

func (c *cutter) release(position int) {
	if c.wanted > 0 && !c.free[position] {
		c.free[position] = true
		c.wanted--
	}
}

func (c *cutter) valueAt(position int) int64 { return c.values[c.vars[position].Index()] }

func (c *cutter) anyPosition() int { return c.random.IntN(len(c.free)) }

// pieces returns the number of parts of a shape, and their length.
func (c *cutter) pieces() (count, length int) {
	count = 1 + c.random.IntN(3)
	return count, (c.wanted + count - 1) / count
}

// scatter frees variables at random.
func (c *cutter) scatter() {
	for c.wanted > 0 {
		c.release(c.anyPosition())
	}
}

// rows frees a few runs of neighbours in the model, which are whole rows in a matrix.
func (c *cutter) rows() {
	count, length := c.pieces()
	if c.width > 0 && length > c.width {
		count, length = c.wanted/c.width+1, c.width
	}
	for range count {
		start := c.anyPosition()
		if length == c.width {
			start -= start % length
		}
		for i := range length {
			c.release((start + i) % len(c.free))
		}
	}
}

// columns frees those of a matrix, next to each other or at random.
func (c *cutter) columns() {
	adjacent, first := c.random.IntN(2) == 0, c.random.IntN(c.width)
	for i, column := range c.random.Perm(c.width) {
		if adjacent {
			column = (first + i) % c.width
		}
		for at := column; at < len(c.free); at += c.width {
			c.release(at)
		}
	}
}

// sortByValue lists the positions in c.order, with ties at random.
func (c *cutter) sortByValue() {
	c.order = append(c.order[:0], c.random.Perm(len(c.vars))...)
	slices.SortFunc(c.order, func(i, j int) int { return cmp.Compare(c.valueAt(i), c.valueAt(j)) })
}

// window frees variables with about the same value, such as the tasks in a span of time.
func (c *cutter) window() {
	c.sortByValue()
	start := min(max(c.anyPosition()-c.wanted/2, 0), len(c.order)-c.wanted)
	for _, at := range c.order[start:] {
		c.release(at)
	}
}

// sameValues frees the variables with one of a few values, such as the contents of some bins.
func (c *cutter) sameValues() {
	c.sortByValue()
	var groups [][]int
	start := 0
	for i := 1; i <= len(c.order); i++ {
		if i == len(c.order) || c.valueAt(c.order[i]) != c.valueAt(c.order[start]) {
			groups = append(groups, c.order[start:i])
			start = i
		}
	}
	most := c.wanted/2 + 1 // One value alone leaves nothing to exchange.
	for _, g := range c.random.Perm(len(groups)) {
		for _, at := range groups[g][:min(len(groups[g]), most)] {
			c.release(at)
		}
	}
}

// stretches reads values as the positions of successors, and frees pieces of that route.
func (c *cutter) stretches() {
	first := c.root.Min(slices.MinFunc(c.vars, func(x, y trail.Var) int { return cmp.Compare(c.root.Min(x), c.root.Min(y)) }))
	count, length := c.pieces()
	for range count {
		at := c.anyPosition()
		for range length {
			c.release(at)
			at = int(uint64(c.valueAt(at)-first) % uint64(len(c.free)))
		}
	}
}

// related frees variables that constraints tie to a random one.
func (c *cutter) related() { c.spread(c.vars[c.anyPosition()], 0) }

// costly frees variables around a few terms of the objective, drawn by how far they are above their least.
func (c *cutter) costly() {
	count, length := c.pieces()
	for range count {
		chosen, total := c.graph.terms[0].Var, 0.0
		for _, t := range c.graph.terms {
			value := c.values[t.Var.Index()]
			if t.Var.Negated() {
				value = -value
			}
			excess := float64(t.Weight) * (float64(value) - float64(c.root.Min(t.Var)))
			total += excess
			if c.random.Float64()*total < excess {
				chosen = t.Var
			}
		}
		c.spread(chosen.Abs(), max(c.wanted-length, 0))
	}
}
