package neighbourhood

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"github.com/psolve/psolve/trail"
)

const (
	firstShare = 0.15
	growth     = 1.06
	// leastMerit keeps a shape that never improves in use.
	leastMerit = 0.01
	meritDecay = 0.98
)

// A shape is a way to choose the variables that a run may change.
type shape struct {
	mark  func(c *chooser, count int)
	share float64 // of the variables
	merit float64 // how often it has improved of late
}

// adapt grows a shape whose run was searched to the end, and shrinks one that was cut off.
func (sh *shape) adapt(exhausted, improved bool) {
	if exhausted {
		sh.share = min(sh.share*growth, 1)
	} else {
		sh.share = min(sh.share, 0.9) / growth
	}
	sh.merit *= meritDecay
	if improved {
		sh.merit += 1 - meritDecay
	}
}

// A chooser picks neighbourhoods. Shapes that improve are tried more often.
type chooser struct {
	random *rand.Rand
	shapes []shape
	vars   []trail.Var // those that decide a solution, and are open at the root

	values   []int64 // of the solution at hand, by variable index
	free     []bool  // by position in vars
	position []int   // scratch
}

func newChooser(vars []trail.Var, random *rand.Rand) *chooser {
	c := &chooser{random: random, vars: vars}
	for _, mark := range []func(*chooser, int){(*chooser).scatter, (*chooser).stretches, (*chooser).nearValues, (*chooser).chains} {
		c.shapes = append(c.shapes, shape{mark: mark, share: firstShare})
	}
	return c
}

// choose picks a neighbourhood of a solution, and appends the variables outside it to
// toKeep, in random order. The shape is nil if the root leaves nothing to choose from.
func (c *chooser) choose(root *trail.Store, values []int64, toKeep []trail.Var) (*shape, []trail.Var) {
	c.vars = slices.DeleteFunc(c.vars, root.Fixed)
	if len(c.vars) == 0 {
		return nil, toKeep
	}
	sh := c.pickShape()
	count := 2 + int(sh.share*float64(len(c.vars)))
	if count >= len(c.vars) { // The pieces of a shape may overlap, and so would not free everything.
		return sh, toKeep
	}
	c.values = values
	c.free = append(c.free[:0], make([]bool, len(c.vars))...)
	sh.mark(c, count)
	for i, x := range c.vars {
		if !c.free[i] {
			toKeep = append(toKeep, x)
		}
	}
	c.random.Shuffle(len(toKeep), func(i, j int) { toKeep[i], toKeep[j] = toKeep[j], toKeep[i] })
	return sh, toKeep
}

func (c *chooser) pickShape() *shape {
	total := 0.0
	for _, sh := range c.shapes {
		total += leastMerit + sh.merit
	}
	at := total * c.random.Float64()
	for i := range c.shapes {
		at -= leastMerit + c.shapes[i].merit
		if at < 0 {
			return &c.shapes[i]
		}
	}
	return &c.shapes[0]
}

func (c *chooser) valueAt(position int) int64 { return c.values[c.vars[position].Index()] }

// scatter frees variables at random.
func (c *chooser) scatter(count int) {
	for i := range c.free {
		c.free[i] = c.random.IntN(len(c.free)-i) < count
		if c.free[i] {
			count--
		}
	}
}

// stretches frees a few runs of neighbours in the model, such as the rows of an array.
func (c *chooser) stretches(count int) {
	c.freeStretches(count, func(i int) int { return i })
}

// nearValues frees variables with about the same value, such as a window of time or
// the contents of a few bins.
func (c *chooser) nearValues(count int) {
	c.position = c.position[:0]
	for i := range c.vars {
		c.position = append(c.position, i)
	}
	slices.SortFunc(c.position, func(i, j int) int { return cmp.Compare(c.valueAt(i), c.valueAt(j)) })
	c.freeStretches(count, func(i int) int { return c.position[i] })
}

func (c *chooser) freeStretches(count int, position func(int) int) {
	pieces := 1 + c.random.IntN(3)
	for range pieces {
		start := c.random.IntN(len(c.free))
		for i := range (count + pieces - 1) / pieces {
			c.free[position((start+i)%len(c.free))] = true
		}
	}
}

// chains reads values as the positions of successors, and frees pieces of that route.
func (c *chooser) chains(count int) {
	first := c.valueAt(0)
	for i := range c.vars {
		first = min(first, c.valueAt(i))
	}
	at := c.random.IntN(len(c.free))
	for range count {
		lot := c.random.IntN(count)
		if c.free[at] || lot < 2 {
			at = c.random.IntN(len(c.free))
		}
		c.free[at] = true
		at = int(uint64(c.valueAt(at)-first) % uint64(len(c.free)))
	}
}
