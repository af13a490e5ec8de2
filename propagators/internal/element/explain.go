package element

import (
	"math/bits"

	"github.com/psolve/psolve/internal/kernel/cite"
	"github.com/psolve/psolve/internal/kernel/words"
	"github.com/psolve/psolve/internal/num"
	"github.com/psolve/psolve/trail"
)

// Every propagator of the package fails by a change that the store refuses, so none
// has a failure to explain.

func (*access) ExplainFailure(*trail.Reason) bool { return false }
func (*lookup) ExplainFailure(*trail.Reason) bool { return false }
func (*ladder) ExplainFailure(*trail.Reason) bool { return false }
func (*matrix) ExplainFailure(*trail.Reason) bool { return false }

// Explain serves all the propagators of Element, which differ only in how they search.
func (a *access) Explain(r *trail.Reason, atom trail.Atom) bool {
	if atom.Var == a.index && atom.Relation == trail.Unequal {
		if x := a.terms[r.Root().BitOf(a.index, atom.Value)]; x == none || cite.Apart(r, a.result, x, 0) {
			return true
		}
	}
	if v := r.Min(a.index); v == r.Max(a.index) {
		x, chosen := a.terms[r.Root().BitOf(a.index, v)], trail.Eq(a.index, v)
		return x != none && (atom.Var.Abs() == a.result && cite.Held(r, chosen, cite.Transfer(atom, a.result, x, 0)) ||
			atom.Var.Abs() == x.Abs() && cite.Held(r, chosen, cite.Transfer(atom, x, a.result, 0)))
	}
	return atom.Var.Abs() == a.result && a.explainResult(r, atom)
}

// explainResult cites that each term was out of the index's reach or met the atom.
func (a *access) explainResult(r *trail.Reason, atom trail.Atom) bool {
	root, indices := r.Root(), cite.AbsentFrom(r, a.index)
	for bit := range words.All(root.Words(a.index)) {
		if x := a.terms[bit]; x != none {
			if met := cite.Transfer(atom, a.result, x, 0); !root.True(met) && !indices.Value(root.ValueAt(a.index, bit)) && !cite.Held(r, met) {
				return false
			}
		}
	}
	return indices.Close()
}

// Explain cites the result of an index, or the indices of a result.
func (p *lookup) Explain(r *trail.Reason, a trail.Atom) bool {
	root := r.Root()
	bit := root.BitOf(a.Var, a.Value)
	if a.Var == p.index {
		return p.targets[bit] == none || cite.Held(r, trail.Ne(p.result, root.ValueAt(p.result, int(p.targets[bit]))))
	}
	indices := cite.AbsentFrom(r, p.index)
	for _, c := range p.mask(bit) {
		for rest := c.mask; rest != 0; rest &= rest - 1 {
			if !indices.Value(root.ValueAt(p.index, int(c.word)*words.Bits+bits.TrailingZeros64(rest))) {
				return false
			}
		}
	}
	return indices.Close()
}

// Explain cites the value of an index, which is noted, or the indices beyond a bound.
func (p *ladder) Explain(r *trail.Reason, a trail.Atom) bool {
	if a.Relation == trail.Unequal {
		v := r.Notes()[0]
		return v == -num.Inf || cite.Held(r, trail.Ge(p.result, v+1)) || cite.Held(r, trail.Le(p.result, v-1)) ||
			cite.Held(r, trail.Ne(p.result, v))
	}
	at, step := 0, 1
	if a.Var != p.result {
		at, step = len(p.rungs)-1, -1
	}
	indices := cite.AbsentFrom(r, p.index)
	for ; uint(at) < uint(len(p.rungs)) && p.rungs[at].value*int64(step) < a.Value; at += step {
		if u := p.rungs[at]; u.value != -num.Inf && !indices.Value(r.Root().ValueAt(p.index, u.bit)) {
			return false
		}
	}
	return indices.Close()
}

// Explain cites, for each solution with the value removed, one of its other two values.
func (p *matrix) Explain(r *trail.Reason, a trail.Atom) bool {
	root := r.Root()
	bit := root.BitOf(a.Var, a.Value)
	switch a.Var {
	case p.row:
		pairs := newPairs(r, p.column, p.cell)
		for column := range words.All(root.Words(p.column)) {
			if cell := p.starts[bit] + column; uint(cell) < uint(p.cellBits) {
				pairs.exclude(column, cell)
			}
		}
		return pairs.close()
	case p.column:
		pairs := newPairs(r, p.row, p.cell)
		for row := range words.All(root.Words(p.row)) {
			if cell := p.starts[row] + bit; uint(cell) < uint(p.cellBits) {
				pairs.exclude(row, cell)
			}
		}
		return pairs.close()
	default:
		pairs := newPairs(r, p.row, p.column)
		for row := range words.All(root.Words(p.row)) {
			if column := bit - p.starts[row]; uint(column) < uint(p.columnBits) {
				pairs.exclude(row, column)
			}
		}
		return pairs.close()
	}
}

// pairs cites that x and y could not take some pairs of values.
type pairs struct {
	root           *trail.Store
	x, y           trail.Var
	fromX, fromY   cite.Absence
	xFirst, failed bool
}

func newPairs(r *trail.Reason, x, y trail.Var) pairs {
	return pairs{root: r.Root(), x: x, y: y, fromX: cite.AbsentFrom(r, x), fromY: cite.AbsentFrom(r, y), xFirst: r.Fixed(x) && !r.Fixed(y)}
}

// exclude rules out a pair of bits. It prefers a bound, which will serve other pairs too.
func (p *pairs) exclude(xBit, yBit int) {
	u, v := p.root.ValueAt(p.x, xBit), p.root.ValueAt(p.y, yBit)
	switch {
	case !p.root.Contains(p.y, v):
	case p.fromX.Beyond(u) && (p.xFirst || !p.fromY.Beyond(v)):
		p.fromX.Value(u)
	case !p.fromY.Value(v) && !p.fromX.Value(u):
		p.failed = true
	}
}

func (p *pairs) close() bool { return !p.failed && p.fromX.Close() && p.fromY.Close() }
