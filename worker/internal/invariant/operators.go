package invariant

import (
	"slices"

	"github.com/psolve/psolve/internal/num"
	"github.com/psolve/psolve/model"
)

// function returns a node that is worked out anew whenever an argument changes, in the given work.
func (b *builder) function(args []Node, bounds model.Range, work int, compute func([]int64) int64) Node {
	if len(args) == 0 {
		return b.constant(compute(nil))
	}
	return b.derive(node{kind: function, lo: int64(work), args: args, compute: compute, bounds: bounds}, 0)
}

// undefined violates a constraint for good.
func (b *builder) undefined() Node {
	b.require(b.constant(1))
	return b.constant(0)
}

// hull returns the bounds of all of some nodes, of which there is at least one.
func (b *builder) hull(nodes []Node) model.Range {
	r := b.nodes[nodes[0]].bounds
	for _, n := range nodes {
		r = model.Range{Min: min(r.Min, b.nodes[n].bounds.Min), Max: max(r.Max, b.nodes[n].bounds.Max)}
	}
	return r
}

func (b *builder) extremum(k kind, args []Node) Node {
	if len(args) == 0 {
		return b.undefined()
	}
	r := b.hull(args)
	for _, arg := range args {
		if k == least {
			r.Max = min(r.Max, b.nodes[arg].bounds.Max)
		} else {
			r.Min = max(r.Min, b.nodes[arg].bounds.Min)
		}
	}
	return b.derive(node{kind: k, args: args, bounds: r}, 0)
}

// confine requires a node to be from lo to hi, and returns one that is and otherwise equals it.
func (b *builder) confine(n Node, lo, hi int64) Node {
	b.require(b.distance(b.formOf(n), lo, hi))
	if b.nodes[n].bounds.Min < lo {
		n = b.extremum(greatest, []Node{n, b.constant(lo)})
	}
	if b.nodes[n].bounds.Max > hi {
		n = b.extremum(least, []Node{n, b.constant(hi)})
	}
	return n
}

func (b *builder) element(index Node, list []Node) Node {
	if len(list) == 0 {
		return b.undefined()
	}
	index = b.confine(index, 0, int64(len(list)-1))
	return b.derive(node{kind: element, args: append([]Node{index}, list...), bounds: b.hull(list)}, 0)
}

func (b *builder) lookup(index Node, table []int64) Node {
	if len(table) == 0 {
		return b.undefined()
	}
	index = b.confine(index, 0, int64(len(table)-1))
	reached := table[b.nodes[index].bounds.Min : b.nodes[index].bounds.Max+1]
	b.spend(len(reached) >> 10)
	bounds := model.Range{Min: slices.Min(reached), Max: slices.Max(reached)}
	return b.derive(node{kind: lookup, args: []Node{index}, coeffs: table, bounds: bounds}, 0)
}

func (b *builder) product(x, y Node) Node {
	p, q := b.nodes[x].bounds, b.nodes[y].bounds
	corners := []int64{num.Mul(p.Min, q.Min), num.Mul(p.Min, q.Max), num.Mul(p.Max, q.Min), num.Mul(p.Max, q.Max)}
	return b.derive(node{kind: product, args: []Node{x, y}, bounds: model.Range{Min: slices.Min(corners), Max: slices.Max(corners)}}, 0)
}

func (b *builder) repeats(args []Node, except model.Domain) Node {
	if len(args) < 2 {
		return b.constant(0)
	}
	t := &tally{newByValue(b.hull(args)), except}
	b.spend(len(t.dense) / 16)
	return b.add(node{kind: repeats, args: args, tally: t, bounds: model.Range{Max: int64(len(args) - 1)}}, 0)
}

// position is OpArgMax or OpArgMin.
func (b *builder) position(op model.Op, args []Node) Node {
	if len(args) == 0 {
		return b.undefined()
	}
	extremum := slices.Min[[]int64]
	if op == model.OpArgMax {
		extremum = slices.Max[[]int64]
	}
	bounds := model.Range{Max: int64(len(args) - 1)}
	return b.function(args, bounds, len(args), func(v []int64) int64 { return int64(slices.Index(v, extremum(v))) })
}

// arithmetic is OpDiv, OpMod or OpPow. A power must have no negative exponent.
func (b *builder) arithmetic(op model.Op, x, y Node) Node {
	p := b.nodes[x].bounds
	reach := max(-p.Min, p.Max)
	if op == model.OpPow {
		y = b.confine(y, 0, unlimited)
		reach = max(num.Pow(reach, b.nodes[y].bounds.Max), 1)
	} else {
		b.require(b.within(b.formOf(y), 0, 0))
	}
	bounds := model.Range{Min: -reach, Max: reach}
	if p.Min >= 0 && b.nodes[y].bounds.Min >= 0 {
		bounds.Min = 0
	}
	return b.function([]Node{x, y}, bounds, 4, func(v []int64) int64 {
		switch {
		case op == model.OpPow:
			return num.Pow(v[0], v[1])
		case v[1] == 0:
			return 0
		case op == model.OpDiv:
			return v[0] / v[1]
		default:
			return v[0] % v[1]
		}
	})
}
