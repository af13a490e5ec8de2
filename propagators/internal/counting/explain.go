package counting

import (
	"github.com/psolve/psolve/model"
	"github.com/psolve/psolve/trail"
)

// These fail by a change that the store refuses, unless a variable is repeated.

func (*among) ExplainFailure(*trail.Reason) bool       { return false }
func (*cardinality) ExplainFailure(*trail.Reason) bool { return false }
func (*count) ExplainFailure(*trail.Reason) bool       { return false }
func (*distinct) ExplainFailure(*trail.Reason) bool    { return false }
func (*nValues) ExplainFailure(*trail.Reason) bool     { return false }
func (*wideNValues) ExplainFailure(*trail.Reason) bool { return false }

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

// Explain cites the fixed term, which is noted.
func (p *distinct) Explain(r *trail.Reason, _ trail.Atom) bool {
	x := p.terms[r.Notes()[0]]
	r.Add(trail.Eq(x, r.Min(x)))
	return true
}

// admits reports whether a leaves x the value v. An atom on another variable does.
func admits(a trail.Atom, x trail.Var, v int64) bool {
	if a.Var.Abs() != x.Abs() {
		return true
	}
	if a.Var != x {
		v = -v
	}
	if a.Relation == trail.AtLeast {
		return v >= a.Value
	}
	return (v == a.Value) == (a.Relation == trail.Equal)
}

// noAssumption returns an assumption about no variable.
func noAssumption() trail.Atom { return trail.Atom{Var: -1} }
