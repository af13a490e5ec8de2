package presolve

import (
	"slices"

	"github.com/psolve/psolve/internal/num"
	"github.com/psolve/psolve/model"
)

// dropDefinitions takes out the variables that a row or two define, and that little else names.
func (p *presolver) dropDefinitions() {
	for range 2 { // What one pass guards directly, the next may drop.
		for x := range variable(len(p.vars)) {
			p.spend(1)
			if p.mayDrop(x) && len(p.vars[x].uses) <= 2 {
				p.dropDefinition(x)
			}
		}
		p.simplifyQueued()
		p.index()
	}
}

func (p *presolver) dropDefinition(x variable) {
	uses := p.vars[x].uses
	if len(uses) == 0 || slices.ContainsFunc(uses, func(at id) bool { return p.constraints[at].queued || p.constraints[at].kind == gone }) {
		return
	}
	first, last := uses[0], uses[len(uses)-1]
	switch {
	case len(uses) == 1 && p.defines(first, x):
		p.drop(x, p.original().guardValue(&p.constraints[first]))
		p.remove(first)
		p.note("unused definitions")
	case first == last:
	case p.defines(first, x):
		p.inline(x, first, last)
	case p.defines(last, x):
		p.inline(x, last, first)
	default:
		p.dropChoice(x, first, last)
	}
}

func (p *presolver) defines(at id, x variable) bool {
	c := &p.constraints[at]
	return (c.kind == defined || c.kind == gate) && c.guard.variable() == x
}

// inline drops the guard x of a definition if its other use is a clause that can take the definition in.
func (p *presolver) inline(x variable, definition, use id) {
	c := p.constraints[definition]
	if p.constraints[use].kind != clause {
		return
	}
	inlined := c.kind == gate && p.inlineGate(definition, use) || c.kind == defined && p.inlineRow(definition, use)
	if inlined {
		p.drop(x, p.original().guardValue(&c))
		p.remove(definition)
		p.remove(use)
		p.note("inlined definitions")
	}
}

// inlineRow has the other literal of a clause of two guard a defined row, and reports whether there are two.
func (p *presolver) inlineRow(definition, use id) bool {
	c, pair := &p.constraints[definition], p.constraints[use].literals
	if len(pair) != 2 {
		return false
	}
	own, other := pair[0], pair[1]
	if own.variable() != c.guard.variable() {
		own, other = other, own
	}
	r := row{terms: slices.Clone(c.terms), lo: c.lo, hi: c.hi, unequal: c.unequal}
	if own != c.guard {
		r = r.not()
	}
	p.add(constraint{kind: implied, guard: other.not(), row: r})
	return true
}

// solveFor returns the value that an equation gives x, and its bounds, if x is there once.
func (p *presolver) solveFor(x variable, r *row) (value form, lo, hi int64, ok bool) {
	if !r.equation() || !slices.ContainsFunc(r.terms, func(t term) bool { return t.x == x && num.Abs(t.coeff) == 1 }) {
		return value, 0, 0, false
	}
	others, sign := r.without(x)
	for i := range others {
		others[i].coeff *= -sign
	}
	value = form{terms: others, constant: sign * r.lo}
	least, most := p.activity(others)
	return value, least.Plus(num.Widen(value.constant)).Narrow(), most.Plus(num.Widen(value.constant)).Narrow(), true
}

// dropChoice drops x if all that is said of it is its value where a literal holds, and where not.
func (p *presolver) dropChoice(x variable, first, second id) {
	c, d := &p.constraints[first], &p.constraints[second]
	if c.kind != implied || d.kind != implied || c.guard != d.guard.not() || c.guard.variable() == x {
		return
	}
	guard := c.guard
	then, _, _, thenSolved := p.solveFor(x, &c.row)
	otherwise, _, _, otherwiseSolved := p.solveFor(x, &d.row)
	if v := &p.vars[x]; !thenSolved || !otherwiseSolved || !p.interval(x) || max(-v.lo, v.hi) > maxMagnitude {
		return
	}
	w := p.original()
	p.drop(x, model.If(w.literal(guard), w.form(then), w.form(otherwise)))
	p.remove(first)
	p.remove(second)
	p.keepWithin(guard, then, p.bounds(x))
	p.keepWithin(guard.not(), otherwise, p.bounds(x))
	p.note("unused definitions")
}

// keepWithin requires f to lie within bounds wherever a guard holds.
func (p *presolver) keepWithin(guard literal, f form, bounds model.Range) {
	for _, r := range [...]row{{lo: bounds.Min, hi: inf}, {lo: -inf, hi: bounds.Max}} {
		r.terms = slices.Clone(f.terms)
		r.shift(num.Widen(f.constant))
		p.add(constraint{kind: implied, guard: guard, row: r})
	}
}
