package counting

import (
	"github.com/psolve/psolve/internal/kernel/cite"
	"github.com/psolve/psolve/internal/num"
	"github.com/psolve/psolve/model"
	"github.com/psolve/psolve/trail"
)

// This file explains Count by cases: each value either could not be the one sought, or
// would have implied the atom.

// Explain reads the note of a term, or of a value with its occurrences; without one, a
// is on the total.
func (p *count) Explain(r *trail.Reason, a trail.Atom) bool {
	switch notes := r.Notes(); len(notes) {
	case 0:
		return p.citeCases(r, func(v int64) bool { return p.explainTotal(r, v, a) })
	case 1:
		return p.citeCases(r, func(v int64) bool { return p.explainTerm(r, v, int(notes[0]), a) })
	default:
		return p.explainValue(r, notes[0], notes[1], notes[2])
	}
}

// citeCases cites the values that the variable sought had lost, and explains each other one.
func (p *count) citeCases(r *trail.Reason, explain func(v int64) bool) bool {
	sought := p.sought.terms[0]
	if v := r.Min(sought); r.Fixed(sought) {
		r.Add(trail.Eq(sought, v))
		return explain(v)
	}
	absence := cite.AbsentFrom(r, sought)
	for _, v := range p.values {
		if !absence.Value(v) && !explain(v) {
			return false
		}
	}
	return absence.Close()
}

// explainTotal cites that the occurrences of v met a, which is a bound or a hole of the total.
func (p *count) explainTotal(r *trail.Reason, v int64, a trail.Atom) bool {
	c := censusOf(p.terms, v, new([3]model.Range))
	if a.Relation == trail.AtLeast {
		return c.explainQuota(r, Quota{p.total, p.total}, a)
	}
	n := cite.ValueOf(p.total, a)
	return c.atLeast(r, n+1) || c.atMost(r, n-1)
}

// explainTerm cites that term i had to take v, if that implies a, or else to avoid it.
func (p *count) explainTerm(r *trail.Reason, v int64, i int, a trail.Atom) bool {
	takes := admits(a, p.terms[i], v)
	if !takes && a.Relation != trail.Unequal {
		return false
	}
	c := censusOf(p.terms, v, new([3]model.Range))
	if c.explainSide(r, Quota{p.total, p.total}, i, takes) {
		return true
	}
	// If the term did the opposite, the occurrences would fall in a gap of the total.
	var sure, lacking int64
	for j, x := range p.terms {
		switch {
		case j == i:
		case !r.Contains(x, v):
			lacking++
		case r.Fixed(x):
			sure++
		}
	}
	own := num.Bit(!takes)
	gap := model.Range{Min: sure + own, Max: c.size() - 1 - lacking + own}
	return citeAvoiders(r, p.terms, i, c.outside, sure) && citeAvoiders(r, p.terms, i, c.inside, lacking) &&
		citeAvoidance(r, p.total, []model.Range{gap})
}

// explainValue cites that v occurs from sure to possible times, which the total did not allow.
func (p *count) explainValue(r *trail.Reason, v, sure, possible int64) bool {
	c := censusOf(p.terms, v, new([3]model.Range))
	switch least, most := r.Min(p.total), r.Max(p.total); {
	case most < sure:
		return c.atLeast(r, most+1) && cite.Held(r, trail.Le(p.total, most))
	case least > possible:
		return c.atMost(r, least-1) && cite.Held(r, trail.Ge(p.total, least))
	default:
		return c.atLeast(r, sure) && c.atMost(r, possible) && citeAvoidance(r, p.total, []model.Range{{Min: sure, Max: possible}})
	}
}
