package binary

import (
	"slices"

	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/internal/kernel/words"
	"github.com/psolve/psolve/model"
	"github.com/psolve/psolve/trail"
)

// A graph is the binary constraints as arcs between nodes. It is read-only once built.
type graph struct {
	nodes     []node
	arcs      []arc // each followed by its reverse, in the order written
	modelVars int   // the length of an assignment that covers every node
}

// A node is a variable.
type node struct {
	x         trail.Var
	values    []int64 // by bit
	domain    int     // the same for nodes with the same values
	supported []int32 // the arcs whose source this is
}

// An arc revises its target: each value there needs a support in the source.
type arc struct {
	target, source int32
	tests          []test  // a support must pass them all
	rows           *matrix // the tests in one, by value of the target; nil unless all are tabulated
}

// A test is one constraint, seen from the target of an arc.
type test struct {
	rows      *matrix    // by value of the target, or nil
	condition model.Expr // if rows is nil
}

// graphBuilder shares the matrices of equal relations.
type graphBuilder struct {
	graph
	b          *core.Builder
	nodeOf     map[trail.Var]int32
	domains    map[string]int
	matrices   map[relationKey]*matrix
	blocks     map[[2]*matrix]*matrix
	assignment []int64
}

type relationKey struct {
	shape            string
	table            *int64
	length           int
	conflicts        bool
	xDomain, yDomain int
}

// newGraph makes a pair of arcs for each constraint or, with blocks, for each
// pair of variables.
func newGraph(b *core.Builder, constraints []Constraint, blocks bool) *graph {
	g := &graphBuilder{
		b: b, nodeOf: map[trail.Var]int32{}, domains: map[string]int{},
		matrices: map[relationKey]*matrix{}, blocks: map[[2]*matrix]*matrix{}, assignment: make([]int64, b.NumVars()),
	}
	arcOf := map[[2]int32]int{}
	for _, c := range constraints {
		b.Poll(4 * core.ItemWork)
		x, y := g.node(c.X), g.node(c.Y)
		forward, ok := arcOf[[2]int32{x, y}]
		if !ok {
			forward = len(g.arcs)
			g.addArc(x, y)
			g.addArc(y, x)
			if blocks {
				arcOf[[2]int32{x, y}], arcOf[[2]int32{y, x}] = forward, forward+1
			}
		}
		g.addTest(forward, c)
	}
	built := g.graph
	return &built
}

func (g *graphBuilder) node(x trail.Var) int32 {
	if n, ok := g.nodeOf[x]; ok {
		return n
	}
	key := g.b.Domain(x).String()
	twin, ok := g.domains[key]
	n := node{x: x, domain: len(g.nodes)}
	if g.b.Enumerate(x); ok {
		n.domain, n.values = twin, g.nodes[twin].values
	} else {
		g.domains[key], n.values = n.domain, g.b.BitValues(x)
	}
	g.nodeOf[x], g.nodes = int32(len(g.nodes)), append(g.nodes, n)
	g.modelVars = max(g.modelVars, x.Index()+1)
	return g.nodeOf[x]
}

func (g *graphBuilder) addArc(target, source int32) {
	g.nodes[source].supported = append(g.nodes[source].supported, int32(len(g.arcs)))
	g.arcs = append(g.arcs, arc{target: target, source: source})
}

// addTest adds c to the arc whose target is c.X, and to its reverse.
func (g *graphBuilder) addTest(index int, c Constraint) {
	forward, reverse := &g.arcs[index], &g.arcs[index^1]
	t, flipped := test{condition: c.Condition}, test{condition: c.Condition}
	if c.Tabulate || c.Table != nil {
		t.rows = g.matrix(c, &g.nodes[forward.target], &g.nodes[forward.source])
		flipped.rows = t.rows.transpose(g.b)
	}
	switch pair := [2]*matrix{forward.rows, t.rows}; {
	case len(forward.tests) == 0:
		forward.rows, reverse.rows = t.rows, flipped.rows
	case forward.rows == nil || t.rows == nil:
		forward.rows, reverse.rows = nil, nil
	default:
		if g.blocks[pair] == nil {
			g.blocks[pair] = forward.rows.intersect(t.rows)
		}
		forward.rows, reverse.rows = g.blocks[pair], g.blocks[pair].transpose(g.b)
	}
	forward.tests, reverse.tests = append(forward.tests, t), append(reverse.tests, flipped)
}

func (g *graphBuilder) matrix(c Constraint, x, y *node) *matrix {
	key := relationKey{shape: c.Shape, xDomain: x.domain, yDomain: y.domain}
	if c.Table != nil {
		if key.length, key.conflicts = len(c.Table.Rows), c.Table.Conflicts; key.length > 0 {
			key.table = &c.Table.Rows[0]
		}
	}
	m := g.matrices[key]
	if m != nil {
		return m
	}
	if m = newMatrix(len(x.values), len(y.values)); c.Table != nil {
		g.fillFromTable(m, c.Table, x.values, y.values)
	} else {
		g.fillFromCondition(m, c.Condition, x, y)
	}
	g.matrices[key] = m
	return m
}

func (g *graphBuilder) fillFromCondition(m *matrix, condition model.Expr, x, y *node) {
	assignment := g.assignment
	for i, a := range x.values {
		assignment[x.x.Index()] = a
		for j, b := range y.values {
			g.b.Poll(core.ItemWork)
			if assignment[y.x.Index()] = b; holds(condition, assignment) {
				m.set(i, j)
			}
		}
	}
}

// holds is model.Holds without the allocation that an interface would take.
func holds(condition model.Expr, assignment []int64) bool {
	truth, _ := condition.Eval(assignment)
	return truth != 0
}

func (g *graphBuilder) fillFromTable(m *matrix, table *model.Table, xValues, yValues []int64) {
	for rows := table.Rows; len(rows) > 1; rows = rows[2:] {
		iLo, iHi := matching(xValues, rows[0])
		jLo, jHi := matching(yValues, rows[1])
		g.b.Poll(core.ItemWork)
		for i := iLo; i < iHi; i++ {
			g.b.Poll(jHi - jLo)
			for j := jLo; j < jHi; j++ {
				m.set(i, j)
			}
		}
	}
	if table.Conflicts {
		m.complement()
	}
}

// matching returns the positions in values that a cell of a table matches.
func matching(values []int64, cell int64) (lo, hi int) {
	if guess := uint64(cell - values[0]); guess < uint64(len(values)) && values[guess] == cell {
		return int(guess), int(guess) + 1
	}
	if cell == model.Star {
		return 0, len(values)
	}
	at, found := slices.BinarySearch(values, cell)
	if !found {
		return 0, 0
	}
	return at, at + 1
}

// post adds p, which is told of changes by node.
func (g *graph) post(b *core.Builder, kind string, p core.Propagator) {
	if len(g.nodes) == 0 {
		return
	}
	h := b.Post(kind, core.Linear, p)
	for _, n := range g.nodes {
		h.Track(trail.Shrink, n.x)
	}
}

// A checker is a worker's scratch space for evaluating constraints and blaming them.
type checker struct {
	*graph
	assignment []int64
	work       core.Work
	culprits   [2]trail.Var
}

func (g *graph) newChecker() checker {
	return checker{graph: g, assignment: make([]int64, g.modelVars)}
}

func (c *checker) Work() core.Work { return c.work }

func (c *checker) Culprits() []trail.Var { return c.culprits[:] }

// fail blames the constraint between two nodes.
func (c *checker) fail(a, b int32) core.Status {
	c.culprits = [2]trail.Var{c.nodes[a].x, c.nodes[b].x}
	return core.Failed
}

// allows reports whether value j of the source of a supports value i of its target.
func (c *checker) allows(a *arc, i, j int) bool {
	for _, t := range a.tests {
		c.work.Checks++
		if t.rows != nil {
			if !t.rows.has(i, j) {
				return false
			}
			continue
		}
		target, source := &c.nodes[a.target], &c.nodes[a.source]
		c.assignment[target.x.Index()], c.assignment[source.x.Index()] = target.values[i], source.values[j]
		if !holds(t.condition, c.assignment) {
			return false
		}
	}
	return true
}

// firstSupport returns the first value in domain, from start on, that supports
// value i of the target of a; or -1.
func (c *checker) firstSupport(a *arc, i int, domain []uint64, start int) int {
	for j := range words.From(domain, start) {
		if c.allows(a, i, j) {
			return j
		}
	}
	return -1
}
