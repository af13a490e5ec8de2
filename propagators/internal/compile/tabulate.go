package compile

import (
	"slices"

	"github.com/psolve/psolve/internal/num"
	"github.com/psolve/psolve/model"
	"github.com/psolve/psolve/propagators/internal/predicate"
	"github.com/psolve/psolve/trail"
)

const (
	// maxTabulated is the number of assignments up to which a function becomes a table.
	maxTabulated = 1 << 12
	// maxTabulatedNodes is the size up to which the expression of such a function is looked at.
	maxTabulatedNodes = 128
	// tabulationBudget caps the assignments of all distinct such tables together.
	tabulationBudget = 1 << 20
	// maxCustomRows is the number of assignments up to which a user's predicate becomes a table.
	maxCustomRows = 1 << 16
	// customBudget caps the values in the rows that are tried for all such tables.
	customBudget = 1 << 25
)

// A tabulation is the graph of a function: its rows, each ending in the result.
type tabulation struct {
	rows  []int64 // nil if the function is undefined somewhere
	image model.Domain
}

// tabulate posts e as a table if it is a small function of two variables whose
// values do not follow their bounds, such as |x - y|. Bounds reasoning on its
// parts would miss most of what the table removes.
func (c *compiler) tabulate(e model.Expr, result resultMaker) (z trail.Var, ok bool) {
	if op := e.Op(); op != model.OpAbs && op != model.OpMod && op != model.OpDiv {
		return 0, false
	}
	if nodes := maxTabulatedNodes; !within(e, &nodes) {
		return 0, false
	}
	scope := model.Scope(e)
	if len(scope) != 2 {
		return 0, false
	}
	x, y := trail.VarAt(scope[0]), trail.VarAt(scope[1])
	if c.Size(x) > maxTabulated/c.Size(y) {
		return 0, false
	}
	if firstVar(e) != x.Index() {
		x, y = y, x
	}
	key := string(appendDomain(appendDomain(appendShape(nil, e, x.Index()), c.Domain(x)), c.Domain(y)))
	t, known := c.tabulations[key]
	if !known && c.tabulated < tabulationBudget {
		t, c.tabulated = c.graphOf(e, x, y), c.tabulated+c.Size(x)*c.Size(y)
		c.tabulations[key] = t
	}
	if t.rows == nil {
		return 0, false
	}
	z = result(t.image)
	c.tables.Post([]trail.Var{x, y, z}, t.rows, false)
	return z, true
}

// within takes the nodes of e from a budget, and reports whether that has sufficed.
func within(e model.Expr, budget *int) bool {
	*budget--
	return *budget >= 0 && !slices.ContainsFunc(e.Args(), func(arg model.Expr) bool { return !within(arg, budget) })
}

func (c *compiler) graphOf(e model.Expr, x, y trail.Var) tabulation {
	var rows, image []int64
	if c.assignment == nil {
		c.assignment = make([]int64, c.model.NumVars())
	}
	for a := range c.Domain(x).All() {
		for b := range c.Domain(y).All() {
			c.Poll(maxTabulatedNodes)
			c.assignment[x.Index()], c.assignment[y.Index()] = a, b
			v, ok := e.Eval(c.assignment)
			if !ok {
				return tabulation{}
			}
			rows, image = append(rows, a, b, v), append(image, v)
		}
	}
	return tabulation{slices.Clip(rows), model.Values(image...)}
}

// custom posts a user's predicate, as a table if it can.
func (c *compiler) custom(k model.Custom) {
	scope := model.Scope(k)
	if rows := c.assignments(scope); len(scope) > 0 && rows <= maxCustomRows && c.customValues < customBudget {
		c.customValues += rows * int64(len(scope))
		c.postTableOf(k, scope)
	} else {
		predicate.Post(c.Builder, k)
	}
}

// assignments returns how many the variables of a scope have, saturated.
func (c *compiler) assignments(scope []int) int64 {
	product := int64(1)
	for _, i := range scope {
		product = num.Mul(product, c.Size(trail.VarAt(i)))
	}
	return product
}

// postTableOf posts k as the table of its solutions.
func (c *compiler) postTableOf(k model.Constraint, scope []int) {
	t := model.Table{Rows: c.appendRows(nil, k, scope, 0)}
	for _, i := range scope {
		t.Terms = append(t.Terms, c.model.Var(i))
	}
	c.table(t)
}

// appendRows appends the assignments to scope, from the given position on, where k holds.
func (c *compiler) appendRows(rows []int64, k model.Constraint, scope []int, position int) []int64 {
	if c.assignment == nil {
		c.assignment = make([]int64, c.model.NumVars())
	}
	if position < len(scope) {
		for v := range c.Domain(trail.VarAt(scope[position])).All() {
			c.assignment[scope[position]] = v
			rows = c.appendRows(rows, k, scope, position+1)
		}
		return rows
	}
	// There is no telling how long a user's predicate takes.
	if c.PollNow(); model.Holds(k, c.assignment) {
		for _, i := range scope {
			rows = append(rows, c.assignment[i])
		}
	}
	return rows
}
