package presolve

import (
	"slices"

	"github.com/psolve/psolve/internal/num"
	"github.com/psolve/psolve/model"
)

// This file simplifies one row at a time.

// maxNarrowings caps how often rows narrow one variable. The search deals with what creeps.
const maxNarrowings = 12

func (p *presolver) simplifyRow(at id) {
	c := &p.constraints[at]
	if c.guarded() && !p.simplifyGuard(at) {
		return
	}
	known := p.normalise(&c.row)
	switch {
	case known != unknown:
		p.settleRow(at, known)
	case c.kind == plain && len(c.terms) == 1:
		x, allowed := c.terms[0].x, c.values()
		p.remove(at)
		p.restrict(x, allowed)
	case p.rewriteAsLogic(at):
	case c.kind != plain:
	case c.equation() && len(c.terms) == 2 && p.substituteBy(at):
	case !c.unequal:
		p.narrowByRow(&c.row)
	}
}

// simplifyGuard makes a row plain if its guard is known, and reports whether it is still there.
func (p *presolver) simplifyGuard(at id) bool {
	c := &p.constraints[at]
	guard, known := p.resolveLiteral(c.guard)
	c.guard = guard
	switch {
	case known == unknown:
		return true
	case known == fails && c.kind == implied:
		p.remove(at)
		return false
	case known == fails:
		c.row = c.not()
	}
	c.kind = plain
	return true
}

// settleRow removes a row whose truth is known.
func (p *presolver) settleRow(at id, known truth) {
	c := p.constraints[at]
	p.remove(at)
	p.note("decided rows")
	switch {
	case known == fails && c.kind == plain:
		panic(refuted)
	case known == fails:
		p.assert(c.guard.not())
	case c.kind == defined:
		p.assert(c.guard)
	}
}

// normalise brings r to its simplified form, without a bound that always holds, unless its truth is known.
func (p *presolver) normalise(r *row) truth {
	p.resolveTerms(r)
	if !r.divide() {
		return truthOf(r.unequal)
	}
	if len(r.terms) == 1 && r.lo == r.hi && !p.vars[r.terms[0].x].domain.Contains(r.lo) {
		return truthOf(r.unequal)
	}
	least, most := p.activity(r.terms)
	known := r.judge(least.Narrow(), most.Narrow())
	if r.lo != r.hi && least.Narrow() >= r.lo {
		r.lo = -inf
	}
	if r.lo != r.hi && most.Narrow() <= r.hi {
		r.hi = inf
	}
	return known
}

// resolveTerms leaves only open variables in r.
func (p *presolver) resolveTerms(r *row) {
	if !slices.ContainsFunc(r.terms, func(t term) bool { return !p.open(t.x) }) {
		return
	}
	f := form{terms: r.terms[:0]}
	var constant num.Wide
	for _, t := range r.terms {
		a := p.resolve(t.x)
		constant = constant.Plus(num.Product(t.coeff, a.offset))
		if a.scale != 0 {
			f.terms = append(f.terms, term{a.x, exact(num.Mul(t.coeff, a.scale))})
		}
	}
	if !f.merge() {
		panic(abandoned)
	}
	r.terms = f.terms
	r.shift(constant)
	p.stale = true
}

// divide makes the coefficients coprime and the first positive. It returns false if no
// multiple of their common factor lies between the bounds.
func (r *row) divide() bool {
	factor := int64(0)
	for _, t := range r.terms {
		factor = num.GCD(factor, t.coeff)
		if factor == 1 {
			break
		}
	}
	if factor > 1 && num.Finite(r.lo) {
		r.lo = num.CeilDiv(r.lo, factor)
	}
	if factor > 1 && num.Finite(r.hi) {
		r.hi = num.FloorDiv(r.hi, factor)
	}
	if factor > 0 && r.terms[0].coeff < 0 {
		factor = -factor
		r.lo, r.hi = -r.hi, -r.lo
	}
	for i := 0; factor != 1 && i < len(r.terms); i++ {
		r.terms[i].coeff /= factor
	}
	return r.lo <= r.hi
}

// narrowByRow narrows the bounds of the variables of a row that must hold.
func (p *presolver) narrowByRow(r *row) {
	least, most := p.activity(r.terms)
	for _, t := range r.terms {
		allowed := r.allows(t, p.bounds(t.x), least, most)
		if v := &p.vars[t.x]; allowed != p.bounds(t.x) && v.narrowed < maxNarrowings {
			v.narrowed++
			p.restrict(t.x, model.Interval(allowed.Min, allowed.Max))
		}
	}
}

// rewriteAsLogic turns a row on Booleans into clauses or a parity, and reports whether it could.
func (p *presolver) rewriteAsLogic(at id) bool {
	c := p.constraints[at]
	if slices.ContainsFunc(c.terms, func(t term) bool { return num.Abs(t.coeff) != 1 || !p.boolean(t.x) }) {
		return false
	}
	if literals, ok := p.rowAsClause(c.row); ok {
		p.remove(at)
		p.addGuardedClause(c.kind, c.guard, literals)
		return true
	}
	if c.kind != defined {
		return false
	}
	if literals, ok := p.rowAsClause(c.not()); ok {
		p.remove(at)
		p.addGuardedClause(defined, c.guard.not(), literals)
		return true
	}
	if len(c.terms) != 2 {
		return false
	}
	// What is left says that the sum has its middle value, or has not.
	p.remove(at)
	p.addParity([]literal{c.guard.not(), positive(c.terms[0].x), positive(c.terms[1].x)}, (c.lo%2 != 0) != c.unequal)
	return true
}

// rowAsClause returns literals of which r says that one holds. Its terms are Booleans, times 1 or -1.
func (p *presolver) rowAsClause(r row) (literals []literal, ok bool) {
	least, most := p.activity(r.terms)
	allowed := r.values().Intersect(model.Interval(least.Narrow(), most.Narrow()))
	if allowed.Size() != int64(len(r.terms)) || len(allowed.Ranges()) > 1 {
		return nil, false
	}
	aboveLeast := allowed.Min() > least.Narrow()
	for _, t := range r.terms {
		literals = append(literals, literalFor(t.x, num.Bit((t.coeff > 0) == aboveLeast)))
	}
	return literals, true
}

// addGuardedClause adds a clause in the place of a row of the given kind.
func (p *presolver) addGuardedClause(k kind, guard literal, literals []literal) {
	p.note("rows as clauses")
	switch k {
	case defined:
		p.addGate(guard, literals)
	case implied:
		p.addClause(append(literals, guard.not())...)
	default:
		p.addClause(literals...)
	}
}
