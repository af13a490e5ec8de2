package encode

import (
	"slices"

	"github.com/psolve/psolve/propagators/internal/element"
	"github.com/psolve/psolve/propagators/internal/linear"
	"github.com/psolve/psolve/trail"
)

// minMeasure is the size of domain from which it pays to leave out holes that nobody heeds.
const minMeasure = 4

// postponed holds the accesses to lists until all else is posted. It is then known whose results
// are only measures, such as costs. Holes in those prune nothing, and cost a learner an entry each.
type postponed struct {
	on       bool
	accesses []access
	cells    []cell
	tables   []triples
	pairs    []linear.Guarded // wait too, to be grouped by variable
}

// An access is result = list[index].
type access struct {
	list   List
	index  element.Index
	result trail.Var
}

// A cell is an equation that gives a position in a matrix.
type cell struct {
	element.Cell
	x        trail.Var // not negated
	equation linear.Constraint
}

// PostponeAccesses has accesses wait for PostAccesses. That may change the domains of their results.
func (enc *Encoder) PostponeAccesses() { enc.postponed.on = true }

func (enc *Encoder) addAccess(a access) {
	if enc.postponed.on && enc.Size(a.result) >= minMeasure {
		enc.postponed.accesses = append(enc.postponed.accesses, a)
	} else {
		enc.postWithHoles(a)
	}
}

// PostAccesses posts what has waited.
func (enc *Encoder) PostAccesses() {
	p := &enc.postponed
	p.on = false
	linear.PostPairs(enc.Builder, p.pairs)
	cells := enc.heedOperands()
	for waiting := -1; waiting != len(p.accesses); { // Holes in one result make those of its terms matter.
		waiting = len(p.accesses)
		slices.Reverse(p.accesses)
		p.accesses = slices.DeleteFunc(p.accesses, enc.postIfHeeded)
	}
	enc.postTriples(p.tables)
	for _, c := range p.cells {
		if enc.Heeded(c.x) {
			delete(cells, c.x)
			enc.Linear.postByDomain(c.equation)
		} else {
			enc.Linear.postImplied(enc.Always(), c.equation)
		}
	}
	for _, a := range p.accesses {
		enc.postBounds(a, cells)
	}
	*p = postponed{}
}

// heedOperands has holes heeded in all that picks from a list, and in a variable with two
// definitions. It spares the cells that only pick constants, and returns those.
func (enc *Encoder) heedOperands() map[trail.Var]element.Cell {
	cells, defined := map[trail.Var]element.Cell{}, map[trail.Var]bool{}
	define := func(x trail.Var) {
		if defined[x.Abs()] {
			enc.Heed(x)
		}
		defined[x.Abs()] = true
	}
	for _, c := range enc.postponed.cells {
		cells[c.x] = c.Cell
		define(c.x)
		enc.Heed(c.Row)
		enc.Heed(c.Column)
	}
	for _, t := range enc.postponed.tables {
		define(t.vars[2])
		enc.Heed(t.vars[0])
		enc.Heed(t.vars[1])
	}
	for _, a := range enc.postponed.accesses {
		enc.Poll(1)
		define(a.result)
		if _, isCell := cells[a.index.Var]; !isCell || a.list.Constants == nil || a.index.Offset < -1<<30 || a.index.Offset > 1<<30 {
			enc.Heed(a.index.Var)
		}
	}
	return cells
}

func (enc *Encoder) postIfHeeded(a access) bool {
	enc.Poll(1)
	if !enc.Heeded(a.result) {
		return false
	}
	enc.postWithHoles(a)
	return true
}

func (enc *Encoder) postWithHoles(a access) {
	if a.list.Constants == nil {
		element.Post(enc.Builder, a.list.Vars, a.index, a.result)
	} else {
		enc.Functions.lookups.Post(enc.Builder, a.list.Constants, a.index, a.result)
	}
}

func (enc *Encoder) postBounds(a access, cells map[trail.Var]element.Cell) {
	switch c, isCell := cells[a.index.Var]; {
	case a.list.Constants == nil:
		element.PostBounds(enc.Builder, a.list.Vars, a.index, a.result)
	case isCell:
		c.Offset += a.index.Offset
		enc.Functions.lookups.PostGrid(enc.Builder, a.list.Constants, c, a.result)
	default:
		enc.Functions.lookups.PostBounds(enc.Builder, a.list.Constants, a.index, a.result)
	}
}
