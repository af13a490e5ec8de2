// Package invariant keeps the cost of an assignment, and how far it violates each constraint,
// up to date while a few variables change.
//
// A model becomes a graph without cycles. Its sources are the decisions: the variables that
// no constraint defines. An assignment with no violation is a solution. The converse may
// fail, since an expression that is undefined always counts as a violation.
package invariant

import "github.com/psolve/psolve/model"

// A Node is a value in a graph. Its arguments have lower numbers.
type Node int32

type kind uint8

const (
	constant kind = iota
	decision
	// The next three go by a weighted sum of their arguments, their total.
	sum
	within   // 1 if that is from lo to hi
	distance // how far it is from there
	repeats  // the arguments whose value an earlier one has
	equals   // 1 if its argument is lo
	least
	greatest
	element // its first argument picks one of the others
	lookup  // its argument picks from its coefficients
	product
	function
)

type node struct {
	kind   kind
	lo, hi int64
	args   []Node
	coeffs []int64

	uses       []use
	indicators *indicators // the nodes of kind equals on it, which are not in uses
	tally      *tally
	compute    func(args []int64) int64
	bounds     model.Range
}

type use struct {
	by       Node
	position int32
	coeff    int64 // 0 unless by has a total
}

// A state is what a move changes of a node.
type state struct{ value, total int64 }

type change struct {
	node Node
	old  state
}

// A Graph is a model with one assignment. A move is some calls to Set, one to Update, and
// then one to Commit or Undo.
type Graph struct {
	// Decisions holds the variables that a move may set.
	Decisions []Decision
	// Cost is the objective, negated if it is to be maximised.
	Cost Node
	// Constraints holds the nodes that are 0 in a solution, and otherwise positive.
	Constraints []Node
	// Violated holds those that were not 0 at the last Commit.
	Violated []Node
	// Weights holds, by node, what a unit of violation counts for. It is 0 for no constraint,
	// and the caller may change the others to anything positive.
	Weights []float64
	// Work counts steps of a few nanoseconds.
	Work int64

	nodes      []node
	states     []state
	drifts     []int64 // by node: what is yet to be added to its total
	variables  []Node  // by variable of the model
	decisionAt map[Node]int
	place      []int32 // by node: one more than its place in Violated

	queue   queue
	changes []change
	counted []count
	penalty float64 // that the move has added
	scratch []int64
}

// Value returns that of a node.
func (g *Graph) Value(n Node) int64 { return g.states[n].value }

// Assignment returns the value of each variable of the model.
func (g *Graph) Assignment() []int64 {
	values := make([]int64, len(g.variables))
	for i, n := range g.variables {
		values[i] = g.Value(n)
	}
	return values
}

// Size returns the number of nodes.
func (g *Graph) Size() int { return len(g.nodes) }

// Set gives a decision a value of its domain.
func (g *Graph) Set(d *Decision, v int64) { g.assign(d.Node, state{value: v}) }

// Update follows the changes through, and returns by how much they raise the weighted violation.
func (g *Graph) Update() float64 {
	for {
		n, ok := g.queue.pop()
		if !ok {
			return g.penalty
		}
		g.assign(n, g.evaluate(n))
	}
}

// Commit keeps the move.
func (g *Graph) Commit() {
	for _, c := range g.changes {
		if g.Weights[c.node] != 0 {
			g.list(c.node)
		}
	}
	g.endMove()
}

// Undo takes the move back.
func (g *Graph) Undo() {
	for i := len(g.changes) - 1; i >= 0; i-- {
		g.states[g.changes[i].node] = g.changes[i].old
	}
	for _, c := range g.counted {
		c.tally.move(c.to, c.from)
	}
	g.endMove()
}

func (g *Graph) endMove() {
	g.changes = g.changes[:0]
	g.counted = g.counted[:0]
	g.penalty = 0
}

// list has Violated hold a constraint exactly if it is violated.
func (g *Graph) list(n Node) {
	switch place := g.place[n]; {
	case place == 0 && g.Value(n) != 0:
		g.Violated = append(g.Violated, n)
		g.place[n] = int32(len(g.Violated))
	case place != 0 && g.Value(n) == 0:
		last := g.Violated[len(g.Violated)-1]
		g.Violated[place-1] = last
		g.place[last] = place
		g.place[n] = 0
		g.Violated = g.Violated[:len(g.Violated)-1]
	}
}

// assign changes a node, and wakes those that may follow.
func (g *Graph) assign(n Node, now state) {
	old := g.states[n]
	g.Work += 2
	if now == old {
		return
	}
	g.changes = append(g.changes, change{n, old})
	g.states[n] = now
	if now.value == old.value {
		return
	}
	g.penalty += g.Weights[n] * float64(now.value-old.value)
	nd := &g.nodes[n]
	g.Work += int64(len(nd.uses))
	for _, u := range nd.uses {
		if u.coeff != 0 {
			g.drifts[u.by] += u.coeff * (now.value - old.value)
			g.queue.push(u.by)
		} else {
			g.notify(u, old.value, now.value)
		}
	}
	if nd.indicators != nil {
		nd.indicators.wake(&g.queue, old.value)
		nd.indicators.wake(&g.queue, now.value)
	}
}

// notify wakes the user of an argument that has gone from one value to another, if that can matter.
func (g *Graph) notify(u use, from, to int64) {
	user, value := &g.nodes[u.by], g.Value(u.by)
	matters := true
	switch user.kind {
	case repeats:
		g.drifts[u.by] += user.tally.move(from, to)
		g.counted = append(g.counted, count{user.tally, from, to})
	case least:
		matters = from == value || to < value
	case greatest:
		matters = from == value || to > value
	case element:
		matters = u.position == 0 || g.Value(user.args[0]) == int64(u.position-1)
	default:
	}
	if matters {
		g.queue.push(u.by)
	}
}

// evaluate returns the state of a node whose arguments are up to date.
func (g *Graph) evaluate(n Node) state {
	nd := &g.nodes[n]
	if nd.kind > repeats {
		return state{value: g.apply(nd)}
	}
	total := g.states[n].total + g.drifts[n]
	g.drifts[n] = 0
	return state{nd.ofTotal(total), total}
}

func (nd *node) ofTotal(total int64) int64 {
	switch {
	case nd.kind == distance:
		return max(nd.lo-total, total-nd.hi, 0)
	case nd.kind != within:
		return total
	case nd.lo <= total && total <= nd.hi:
		return 1
	default:
		return 0
	}
}

// apply works out a node that has no total.
func (g *Graph) apply(nd *node) int64 {
	first := g.Value(nd.args[0])
	switch nd.kind {
	case equals:
		if first == nd.lo {
			return 1
		}
		return 0
	case element:
		return g.Value(nd.args[1+first])
	case lookup:
		return nd.coeffs[first]
	case product:
		return first * g.Value(nd.args[1])
	case function:
		g.Work += nd.lo
		g.scratch = g.scratch[:0]
		for _, arg := range nd.args {
			g.scratch = append(g.scratch, g.Value(arg))
		}
		return nd.compute(g.scratch)
	default:
		return g.extremum(nd)
	}
}

func (g *Graph) extremum(nd *node) int64 {
	g.Work += int64(len(nd.args))
	best := g.Value(nd.args[0])
	for _, arg := range nd.args[1:] {
		if nd.kind == least {
			best = min(best, g.Value(arg))
		} else {
			best = max(best, g.Value(arg))
		}
	}
	return best
}
