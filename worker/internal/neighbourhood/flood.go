package neighbourhood

import (
	"github.com/psolve/psolve/trail"
)

// A flood is a search of the graph, outwards from one variable.
type flood struct {
	reached []bool // by variable index
	crossed []bool // by constraint
	// front holds the constraints on the variables reached, in order: the short ones, and then the long.
	front [2][]int32
}

// shortScope is the length up to which a constraint is a close tie.
const shortScope = 8

// spread frees the variables of the layer that are nearest to x, until only rest more are wanted.
func (c *cutter) spread(x trail.Var, rest int) {
	f, g := &c.flood, c.graph
	f.reached = append(f.reached[:0], make([]bool, len(g.ties))...)
	f.crossed = append(f.crossed[:0], make([]bool, len(g.scopes))...)
	f.front = [2][]int32{f.front[0][:0], f.front[1][:0]}
	c.reach(x)
	for c.wanted > rest && len(f.front[0])+len(f.front[1]) > 0 {
		scope := g.scopes[c.takeFromFront()]
		start := c.random.IntN(len(scope))
		for i := 0; i < len(scope) && c.wanted > rest; i++ {
			c.reach(scope[(start+i)%len(scope)])
		}
	}
}

// takeFromFront takes one of the older constraints, and a long one only now and then.
func (c *cutter) takeFromFront() int32 {
	front := &c.flood.front[0]
	if len(*front) == 0 || len(c.flood.front[1]) > 0 && c.random.IntN(4*shortScope) == 0 {
		front = &c.flood.front[1]
	}
	at := c.random.IntN(len(*front)/4 + 1)
	taken := (*front)[at]
	(*front)[at] = (*front)[0]
	*front = (*front)[1:]
	return taken
}

func (c *cutter) reach(x trail.Var) {
	f := &c.flood
	if f.reached[x.Index()] {
		return
	}
	f.reached[x.Index()] = true
	if position, ok := c.position[x]; ok {
		c.release(position)
	}
	for _, tie := range c.graph.ties[x.Index()] {
		if f.crossed[tie] {
			continue
		}
		f.crossed[tie] = true
		front := &f.front[0]
		if len(c.graph.scopes[tie]) > shortScope {
			front = &f.front[1]
		}
		*front = append(*front, tie)
	}
}
