package presolve

import "slices"

// This file is for gates: literals that hold exactly where one of some others does.

func (p *presolver) addGate(guard literal, literals []literal) {
	p.add(constraint{kind: gate, guard: guard, literals: literals})
}

// simplifyGate leaves a gate only if it has several different open variables.
func (p *presolver) simplifyGate(at id) {
	c := &p.constraints[at]
	satisfied := p.resolveClause(c)
	guard, known := p.resolveLiteral(c.guard)
	c.guard = guard
	literals := c.literals
	repeats := slices.ContainsFunc(literals, func(l literal) bool { return l.variable() == guard.variable() })
	if !satisfied && known == unknown && len(literals) > 1 && !repeats {
		return
	}
	p.remove(at)
	switch {
	case satisfied:
		p.assert(guard)
	case len(literals) == 1:
		p.equate(guard, literals[0])
	default:
		for _, l := range literals {
			p.addClause(l.not(), guard)
		}
		p.addClause(append(literals, guard.not())...)
	}
}

// mergeGates equates the guards of gates with the same literals.
func (p *presolver) mergeGates() {
	gateOf := map[uint64]id{}
	for at, c := range p.live() {
		if c.kind != gate {
			continue
		}
		p.spend(16 + len(c.literals))
		hash := uint64(0)
		for _, l := range c.literals {
			hash = mix(hash, int64(l))
		}
		first, found := gateOf[hash]
		if !found || !slices.Equal(p.constraints[first].literals, c.literals) {
			gateOf[hash] = at
			continue
		}
		guard := c.guard
		p.remove(at)
		p.equate(guard, p.constraints[first].guard)
		p.note("duplicate rows")
	}
}

// inlineGate puts the literals of a gate in the one clause that names its guard, unless that
// would make many long ones. It reports whether it did.
func (p *presolver) inlineGate(definition, use id) bool {
	g := p.constraints[definition]
	rest := slices.DeleteFunc(slices.Clone(p.constraints[use].literals), func(l literal) bool { return l.variable() == g.guard.variable() })
	switch {
	case slices.Contains(p.constraints[use].literals, g.guard):
		p.addClause(append(rest, g.literals...)...)
	case len(rest) == 1:
		for _, l := range g.literals {
			p.addClause(rest[0], l.not())
		}
	default:
		return false
	}
	return true
}
