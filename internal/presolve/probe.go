package presolve

import (
	"github.com/psolve/psolve/internal/num"
	"github.com/psolve/psolve/model"
)

// A prober tries out literals, by propagating the clauses and the rows on bounds of its own.
type prober struct {
	*presolver
	trial   []model.Range // by variable
	changed []change      // the trail, which is also the queue
	limit   int
}

type change struct {
	x      variable
	bounds model.Range
}

// maxProbeChanges caps what one probe follows, since bounds may creep.
const maxProbeChanges = 4096

// probe tries both values of each Boolean. It fixes one that has only one, keeps what both
// imply, and equates another that follows it both ways.
func (p *presolver) probe() {
	q := &prober{presolver: p, trial: make([]model.Range, len(p.vars)), limit: p.allowance()}
	for x := range p.vars {
		q.trial[x] = p.bounds(variable(x))
	}
	for range p.vars {
		if p.work > q.limit {
			return
		}
		x := p.nextProbe
		p.nextProbe = (x + 1) % variable(len(p.vars))
		if p.open(x) && p.boolean(x) && len(p.vars[x].uses) > 1 {
			q.probeBoth(x)
		}
	}
}

func (q *prober) probeBoth(x variable) {
	possible := q.try(positive(x))
	var ifTrue []change
	for _, c := range q.changed {
		ifTrue = append(ifTrue, change{c.x, q.trial[c.x]})
	}
	q.undo()
	if !possible {
		q.learn(change{x, model.Range{Min: 0, Max: 0}})
		return
	}
	possible = q.try(positive(x).not())
	var common []change
	var followers []literal
	for _, c := range ifTrue {
		ifFalse, v := q.trial[c.x], &q.vars[c.x]
		hull := model.Range{Min: min(c.bounds.Min, ifFalse.Min), Max: max(c.bounds.Max, ifFalse.Max)}
		switch {
		case hull.Min > v.lo || hull.Max < v.hi:
			common = append(common, change{c.x, hull})
		case c.x > x && q.boolean(c.x) && ifFalse.Min == ifFalse.Max:
			followers = append(followers, literalFor(c.x, c.bounds.Min))
		}
	}
	q.undo()
	if !possible {
		q.learn(change{x, model.Range{Min: 1, Max: 1}})
		return
	}
	for _, c := range common {
		q.learn(c)
	}
	for _, l := range followers {
		if q.mayEquate(positive(x), l) {
			q.equate(positive(x), l)
			q.note("probing")
		}
	}
}

func (q *prober) learn(c change) {
	q.note("probing")
	q.restrict(c.x, model.Interval(c.bounds.Min, c.bounds.Max))
	q.trial[c.x] = q.bounds(c.x)
}

// try propagates a literal, and returns false if that fails.
func (q *prober) try(l literal) bool {
	q.set(l)
	for next := 0; next < min(len(q.changed), maxProbeChanges) && q.work <= q.limit; next++ {
		for _, at := range q.vars[q.changed[next].x].uses {
			if !q.propagate(&q.constraints[at]) {
				return false
			}
		}
	}
	return true
}

func (q *prober) undo() {
	for i := len(q.changed) - 1; i >= 0; i-- {
		q.trial[q.changed[i].x] = q.changed[i].bounds
	}
	q.changed = q.changed[:0]
}

func (q *prober) truth(l literal) truth {
	if b := q.trial[l.variable()]; b.Min == b.Max {
		return truthOf(b.Min == l.value())
	}
	return unknown
}

func (q *prober) set(l literal) bool { return q.confine(l.variable(), l.value(), l.value()) }

// confine narrows the bounds of x, and reports whether any are left.
func (q *prober) confine(x variable, lo, hi int64) bool {
	old := q.trial[x]
	narrowed := model.Range{Min: max(old.Min, lo), Max: min(old.Max, hi)}
	if narrowed != old && narrowed.Min <= narrowed.Max {
		q.changed = append(q.changed, change{x, old})
		q.trial[x] = narrowed
	}
	return narrowed.Min <= narrowed.Max
}

func (q *prober) propagate(c *constraint) bool {
	q.spend(2)
	switch {
	case c.kind == clause:
		return q.propagateClause(c.literals)
	case c.kind == gate:
		return q.propagateGate(c)
	case c.kind == plain, c.guarded() && q.truth(c.guard) == holds:
		return q.enforce(c.row)
	case c.kind == defined && q.truth(c.guard) == fails:
		return q.enforce(c.not())
	case c.guarded() && q.truth(c.guard) == unknown:
		least, most := q.sumBounds(c.terms)
		known := c.judge(least.Narrow(), most.Narrow())
		if known == fails {
			return q.set(c.guard.not())
		}
		return known == unknown || c.kind == implied || q.set(c.guard)
	default:
		return true
	}
}

func (q *prober) propagateClause(literals []literal) bool {
	last := literal(-1)
	for _, l := range literals {
		q.work++
		switch known := q.truth(l); {
		case known == holds, known == unknown && last >= 0:
			return true
		case known == unknown:
			last = l
		}
	}
	return last >= 0 && q.set(last)
}

func (q *prober) propagateGate(c *constraint) bool {
	guard := q.truth(c.guard)
	if guard == holds {
		return q.propagateClause(c.literals)
	}
	open := false
	for _, l := range c.literals {
		q.work++
		switch known := q.truth(l); {
		case known == holds:
			return q.set(c.guard)
		case known == unknown && guard == fails:
			q.set(l.not())
		case known == unknown:
			open = true
		}
	}
	return open || q.set(c.guard.not())
}

func (q *prober) sumBounds(terms []term) (least, most num.Wide) {
	q.spend(len(terms))
	for _, t := range terms {
		lo, hi := t.span(q.trial[t.x])
		least = least.Plus(lo)
		most = most.Plus(hi)
	}
	return least, most
}

func (q *prober) enforce(r row) bool {
	least, most := q.sumBounds(r.terms)
	if known := r.judge(least.Narrow(), most.Narrow()); known != unknown || r.unequal {
		return known != fails
	}
	q.spend(len(r.terms))
	for _, t := range r.terms {
		allowed := r.allows(t, q.trial[t.x], least, most)
		if !q.confine(t.x, allowed.Min, allowed.Max) {
			return false
		}
	}
	return true
}
