// Package tabulate turns small functions, conditions and predicates into tables, by
// evaluating them on every assignment, within budgets.
package tabulate

import (
	"slices"

	"github.com/psolve/psolve/internal/num"
	"github.com/psolve/psolve/model"
	"github.com/psolve/psolve/propagators/internal/compile/encode"
	"github.com/psolve/psolve/propagators/internal/compile/memokey"
	"github.com/psolve/psolve/propagators/internal/element"
	"github.com/psolve/psolve/propagators/internal/shape"
	"github.com/psolve/psolve/trail"
)

const (
	// maxFunctionRows is the number of assignments up to which a function becomes a table.
	maxFunctionRows = 1 << 12
	// maxCheckedRows is that up to which one gets forward checking.
	maxCheckedRows = 1 << 14
	// maxFunctionNodes is the size up to which the expression of such a function is looked at.
	maxFunctionNodes = 128
	// maxConditionRows is the number of assignments up to which a condition becomes a table.
	maxConditionRows = 1 << 13
	// maxCustomRows is the number of assignments up to which a user's predicate becomes a table.
	maxCustomRows = 1 << 16
	// customBudget caps the values in the rows that are tried for all such predicates.
	customBudget = 1 << 25
)

// A Tabulator evaluates parts of a model on the root domains. Functions and conditions
// draw on the budget of [encode.Tables], and predicates on one of their own.
type Tabulator struct {
	enc          *encode.Encoder
	model        *model.Model
	graphs       map[string]functionGraph // by shape and domains
	customValues int64                    // charged to customBudget
	assignment   []int64                  // scratch, made on first use
}

// A functionGraph has the rows of a function, each ending in the result.
type functionGraph struct {
	rows    []int64 // nil if the function is undefined somewhere
	results []int64 // the last of each row
	image   model.Domain
}

// New returns a tabulator for m, whose variables enc already has.
func New(enc *encode.Encoder, m *model.Model) *Tabulator {
	return &Tabulator{enc: enc, model: m, graphs: map[string]functionGraph{}}
}

// Forget drops the tables kept for sharing. It refunds nothing.
func (t *Tabulator) Forget() { t.graphs = map[string]functionGraph{} }

// PostFunction posts e as a table if it is a small function of two variables whose
// values do not follow their bounds, such as |x - y|. Bounds reasoning on its
// parts would miss most of what the table removes.
func (t *Tabulator) PostFunction(e model.Expr, result encode.Result) (z trail.Var, ok bool) {
	if op := e.Op(); op != model.OpAbs && op != model.OpMod && op != model.OpDiv {
		return 0, false
	}
	x, y, g := t.graphOf(e, maxFunctionRows)
	if g.rows == nil {
		return 0, false
	}
	z = result(g.image)
	t.enc.Tables.Post([]trail.Var{x, y, z}, g.rows, false)
	return z, true
}

// Reinforce adds forward checking to z = e, if that is a small function of two variables which
// names them twice, as the distance around a ring does. Its parts would make no holes.
func (t *Tabulator) Reinforce(e model.Expr, z trail.Var) {
	if op := e.Op(); op != model.OpMin && op != model.OpMax || nodesLeft(e, maxFunctionNodes) < 0 || shape.Occurrences(e) < 4 {
		return
	}
	if x, y, g := t.graphOf(e, maxCheckedRows); g.rows != nil {
		element.Forward(t.enc.Builder, g.results, x, y, z)
	}
}

// graphOf returns the graph of e on its two variables. It has no rows unless e is small and has just two.
func (t *Tabulator) graphOf(e model.Expr, maxRows int64) (x, y trail.Var, _ functionGraph) {
	if nodesLeft(e, maxFunctionNodes) < 0 {
		return 0, 0, functionGraph{}
	}
	scope := model.Scope(e)
	if len(scope) != 2 {
		return 0, 0, functionGraph{}
	}
	x, y = trail.VarAt(scope[0]), trail.VarAt(scope[1])
	if t.enc.Size(x) > maxRows/t.enc.Size(y) {
		return 0, 0, functionGraph{}
	}
	if shape.FirstVar(e) != x.Index() {
		x, y = y, x
	}
	return x, y, t.sharedGraph(e, x, y)
}

// nodesLeft takes the nodes of e from a budget. It stops as soon as that is negative.
func nodesLeft(e model.Expr, budget int) int {
	budget--
	for _, arg := range e.Args() {
		if budget < 0 {
			break
		}
		budget = nodesLeft(arg, budget)
	}
	return budget
}

// sharedGraph returns the graph of e, which has no rows if the budget does not allow them.
func (t *Tabulator) sharedGraph(e model.Expr, x, y trail.Var) functionGraph {
	key := memokey.AppendShape(nil, e, x.Index())
	key = memokey.AppendDomain(key, t.enc.Domain(x))
	key = memokey.AppendDomain(key, t.enc.Domain(y))
	g, known := t.graphs[string(key)]
	if !known && !t.enc.Tables.Exhausted() {
		t.enc.Tables.Charge(t.enc.Size(x) * t.enc.Size(y))
		g = t.evaluate(e, x, y)
		t.graphs[string(key)] = g
	}
	return g
}

func (t *Tabulator) evaluate(e model.Expr, x, y trail.Var) functionGraph {
	var rows, results []int64
	assignment := t.scratch()
	for a := range t.enc.Domain(x).All() {
		for b := range t.enc.Domain(y).All() {
			t.enc.Poll(maxFunctionNodes)
			assignment[x.Index()] = a
			assignment[y.Index()] = b
			v, ok := e.Eval(assignment)
			if !ok {
				return functionGraph{}
			}
			rows = append(rows, a, b, v)
			results = append(results, v)
		}
	}
	return functionGraph{slices.Clip(rows), results, model.Values(results...)}
}

// Condition returns e as a table if it is small and names some variable several times,
// since its parts would each see too little of it.
func (t *Tabulator) Condition(e model.Expr, scope []int) (_ model.Table, ok bool) {
	if len(scope) < 3 {
		return model.Table{}, false
	}
	occurrences := shape.Occurrences(e)
	if occurrences < len(scope)+2 || shape.IsSimple(e) {
		return model.Table{}, false
	}
	assignments := t.assignments(scope)
	cost := num.Mul(assignments, int64(1+occurrences/8))
	if assignments > maxConditionRows || !t.enc.Tables.Affords(cost) {
		return model.Table{}, false
	}
	t.enc.Tables.Charge(cost)
	return t.Solutions(e, scope), true
}

// Custom returns a user's predicate as a table, if it is small.
func (t *Tabulator) Custom(k model.Custom, scope []int) (_ model.Table, ok bool) {
	assignments := t.assignments(scope)
	if len(scope) == 0 || assignments > maxCustomRows || t.customValues >= customBudget {
		return model.Table{}, false
	}
	t.customValues += assignments * int64(len(scope))
	return t.Solutions(k, scope), true
}

// Solutions returns the table of the assignments to scope where k holds, at any cost.
func (t *Tabulator) Solutions(k model.Constraint, scope []int) model.Table {
	terms := make([]model.Expr, len(scope))
	for position, i := range scope {
		terms[position] = t.model.Var(i)
	}
	return model.Table{Terms: terms, Rows: t.appendRows(nil, k, scope, 0)}
}

// assignments returns how many the variables of a scope have, saturated.
func (t *Tabulator) assignments(scope []int) int64 {
	product := int64(1)
	for _, i := range scope {
		product = num.Mul(product, t.enc.Size(trail.VarAt(i)))
	}
	return product
}

// appendRows appends the assignments to scope, from the given position on, where k holds.
func (t *Tabulator) appendRows(rows []int64, k model.Constraint, scope []int, position int) []int64 {
	assignment := t.scratch()
	if position < len(scope) {
		for v := range t.enc.Domain(trail.VarAt(scope[position])).All() {
			assignment[scope[position]] = v
			rows = t.appendRows(rows, k, scope, position+1)
		}
		return rows
	}
	// There is no telling how long a user's predicate takes.
	t.enc.PollNow()
	if model.Holds(k, assignment) {
		for _, i := range scope {
			rows = append(rows, assignment[i])
		}
	}
	return rows
}

func (t *Tabulator) scratch() []int64 {
	if t.assignment == nil {
		t.assignment = make([]int64, t.model.NumVars())
	}
	return t.assignment
}
