package invariant

import (
	"slices"

	"github.com/psolve/psolve/internal/num"
	"github.com/psolve/psolve/model"
)

// expr returns the node for an expression.
func (b *builder) expr(e model.Expr) Node {
	switch e.Op() {
	case model.OpConst:
		return b.constant(e.Constant())
	case model.OpVar:
		return b.variable(e.Index())
	default:
	}
	n, known := b.nodeOf[e]
	if known {
		return n
	}
	if e.Op().IsCondition() {
		n = b.condition(e)
	} else {
		n = b.number(e)
	}
	b.nodeOf[e] = n
	return n
}

func (b *builder) exprs(list []model.Expr) []Node { return each(list, b.expr) }

func each(list []model.Expr, build func(model.Expr) Node) []Node {
	nodes := make([]Node, len(list))
	for i, e := range list {
		nodes[i] = build(e)
	}
	return nodes
}

// truth returns 1 where e is not 0.
func (b *builder) truth(e model.Expr) Node {
	n := b.expr(e)
	if bounds := b.nodes[n].bounds; bounds.Min >= 0 && bounds.Max <= 1 {
		return n
	}
	return b.not(b.within(b.formOf(n), 0, 0))
}

func (b *builder) condition(e model.Expr) Node {
	switch args := e.Args(); e.Op() {
	case model.OpIn:
		return b.member(b.expr(args[0]), e.Set())
	case model.OpNot:
		return b.not(b.truth(args[0]))
	case model.OpAnd:
		return b.within(b.formOf(each(args, b.truth)...), int64(len(args)), unlimited)
	case model.OpOr:
		return b.within(b.formOf(each(args, b.truth)...), 1, unlimited)
	case model.OpXor:
		count := b.sum(b.formOf(each(args, b.truth)...))
		return b.function([]Node{count}, model.Range{Max: 1}, 1, func(v []int64) int64 { return v[0] & 1 })
	case model.OpNe:
		return b.not(b.within(b.comparison(model.OpEq, args[0], args[1])))
	default:
		return b.within(b.comparison(e.Op(), args[0], args[1]))
	}
}

func (b *builder) member(n Node, set model.Domain) Node {
	bounds := b.nodes[n].bounds
	set = set.Intersect(model.Interval(bounds.Min, bounds.Max))
	switch len(set.Ranges()) {
	case 0:
		return b.constant(0)
	case 1:
		return b.within(b.formOf(n), set.Min(), set.Max())
	default:
		return b.function([]Node{n}, model.Range{Max: 1}, 2, func(v []int64) int64 { return num.Bit(set.Contains(v[0])) })
	}
}

// violation returns a node that is 0 where a condition holds, and grows with how far it is from that.
func (b *builder) violation(e model.Expr) Node {
	switch args := e.Args(); {
	case e.Op() == model.OpAnd:
		return b.sum(b.formOf(each(args, b.violation)...))
	case e.Op() == model.OpOr && slices.ContainsFunc(args, isGraded):
		return b.extremum(least, each(args, b.violation))
	case e.Op() == model.OpOr:
		return b.distance(b.formOf(each(args, b.truth)...), 1, unlimited)
	case isGraded(e) || e.Op() == model.OpEq:
		return b.distance(b.comparison(e.Op(), args[0], args[1]))
	default:
		return b.not(b.truth(e))
	}
}

func isGraded(e model.Expr) bool { return model.OpLe <= e.Op() && e.Op() <= model.OpGt }

func (b *builder) number(e model.Expr) Node {
	args := e.Args()
	switch e.Op() {
	case model.OpSum:
		var f form
		b.addExpr(&f, 1, e)
		return b.sum(f)
	case model.OpMul:
		return b.product(b.expr(args[0]), b.expr(args[1]))
	case model.OpAbs:
		return b.distance(b.formOf(b.expr(args[0])), 0, 0)
	case model.OpMin:
		return b.extremum(least, b.exprs(args))
	case model.OpMax:
		return b.extremum(greatest, b.exprs(args))
	case model.OpIf:
		return b.element(b.truth(args[0]), []Node{b.expr(args[2]), b.expr(args[1])})
	case model.OpElement:
		return b.element(b.expr(args[0]), b.exprs(args[1:]))
	case model.OpLookup:
		return b.lookup(b.expr(args[0]), e.Table())
	case model.OpCount:
		b.expr(args[0]) // It must be defined, even with no terms.
		return b.countIf(args[1:], func(term model.Expr) Node { return b.within(b.comparison(model.OpEq, term, args[0])) })
	case model.OpAmong:
		return b.countIf(args, func(term model.Expr) Node { return b.member(b.expr(term), e.Set()) })
	case model.OpNValues:
		f := b.formOf(b.countIf(args, func(term model.Expr) Node { return b.not(b.member(b.expr(term), e.Set())) }))
		b.addNode(&f, -1, b.repeats(b.exprs(args), e.Set()))
		return b.sum(f)
	case model.OpArgMax, model.OpArgMin:
		return b.position(e.Op(), b.exprs(args))
	default:
		return b.arithmetic(e.Op(), b.expr(args[0]), b.expr(args[1]))
	}
}

func (b *builder) countIf(terms []model.Expr, holds func(model.Expr) Node) Node {
	return b.sum(b.formOf(each(terms, holds)...))
}
