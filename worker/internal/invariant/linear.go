package invariant

import (
	"github.com/psolve/psolve/internal/num"
	"github.com/psolve/psolve/model"
)

// A form is a weighted sum of nodes, and a constant.
type form struct {
	args     []Node
	coeffs   []int64
	constant int64
}

// addNode adds a multiple of a node to f. A sum of one term is taken apart.
func (b *builder) addNode(f *form, coeff int64, n Node) {
	switch nd := &b.nodes[n]; {
	case coeff == 0:
	case nd.kind == constant:
		f.shift(num.Mul(coeff, b.Value(n)))
	case nd.kind == sum && len(nd.args) == 1:
		f.shift(num.Mul(coeff, b.Value(n)-nd.coeffs[0]*b.Value(nd.args[0])))
		b.addNode(f, num.Mul(coeff, nd.coeffs[0]), nd.args[0])
	default:
		f.args = append(f.args, n)
		f.coeffs = append(f.coeffs, limited(coeff))
	}
}

func (f *form) shift(by int64) { f.constant = limited(f.constant + limited(by)) }

func limited(v int64) int64 {
	if v < -maxMagnitude || v > maxMagnitude {
		panic(giveUp{})
	}
	return v
}

// addExpr adds a multiple of an expression to f.
func (b *builder) addExpr(f *form, coeff int64, e model.Expr) {
	b.spend(1)
	if e.Op() == model.OpConst {
		f.shift(num.Mul(coeff, e.Constant()))
		return
	}
	if e.Op() != model.OpSum {
		b.addNode(f, coeff, b.expr(e))
		return
	}
	for i, arg := range e.Args() {
		b.addExpr(f, num.Mul(coeff, e.Coeff(i)), arg)
	}
}

func (b *builder) formOf(nodes ...Node) (f form) {
	for _, n := range nodes {
		b.addNode(&f, 1, n)
	}
	return f
}

func (b *builder) boundsOf(f form) model.Range {
	r := model.Range{Min: f.constant, Max: f.constant}
	for i, arg := range f.args {
		lo := limited(num.Mul(f.coeffs[i], b.nodes[arg].bounds.Min))
		hi := limited(num.Mul(f.coeffs[i], b.nodes[arg].bounds.Max))
		r = model.Range{Min: limited(r.Min + min(lo, hi)), Max: limited(r.Max + max(lo, hi))}
	}
	return r
}

func (f form) isNode() bool { return len(f.args) == 1 && f.coeffs[0] == 1 }

func (b *builder) sum(f form) Node {
	if f.isNode() && f.constant == 0 {
		return f.args[0]
	}
	return b.derive(node{kind: sum, args: f.args, coeffs: f.coeffs, bounds: b.boundsOf(f)}, f.constant)
}

// not returns 1 - n.
func (b *builder) not(n Node) Node {
	f := form{constant: 1}
	b.addNode(&f, -1, n)
	return b.sum(f)
}

// limits returns lo and hi, or unlimited ones where a total cannot pass them.
func limits(total model.Range, lo, hi int64) (int64, int64) {
	if lo <= total.Min {
		lo = -unlimited
	}
	if hi >= total.Max {
		hi = unlimited
	}
	return min(lo, unlimited), max(hi, -unlimited)
}

// within returns the truth that f is from lo to hi.
func (b *builder) within(f form, lo, hi int64) Node {
	total := b.boundsOf(f)
	switch {
	case hi < total.Min || lo > total.Max:
		return b.constant(0)
	case lo <= total.Min && total.Max <= hi:
		return b.constant(1)
	case f.isNode() && f.constant == 0 && total == model.Range{Max: 1} && lo == 1:
		return f.args[0]
	case f.isNode() && lo == hi:
		return b.equals(f.args[0], lo-f.constant)
	}
	lo, hi = limits(total, lo, hi)
	return b.add(node{kind: within, lo: lo, hi: hi, args: f.args, coeffs: f.coeffs, bounds: model.Range{Max: 1}}, f.constant)
}

// equals returns the truth that a node has a value, which is within its bounds.
func (b *builder) equals(n Node, v int64) Node {
	if b.nodes[n].indicators == nil {
		b.nodes[n].indicators = &indicators{newByValue(b.nodes[n].bounds)}
		b.spend(len(b.nodes[n].indicators.dense) / 16)
	}
	known := b.nodes[n].indicators
	if known.get(v) == 0 {
		known.put(v, int32(b.add(node{kind: equals, lo: v, args: []Node{n}, bounds: model.Range{Max: 1}}, 0)))
	}
	return Node(known.get(v))
}

// distance returns how far f is from the range from lo to hi.
func (b *builder) distance(f form, lo, hi int64) Node {
	total := b.boundsOf(f)
	lo, hi = limits(total, lo, hi)
	bounds := model.Range{Min: max(lo-total.Max, total.Min-hi, 0), Max: max(lo-total.Min, total.Max-hi, 0)}
	return b.derive(node{kind: distance, lo: lo, hi: hi, args: f.args, coeffs: f.coeffs, bounds: bounds}, f.constant)
}

// comparison returns a form and the range that a comparison other than OpNe wants it in.
func (b *builder) comparison(op model.Op, left, right model.Expr) (f form, lo, hi int64) {
	b.addExpr(&f, 1, left)
	b.addExpr(&f, -1, right)
	switch op {
	case model.OpLe:
		return f, -unlimited, 0
	case model.OpLt:
		return f, -unlimited, -1
	case model.OpGe:
		return f, 0, unlimited
	case model.OpGt:
		return f, 1, unlimited
	default:
		return f, 0, 0
	}
}
