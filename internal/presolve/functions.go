package presolve

import (
	"slices"

	"github.com/psolve/psolve/model"
)

// This file follows the variables that are functions of one small variable, their source, as the
// attributes of a choice are. It tries each value of the source.

const (
	maxSourceSize = 256
	// maxSpread is the span of a source, for each of its values, up to which it can be the index of a lookup.
	maxSpread = 16
	// maxArithmeticImage is the number of results above which plain arithmetic is left to its bounds.
	// The compiler would otherwise take it for a table, which is slow to build.
	maxArithmeticImage = 32
	// maxTabulatedNodes is the size up to which a constraint is tried.
	maxTabulatedNodes = 128
	// maxNesting is the length at which a chain of definitions is cut.
	maxNesting = 100
	// tabulationFactor is how many times the usual allowance the rule gets, for all its rounds.
	tabulationFactor = 4
)

// A function gives a variable for each value of a source.
type function struct {
	source variable
	values []int64 // like those of the source
}

// A tabulator is one pass over the constraints, in which each comes after the definitions of its operands.
type tabulator struct {
	*presolver
	limit       int         // of the work
	definitions []id        // by variable: a constraint that may define it, or noConstraint
	visited     []bool      // by constraint
	functions   []*function // by variable
	sources     [][]int64   // by variable: its values when it was first used as a source
	assignment  []int64
}

const noConstraint id = -1

func (p *presolver) tabulateFunctions() {
	if !slices.ContainsFunc(p.constraints, isGeneralCondition) {
		return
	}
	n := len(p.vars)
	t := tabulator{
		presolver: p, limit: p.work + tabulationFactor*(p.allowance()-p.work) - p.tabulated,
		definitions: slices.Repeat([]id{noConstraint}, n), visited: make([]bool, len(p.constraints)),
		functions: make([]*function, n), sources: make([][]int64, n), assignment: make([]int64, n),
	}
	for at, c := range p.live() {
		if z := c.result(); z != noVariable && t.definitions[z] == noConstraint {
			t.definitions[z] = at
		}
	}
	before := p.work
	for at, c := range p.live() {
		if isGeneralCondition(*c) {
			t.visit(at, 0)
		}
	}
	p.tabulated += p.work - before
}

// result returns the variable that c equates with something, or noVariable.
func (c *constraint) result() variable {
	e, isExpr := c.general.(model.Expr)
	switch {
	case c.kind == defined || c.kind == gate:
		return c.guard.variable()
	case isExpr && e.Op() == model.OpEq && e.Args()[0].Op() == model.OpVar:
		return variable(e.Args()[0].Index())
	default:
		return noVariable
	}
}

func (t *tabulator) visit(at id, depth int) {
	if at == noConstraint || t.visited[at] || t.work > t.limit || depth > maxNesting {
		return
	}
	t.visited[at] = true
	c := t.constraints[at]
	if t.nodesOf(&c) > maxTabulatedNodes {
		return
	}
	c.eachVariable(func(x variable) { t.visit(t.definitions[x], depth+1) })
	switch {
	case t.work > t.limit:
	case c.kind == general:
		t.tabulate(at, &c)
	default:
		t.noteGuard(&c)
	}
}

// nodesOf returns the size of c, or any larger than maxTabulatedNodes.
func (t *tabulator) nodesOf(c *constraint) int {
	e, _ := c.general.(model.Expr)
	nodes := len(c.literals) + len(c.terms) + countNodes(e, maxTabulatedNodes)
	t.spend(min(nodes, maxTabulatedNodes))
	return nodes
}

// countNodes stops once it has passed a limit.
func countNodes(e model.Expr, limit int) int {
	nodes := 1
	for _, arg := range e.Args() {
		if nodes > limit {
			break
		}
		nodes += countNodes(arg, limit-nodes)
	}
	return nodes
}

func isGeneralCondition(c constraint) bool {
	_, isExpr := c.general.(model.Expr)
	return isExpr
}

// sourceOf returns the one small variable that a visitor's variables all follow from, if there is one.
func (t *tabulator) sourceOf(each func(visit func(variable))) (source variable, ok bool) {
	source, ok = noVariable, true
	each(func(x variable) {
		t.spend(1)
		if !ok || t.fixed(x) {
			return
		}
		if f := t.functions[x]; f != nil {
			x = f.source
		}
		ok = source == noVariable || source == x
		source = x
	})
	return source, ok && source != noVariable && t.vars[source].domain.Size() <= maxSourceSize
}

// mayDefine reports whether z can be noted as a function of a source.
func (t *tabulator) mayDefine(z, source variable) bool {
	return t.open(z) && z != source && t.functions[z] == nil && t.sources[z] == nil
}

func (t *tabulator) noteGuard(c *constraint) {
	operands := constraint{literals: c.literals, row: c.row}
	if source, ok := t.sourceOf(operands.eachVariable); ok && t.mayDefine(c.guard.variable(), source) {
		truths, _ := t.evaluate(t.original().guardValue(c), source)
		t.functions[c.guard.variable()] = &function{source, truths}
	}
}

// tabulate applies a condition on one source to that, or else notes the function that it defines.
func (t *tabulator) tabulate(at id, c *constraint) {
	condition := c.general.(model.Expr)
	if source, ok := t.sourceOf(leavesOf(condition)); ok {
		truths, _ := t.evaluate(model.Ne(condition, 0), source) // It is exact for a value of any size.
		t.keepWhere(source, func(i int) bool { return truths[i] != 0 })
		t.remove(at)
		t.note("functions of one variable")
		return
	}
	z := c.result()
	if z == noVariable {
		return
	}
	value := condition.Args()[1]
	if source, ok := t.sourceOf(leavesOf(value)); ok && t.mayDefine(z, source) {
		t.define(at, z, value, source)
	}
}

func leavesOf(e model.Expr) func(func(variable)) {
	return func(visit func(variable)) { eachLeaf(e, visit) }
}

// define narrows z and its source to each other. Where z combines several functions, it becomes one lookup.
func (t *tabulator) define(at id, z variable, value model.Expr, source variable) {
	values, exist := t.evaluate(value, source)
	var image []int64
	t.keepWhere(source, func(i int) bool { return exist[i] && t.vars[z].domain.Contains(values[i]) })
	for i, v := range t.sources[source] {
		if t.vars[source].domain.Contains(v) {
			image = append(image, values[i])
		}
	}
	v, results := &t.vars[source], model.Values(image...)
	combines := len(model.Scope(value)) > 1 && uint64(v.hi-v.lo) < uint64(maxSpread*v.domain.Size())
	if combines || value.Op() == model.OpLookup || results.Size() <= maxArithmeticImage {
		t.narrow(z, results)
	}
	t.functions[z] = &function{source, values}
	if combines && t.open(z) {
		origin := t.constraints[at].source
		t.remove(at)
		t.addGeneral(model.Eq(t.model.Var(int(z)), t.lookup(z)), origin)
		t.note("functions of one variable")
	}
}

// lookup returns the function of z as one.
func (t *tabulator) lookup(z variable) model.Expr {
	f := t.functions[z]
	source := &t.vars[f.source]
	table := slices.Repeat([]int64{t.vars[z].lo}, int(source.hi-source.lo+1))
	t.spend(len(table))
	for i, v := range t.sources[f.source] {
		if source.domain.Contains(v) {
			table[v-source.lo] = f.values[i]
		}
	}
	return model.Lookup(table, t.affineExpr(affine{f.source, 1, -source.lo}))
}

// keepWhere restricts a source to some of its first values, by their positions.
func (t *tabulator) keepWhere(source variable, wanted func(i int) bool) {
	var kept []int64
	for i, v := range t.sources[source] {
		if wanted(i) {
			kept = append(kept, v)
		}
	}
	t.narrow(source, model.Values(kept...))
}

// narrow is restrict, and counts as a change if it is one.
func (t *tabulator) narrow(x variable, allowed model.Domain) {
	before := t.vars[x].domain.Size()
	t.restrict(x, allowed)
	if t.vars[x].domain.Size() < before {
		t.note("functions of one variable")
	}
}

// valuesOf makes a variable a source, if it is none yet. It can then not become a function.
func (t *tabulator) valuesOf(source variable) []int64 {
	if t.sources[source] == nil {
		t.sources[source] = slices.Collect(t.vars[source].domain.All())
		t.spend(len(t.sources[source]))
	}
	return t.sources[source]
}

// evaluate returns e for each value of a source, from which all its variables follow.
func (t *tabulator) evaluate(e model.Expr, source variable) (values []int64, exist []bool) {
	scope, nodes := model.Scope(e), countNodes(e, 4*maxTabulatedNodes)
	columns := make([][]int64, len(scope))
	for k, x := range scope {
		columns[k] = t.column(variable(x), source)
	}
	for i := range t.valuesOf(source) {
		t.spend(2 * nodes)
		for k, x := range scope {
			t.assignment[x] = columns[k][i]
		}
		v, ok := e.Eval(t.assignment)
		values = append(values, v)
		exist = append(exist, ok)
	}
	return values, exist
}

// column returns x for each value of its source.
func (t *tabulator) column(x, source variable) []int64 {
	switch {
	case x == source:
		return t.valuesOf(source)
	case t.fixed(x):
		return slices.Repeat([]int64{t.vars[x].lo}, len(t.valuesOf(source)))
	default:
		return t.functions[x].values
	}
}
