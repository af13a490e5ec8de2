package presolve

import (
	"cmp"
	"slices"
)

func (p *presolver) simplifyClause(at id) {
	c := &p.constraints[at]
	satisfied := p.resolveClause(c)
	switch literals := c.literals; {
	case satisfied:
		p.remove(at)
	case len(literals) == 0:
		panic(refuted)
	case len(literals) == 1:
		p.remove(at)
		p.assert(literals[0])
	}
}

// resolveClause leaves the literals of c open, different and in order, unless one of them must hold.
func (p *presolver) resolveClause(c *constraint) (satisfied bool) {
	kept := c.literals[:0]
	for _, written := range c.literals {
		switch l, known := p.resolveLiteral(written); known {
		case holds:
			return true
		case unknown:
			kept = append(kept, l)
		case fails:
		}
	}
	slices.Sort(kept)
	kept = slices.Compact(kept)
	p.stale = p.stale || len(kept) < len(c.literals)
	c.literals = kept
	for i := 1; i < len(kept); i++ {
		if kept[i] == kept[i-1].not() {
			return true
		}
	}
	return false
}

// subsumeClauses removes each clause that contains another, and each literal of a clause
// that contains another but for the negation of that literal.
func (p *presolver) subsumeClauses() {
	limit := p.allowance()
	for at, c := range p.live() {
		if p.work > limit {
			return
		}
		if c.kind == clause && !c.queued {
			p.subsumeBy(at)
		}
	}
}

func (p *presolver) subsumeBy(at id) {
	literals := p.constraints[at].literals
	rarest := slices.MinFunc(literals, func(a, b literal) int {
		return cmp.Compare(len(p.vars[a.variable()].uses), len(p.vars[b.variable()].uses))
	})
	for _, other := range p.vars[rarest.variable()].uses {
		c := &p.constraints[other]
		p.spend(4)
		if other == at || c.kind != clause || len(c.literals) < len(literals) {
			continue
		}
		p.spend(len(c.literals))
		switch opposed, contained := containedBut(literals, c.literals); {
		case !contained:
		case opposed < 0:
			p.remove(other)
			p.note("subsumed clauses")
		default:
			c.literals = slices.Delete(c.literals, opposed, opposed+1)
			p.enqueue(other)
			p.stale = true
			p.note("shortened clauses")
		}
	}
}

// containedBut reports whether each literal of part is in whole, both in order, except that
// one may be there negated. opposed is the position of that one in whole, or -1.
func containedBut(part, whole []literal) (opposed int, contained bool) {
	opposed = -1
	at := 0
	for _, l := range part {
		for at < len(whole) && whole[at].variable() < l.variable() {
			at++
		}
		switch {
		case at < len(whole) && whole[at] == l:
		case at < len(whole) && whole[at] == l.not() && opposed < 0:
			opposed = at
		default:
			return -1, false
		}
	}
	return opposed, true
}
