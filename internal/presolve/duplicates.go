package presolve

import (
	"slices"
)

// This file compares the rows that have the same sum.

// mergeRows leaves one plain row for each sum, decides the guarded rows that it can, and
// equates the guards that define one condition.
func (p *presolver) mergeRows() {
	plainOf := map[uint64]id{}
	for at, c := range p.live() {
		if c.kind != plain || c.unequal {
			continue
		}
		first, found := p.twin(plainOf, hashTerms(c.terms), at)
		if found {
			p.intersect(first, at)
		}
	}
	definitionOf := map[uint64]id{}
	for at, c := range p.live() {
		if !c.linear() || c.kind == plain && !c.unequal {
			continue
		}
		hash := hashTerms(c.terms)
		known := unknown
		if first, found := plainOf[hash]; found && slices.Equal(p.constraints[first].terms, c.terms) {
			p.trim(first, c)
			known = c.judge(p.constraints[first].lo, p.constraints[first].hi)
		}
		if known != unknown {
			p.settleRow(at, known)
		} else if c.kind != implied {
			p.mergeDefinition(definitionOf, hash, at)
		}
	}
}

// trim takes from the end of a plain row the value that c, on the same sum, may rule out.
func (p *presolver) trim(at id, c *constraint) {
	r := &p.constraints[at].row
	switch {
	case c.kind != plain || r.lo == r.hi:
		return
	case c.lo == r.lo:
		r.lo++
	case c.lo == r.hi:
		r.hi--
	default:
		return
	}
	p.enqueue(at)
}

func hashTerms(terms []term) (hash uint64) {
	for _, t := range terms {
		hash = mix(mix(hash, int64(t.x)), t.coeff)
	}
	return hash
}

func mix(hash uint64, v int64) uint64 {
	hash = (hash + uint64(v) + 1) * 0x9e3779b97f4a7c15
	return hash ^ hash>>29
}

// twin returns the row that a table has for a hash, if that has the same sum as another.
// Otherwise it enters the other.
func (p *presolver) twin(table map[uint64]id, hash uint64, other id) (first id, found bool) {
	terms := p.constraints[other].terms
	p.spend(16 + len(terms))
	first, found = table[hash]
	if found && slices.Equal(p.constraints[first].terms, terms) {
		return first, true
	}
	table[hash] = other
	return 0, false
}

// intersect takes one plain row into another with the same sum.
func (p *presolver) intersect(kept, other id) {
	c, d := &p.constraints[kept], &p.constraints[other]
	c.lo = max(c.lo, d.lo)
	c.hi = min(c.hi, d.hi)
	if c.lo > c.hi {
		panic(refuted)
	}
	p.remove(other)
	p.enqueue(kept)
	p.note("duplicate rows")
}

// mergeDefinition looks for an earlier row with the condition of a defined one, or with
// its negation. It takes a plain disequality for a definition of falsehood.
func (p *presolver) mergeDefinition(table map[uint64]id, hash uint64, at id) {
	c := &p.constraints[at]
	if c.kind == defined && (c.unequal || c.hi == inf) {
		c.guard, c.row = c.guard.not(), c.not()
	}
	first, found := p.twin(table, mix(mix(hash, c.lo), c.hi), at)
	d := &p.constraints[first]
	if !found || d.lo != c.lo || d.hi != c.hi {
		return
	}
	switch a, b := c.guard, d.guard; {
	case d.kind == plain:
		p.settleRow(at, truthOf(c.unequal))
	case c.kind == plain:
		p.settleRow(first, fails)
	default:
		p.remove(at)
		p.equate(a, b)
		p.note("duplicate rows")
	}
}
