package counting

import (
	"slices"

	"github.com/psolve/psolve/internal/kernel/cite"
	"github.com/psolve/psolve/internal/kernel/words"
	"github.com/psolve/psolve/internal/num"
	"github.com/psolve/psolve/model"
	"github.com/psolve/psolve/trail"
)

// These fail by a change that the store refuses, unless a variable is repeated.

func (*among) ExplainFailure(*trail.Reason) bool       { return false }
func (*cardinality) ExplainFailure(*trail.Reason) bool { return false }
func (*count) ExplainFailure(*trail.Reason) bool       { return false }
func (*distinct) ExplainFailure(*trail.Reason) bool    { return false }
func (*nValues) ExplainFailure(*trail.Reason) bool     { return false }

// Explain reads the note of a member and its side; without one, a is on the quota.
func (p *among) Explain(r *trail.Reason, a trail.Atom) bool {
	notes := r.Notes()
	if len(notes) == 0 {
		return p.explainQuota(r, p.quota, a)
	}
	if a.Relation == trail.AtLeast {
		r.AddMin(a.Var) // the bound crosses one forbidden range
	}
	return p.explainSide(r, p.quota, int(notes[0]), notes[1] == 1)
}

// Explain reads the note of a value and, unless a is on its quota, a term.
func (p *cardinality) Explain(r *trail.Reason, a trail.Atom) bool {
	notes := r.Notes()
	c, q := censusOf(p.terms, p.values[notes[0]], new([3]model.Range)), p.quotas[notes[0]]
	if len(notes) == 1 {
		return c.explainQuota(r, q, a)
	}
	return c.explainSide(r, q, int(notes[1]), a.Relation == trail.Equal)
}

// Explain reads the note of a term, or of a value with its occurrences; without one, a
// is on the total. It is sharp on a term only if the variable sought was fixed.
func (p *count) Explain(r *trail.Reason, a trail.Atom) bool {
	sought, q := p.sought.terms[0], Quota{p.total, p.total}
	switch notes := r.Notes(); len(notes) {
	case 0:
		return a.Relation == trail.AtLeast && p.explainTotal(r, a)
	case 1:
		i, v := int(notes[0]), r.Min(sought)
		c := censusOf(p.terms, v, new([3]model.Range))
		return cite.Held(r, trail.Eq(sought, v)) && c.explainSide(r, q, i, a != trail.Ne(p.terms[i], v))
	default:
		return p.explainValue(r, notes[0], notes[1], notes[2])
	}
}

// explainTotal cites that each value was not sought, or gave a total within the bound.
func (p *count) explainTotal(r *trail.Reason, a trail.Atom) bool {
	absence := cite.AbsentFrom(r, p.sought.terms[0])
	for _, v := range p.values {
		if c := censusOf(p.terms, v, new([3]model.Range)); !absence.Value(v) && !c.explainQuota(r, Quota{p.total, p.total}, a) {
			return false
		}
	}
	return absence.Close()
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

// Explain cites the fixed term, which is noted.
func (p *distinct) Explain(r *trail.Reason, _ trail.Atom) bool {
	x := p.terms[r.Notes()[0]]
	r.Add(trail.Eq(x, r.Min(x)))
	return true
}

// Explain reads the note of a term that has lost a value to the upper bound of the total;
// without one, a is on the total. What its lower bound forces is left to the scope.
func (p *nValues) Explain(r *trail.Reason, a trail.Atom) bool {
	clear(p.taken)
	switch notes := r.Notes(); {
	case len(notes) == 0 && a.Var == p.total:
		return p.citeDifferent(r, a.Value)
	case len(notes) == 0:
		return p.citeFew(r, -a.Value)
	case notes[0] == none:
		return false
	default:
		words.Add(p.taken, p.from(cite.ValueOf(p.terms[notes[0]], a)))
		r.AddMax(p.total)
		return p.citeDifferent(r, r.Max(p.total))
	}
}

// citeDifferent cites n terms whose values are listed, differ, and are not in taken.
func (p *nValues) citeDifferent(r *trail.Reason, n int64) bool {
	p.needy = p.needy[:0]
	for i := range p.terms {
		if row := p.row(p.rows, i); !p.recall(r, i, row) {
			p.needy = append(p.needy, uint64(words.Count(row))<<32|uint64(i))
		}
	}
	slices.Sort(p.needy)
	for _, key := range p.needy {
		if i := int(uint32(key)); n > 0 && !words.Meet(p.row(p.rows, i), p.taken) {
			words.AddAll(p.taken, p.row(p.rows, i))
			p.citeWithin(r, i, p.row(p.rows, i), true)
			n--
		}
	}
	return n <= 0
}

// citeFew cites that at most n values can be in use: those of a set, and one for each
// term that is not confined to it. The set is the values taken, or else all that were left.
func (p *nValues) citeFew(r *trail.Reason, n int64) bool {
	clear(p.fresh)
	for i, x := range p.terms {
		row := p.row(p.rows, i)
		if p.recall(r, i, row); r.Fixed(x) {
			words.AddAll(p.taken, row)
		}
		words.AddAll(p.fresh, row)
	}
	return p.citeConfined(r, p.taken, n) || p.citeConfined(r, p.fresh, n)
}

func (p *nValues) citeConfined(r *trail.Reason, set []uint64, n int64) bool {
	first, excess := len(r.Atoms), num.Sub(int64(words.Count(set)+len(p.terms)), n)
	for i := 0; i < len(p.terms) && excess > 0; i++ {
		if words.FirstOutside(p.row(p.rows, i), set) == none {
			p.citeWithin(r, i, set, false)
			excess--
		}
	}
	return excess <= 0 || cite.Retract(r, first)
}
