package presolve

import (
	"github.com/psolve/psolve/internal/num"
	"github.com/psolve/psolve/model"
)

// This file replaces one variable by an affine function of another.

const (
	// maxScale caps the factor of a substitution, so that coefficients seldom outgrow their limit.
	maxScale = 1 << 12
	// maxMagnitude caps the values of a variable that is scaled or shifted.
	maxMagnitude = 1 << 48
)

// startShifting allows the substitutions that would have hidden the shape of a machine.
func (p *presolver) startShifting() {
	p.shifting = true
	for at, c := range p.live() {
		if c.equation() && len(c.terms) == 2 {
			p.enqueue(at)
		}
	}
}

// substituteBy uses up an equation of two terms, and reports whether it could.
func (p *presolver) substituteBy(at id) bool {
	c := &p.constraints[at]
	for _, i := range p.byExpendability(c.terms[0].x, c.terms[1].x) {
		t, other := c.terms[i], c.terms[1-i]
		a := affine{x: other.x, scale: -other.coeff * t.coeff, offset: c.lo * t.coeff}
		if num.Abs(t.coeff) == 1 && p.maySubstitute(t.x, a) {
			p.remove(at)
			p.substitute(t.x, a)
			return true
		}
	}
	return false
}

// byExpendability returns 0 and 1, for x and y, with the one that had better go first.
func (p *presolver) byExpendability(x, y variable) [2]int {
	if p.vars[x].auxiliary && !p.vars[y].auxiliary {
		return [2]int{0, 1}
	}
	return [2]int{1, 0}
}

// maySubstitute reports whether a can stand for x. Anything but a plain variable would only
// come back as a hidden one if a general constraint names x. A literal must stay a literal.
func (p *presolver) maySubstitute(x variable, a affine) bool {
	v, w := &p.vars[x], &p.vars[a.x]
	negation := a.scale == -1 && a.offset == 1
	switch {
	case a.scale == 1 && a.offset == 0:
		return true
	case v.searched || v.opaque:
		return false
	case p.boolean(x):
		return negation
	default:
		return p.shifting && num.Abs(a.scale) <= maxScale && max(v.hi, -v.lo, w.hi, -w.lo, num.Abs(a.offset)) <= maxMagnitude
	}
}

// substitute replaces x by a from now on. Both variables are open.
func (p *presolver) substitute(x variable, a affine) {
	p.note("substituted variables")
	p.restrict(a.x, a.preimage(p.vars[x].domain))
	p.wake(x)
	v, w := &p.vars[x], &p.vars[a.x]
	w.uses = append(w.uses, v.uses...)
	w.auxiliary = w.auxiliary && v.auxiliary
	w.searched = w.searched || v.searched
	w.opaque = w.opaque || v.opaque
	v.fate = substituted
	v.alias = a
	v.uses = nil
	p.steps = append(p.steps, step{x, p.affineExpr(a)})
	p.stale = true
}

// preimage returns the values of the variable of a that take a into a set.
func (a affine) preimage(set model.Domain) model.Domain {
	ranges := make([]model.Range, len(set.Ranges()))
	for i, r := range set.Ranges() {
		lo, hi := r.Min-a.offset, r.Max-a.offset
		if a.scale < 0 {
			lo, hi = hi, lo
		}
		ranges[i] = model.Range{Min: num.CeilDiv(lo, a.scale), Max: num.FloorDiv(hi, a.scale)}
	}
	return model.Ranges(ranges...)
}

func (p *presolver) affineExpr(a affine) model.Expr {
	switch {
	case a.scale == 0:
		return model.Const(a.offset)
	case a.scale == 1 && a.offset == 0:
		return p.model.Var(int(a.x))
	default:
		return model.WeightedSum([]int64{a.scale, 1}, []model.Expr{p.model.Var(int(a.x)), model.Const(a.offset)})
	}
}

// equate makes two literals equal.
func (p *presolver) equate(a, b literal) {
	var f form
	f.addLiteral(1, a)
	f.addLiteral(-1, b)
	r, _ := f.compare(model.OpEq)
	p.addRow(r)
}

// mayEquate reports whether equating two literals, on different open variables, would be rid of one.
func (p *presolver) mayEquate(a, b literal) bool {
	image := func(l literal) affine {
		flipped := a.value() ^ b.value()
		return affine{x: l.variable(), scale: 1 - 2*flipped, offset: flipped}
	}
	return p.maySubstitute(a.variable(), image(b)) || p.maySubstitute(b.variable(), image(a))
}
