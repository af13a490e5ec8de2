package invariant

import (
	"slices"

	"github.com/psolve/psolve/internal/num"
	"github.com/psolve/psolve/model"
)

// shortSum is the number of terms up to which any equation is taken to define one of them.
const shortSum = 3

// A definition is what is known of a variable while the graph is built.
type definition struct {
	value    model.Expr
	exists   bool
	building bool
	searched bool // the model's own search, or a circuit, takes it as a decision
	node     Node
	built    bool
}

// variable returns the node for a variable. A definition that turns out to depend on the
// variable itself stays a constraint.
func (b *builder) variable(i int) Node {
	d := &b.definitions[i]
	switch {
	case d.built:
	case !d.exists || d.building:
		d.node = b.decision(i)
	default:
		d.building = true
		b.define(d, b.nested(d.value), b.model.Domain(i))
	}
	d.built = true
	return d.node
}

// nested is expr for a definition. It gives up before a chain of those overflows the stack.
func (b *builder) nested(value model.Expr) Node {
	b.depth++
	if b.depth > maxDepth {
		panic(giveUp{})
	}
	n := b.expr(value)
	b.depth--
	return n
}

func (b *builder) define(d *definition, value Node, domain model.Domain) {
	if d.built {
		f := b.formOf(value)
		b.addNode(&f, -1, d.node)
		b.require(b.distance(f, 0, 0))
		return
	}
	d.node = value
	if domain.Empty() {
		panic(giveUp{})
	}
	if bounds := b.nodes[value].bounds; bounds.Max-bounds.Min > maxWidth { // Products of such would soon be too large.
		d.node = b.confine(value, domain.Min(), domain.Max())
	} else {
		b.require(b.distance(b.formOf(value), domain.Min(), domain.Max()))
	}
	if len(domain.Ranges()) > 1 {
		b.require(b.not(b.member(value, domain)))
	}
}

// findDefinitions takes equations out of the conditions: first those with a variable on one
// side, and then those that can be solved for one.
func (b *builder) findDefinitions() {
	b.conditions = slices.DeleteFunc(b.conditions, b.takeFunction)
	b.conditions = slices.DeleteFunc(b.conditions, b.takeSum)
}

func (b *builder) isFree(e model.Expr) bool {
	return e.Op() == model.OpVar && !b.definitions[e.Index()].exists && b.model.Domain(e.Index()).Size() > 1
}

func (b *builder) take(x, value model.Expr) bool {
	b.definitions[x.Index()].value = value
	b.definitions[x.Index()].exists = true
	return true
}

func (b *builder) takeFunction(cond model.Expr) bool {
	if cond.Op() != model.OpEq {
		return false
	}
	for side, x := range cond.Args() {
		if value := cond.Args()[1-side]; b.isFree(x) && value.Op() > model.OpVar {
			return b.take(x, value)
		}
	}
	return false
}

func (b *builder) takeSum(cond model.Expr) bool {
	if cond.Op() != model.OpEq {
		return false
	}
	terms, coeffs := b.flatten(nil, nil, model.Sub(cond.Args()[0], cond.Args()[1]), 1)
	chosen := b.dependent(terms, coeffs)
	if chosen < 0 {
		return false
	}
	x, sign := terms[chosen], -coeffs[chosen]
	terms = slices.Delete(terms, chosen, chosen+1)
	coeffs = slices.Delete(coeffs, chosen, chosen+1)
	return b.take(x, model.WeightedSum([]int64{sign}, []model.Expr{model.WeightedSum(coeffs, terms)}))
}

func (b *builder) flatten(terms []model.Expr, coeffs []int64, e model.Expr, coeff int64) ([]model.Expr, []int64) {
	b.spend(1)
	if e.Op() != model.OpSum {
		return append(terms, e), append(coeffs, limited(coeff))
	}
	for i, arg := range e.Args() {
		terms, coeffs = b.flatten(terms, coeffs, arg, num.Mul(coeff, e.Coeff(i)))
	}
	return terms, coeffs
}

// dependent returns the position of the term that an equation seems to define, or -1. That is
// the widest or, of equals, the latest. In a long sum it must stand out from the others.
func (b *builder) dependent(terms []model.Expr, coeffs []int64) int {
	chosen, open, widest := -1, 0, int64(0)
	for i, x := range terms {
		if x.Op() != model.OpConst {
			open++
		}
		if num.Abs(coeffs[i]) == 1 && b.isFree(x) && (chosen < 0 || b.moreDependent(x, terms[chosen])) {
			chosen = i
		}
	}
	for i, x := range terms {
		if i != chosen && b.isFree(x) {
			widest = max(widest, b.model.Domain(x.Index()).Size())
		}
	}
	if chosen < 0 {
		return chosen
	}
	size := b.model.Domain(terms[chosen].Index()).Size()
	if size > 2 && (size > widest || open <= shortSum && size >= widest/2) || open == 2 && size >= widest {
		return chosen
	}
	return -1
}

func (b *builder) moreDependent(x, y model.Expr) bool {
	if mine, theirs := b.definitions[x.Index()].searched, b.definitions[y.Index()].searched; mine != theirs {
		return theirs
	}
	mine, theirs := b.model.Domain(x.Index()).Size(), b.model.Domain(y.Index()).Size()
	return mine/2 > theirs || theirs/2 <= mine && x.Index() > y.Index()
}

// markSearched notes the variables of some expressions as ones that had best stay decisions.
func (b *builder) markSearched(exprs []model.Expr) {
	for _, e := range exprs {
		for _, i := range model.Scope(e) {
			b.definitions[i].searched = true
		}
	}
}

// groupEquation makes a group of the terms of a plain sum that has a limit.
func (b *builder) groupEquation(cond model.Expr, violation Node) {
	nd := &b.nodes[violation]
	if nd.kind == distance && len(nd.args) > 2 && cond.Op() != model.OpOr && slices.Min(nd.coeffs) == slices.Max(nd.coeffs) {
		b.addGroup(nd.args, Group{Tight: nd.lo == nd.hi})
	}
}
