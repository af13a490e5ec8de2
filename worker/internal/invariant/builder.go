package invariant

import (
	"slices"
	"sync/atomic"

	"github.com/psolve/psolve/internal/grow"
	"github.com/psolve/psolve/internal/num"
	"github.com/psolve/psolve/model"
)

const (
	// maxMagnitude bounds the value of every node, so that no sum or difference of two overflows.
	maxMagnitude = 1 << 58
	unlimited    = 1 << 60
	// maxWidth is the width to which the domain of a decision is cut.
	maxWidth = 1 << 24
	// maxSize caps the nodes and their arguments.
	maxSize  = 1 << 21
	maxDepth = 1 << 15
)

// giveUp is the panic that ends the building of a graph.
type giveUp struct{}

type builder struct {
	*Graph
	model   *model.Model
	stopped *atomic.Bool
	size    int
	depth   int // of the definitions being built

	conditions   []model.Expr // that must hold; those that define a variable are taken out
	later        []func()     // to add the constraints that are no conditions
	definitions  []definition // by variable
	nodeOf       map[model.Expr]Node
	constants    map[int64]Node
	tables       map[tableKey]*denseTable
	opaqueValues []int64 // by variable; scratch for the constraints that only the model can check
}

// New returns the graph of a model, with each decision at the value nearest to 0. It returns
// nil if the model is too large, has numbers that are, or if it finds stopped set on the way.
func New(m *model.Model, stopped *atomic.Bool) *Graph {
	defer recoverGiveUp()
	b := newBuilder(m, stopped)
	for i := range m.NumVars() {
		b.variables = append(b.variables, b.variable(i))
	}
	for _, cond := range b.conditions {
		violation := b.violation(cond)
		b.require(violation)
		b.groupEquation(cond, violation)
	}
	for _, add := range b.later {
		add()
	}
	objective, sense := m.Objective()
	if sense == model.Maximize {
		objective = model.Neg(objective)
	}
	b.Cost = b.expr(objective)
	b.groupTheRest()
	return b.finish()
}

// Defined tells, by variable, whether a constraint of a model seems to define it. It returns nil where New would.
func Defined(m *model.Model, stopped *atomic.Bool) (defined []bool) {
	defer recoverGiveUp()
	for _, d := range newBuilder(m, stopped).definitions {
		defined = append(defined, d.exists)
	}
	return defined
}

func recoverGiveUp() {
	if cause := recover(); cause != nil && cause != (giveUp{}) {
		panic(cause)
	}
}

// newBuilder returns a builder that has sorted the constraints into definitions and others.
func newBuilder(m *model.Model, stopped *atomic.Bool) *builder {
	b := &builder{
		Graph: &Graph{decisionAt: map[Node]int{}}, model: m, stopped: stopped, definitions: make([]definition, m.NumVars()),
		nodeOf: map[model.Expr]Node{}, constants: map[int64]Node{}, tables: map[tableKey]*denseTable{},
	}
	b.constant(0)
	for _, phase := range m.Search().Phases {
		b.markSearched(phase.Vars)
	}
	for _, c := range m.Constraints() {
		b.lower(c)
	}
	b.findDefinitions()
	return b
}

func (b *builder) spend(size int) {
	b.size += size
	if b.size > maxSize || b.stopped.Load() {
		panic(giveUp{})
	}
}

// add appends a node, and works out its state. total is the constant of a node that has one.
func (b *builder) add(nd node, total int64) Node {
	b.spend(2 + len(nd.args))
	if nd.bounds.Min < -maxMagnitude || nd.bounds.Max > maxMagnitude {
		panic(giveUp{})
	}
	n := Node(len(b.nodes))
	for i, arg := range nd.args {
		u := use{by: n, position: int32(i)}
		switch {
		case nd.kind < repeats:
			u.coeff = nd.coeffs[i]
			total += u.coeff * b.Value(arg)
		case nd.kind == repeats:
			total += nd.tally.add(b.Value(arg), 1)
		}
		if nd.kind != equals && b.nodes[arg].kind != constant {
			b.nodes[arg].uses = append(b.nodes[arg].uses, u)
		}
	}
	b.nodes = grow.Append(b.nodes, nd)
	b.drifts = append(b.drifts, 0)
	b.states = append(b.states, state{total: total})
	b.states[n] = b.evaluate(n)
	return n
}

// derive is like add, and returns a constant in the place of a node whose bounds meet.
func (b *builder) derive(nd node, total int64) Node {
	if nd.bounds.Min == nd.bounds.Max {
		return b.constant(nd.bounds.Min)
	}
	return b.add(nd, total)
}

func (b *builder) constant(v int64) Node {
	if _, known := b.constants[v]; !known {
		b.constants[v] = b.add(node{kind: constant, bounds: model.Range{Min: v, Max: v}}, v)
	}
	return b.constants[v]
}

func (b *builder) decision(i int) Node {
	domain := b.model.Domain(i)
	if domain.Empty() {
		panic(giveUp{})
	}
	d := Decision{Index: i, Domain: domain}
	start := d.Nearest(0, 0)
	d.Domain = domain.Intersect(model.Interval(num.Sub(start, maxWidth), num.Add(start, maxWidth)))
	if d.Domain.Size() == 1 {
		return b.constant(start)
	}
	d.Node = b.add(node{kind: decision, bounds: model.Range{Min: d.Domain.Min(), Max: d.Domain.Max()}}, start)
	b.states[d.Node].total = 0
	b.decisionAt[d.Node] = len(b.Decisions)
	b.Decisions = append(b.Decisions, d)
	return d.Node
}

// require makes a constraint of a node that is not negative.
func (b *builder) require(violation Node) {
	if b.nodes[violation].bounds.Max > 0 {
		b.Constraints = append(b.Constraints, violation)
	}
}

func (b *builder) finish() *Graph {
	g := b.Graph
	slices.Sort(g.Constraints)
	g.Constraints = slices.Compact(g.Constraints)
	g.queue = newQueue(len(g.nodes))
	g.place = make([]int32, len(g.nodes))
	g.Weights = make([]float64, len(g.nodes))
	for _, n := range g.Constraints {
		g.Weights[n] = g.Unit(n)
		g.list(n)
	}
	return g
}

// Unit returns the weight at which a usual step in the violation of a constraint counts for 1.
func (g *Graph) Unit(n Node) float64 {
	nd := &g.nodes[n]
	if nd.kind != distance {
		return 1
	}
	total := 0.0
	for _, coeff := range nd.coeffs {
		total += float64(num.Abs(coeff))
	}
	return float64(len(nd.coeffs)) / total
}
