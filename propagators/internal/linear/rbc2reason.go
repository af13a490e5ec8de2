package linear

import (
	"github.com/psolve/psolve/internal/num"
	"github.com/psolve/psolve/trail"
)

// This file explains a system. A link joins p·Y + A ≤ a with -q·Y + B ≤ b: the bounds
// in A leave Y less than some value, and those in B make it at least that. So the
// reason cites nothing of the shared sum Y.

func (p *system) Explain(r *trail.Reason, a trail.Atom) bool { return p.refute(r, a.Not()) }

func (p *system) ExplainFailure(r *trail.Reason) bool { return p.refute(r, noAssumption()) }

// refute cites bounds under which the noted row and link rule out an assumed lower bound.
func (p *system) refute(r *trail.Reason, assumed trail.Atom) bool {
	notes := r.Notes()
	own := &p.rows[notes[0]]
	if leastSum(r, own.terms, assumed) > own.bound {
		return explainExcess(r, own.terms, own.bound, assumed)
	}
	if notes[1] == alone {
		return false
	}
	l := &own.links[notes[1]]
	rest := p.outside(own.terms, l.shared)
	// This lies between the bounds of Y, so its multiples fit in 64 bits.
	most := num.FloorDiv(own.bound-leastSum(r, rest, assumed), l.here)
	if !explainExcess(r, rest, own.bound-l.here*(most+1), assumed) {
		return false
	}
	other := &p.rows[l.other]
	return explainExcess(r, p.outside(other.terms, l.shared), other.bound+l.there*most, assumed)
}

// outside returns the terms that are not shared. They are valid until the next call.
func (p *system) outside(terms, shared []Term) []Term {
	p.unshared = p.unshared[:0]
	for _, t := range terms {
		if !mentions(shared, t.Var) {
			p.unshared = append(p.unshared, t)
		}
	}
	return p.unshared
}

// leastSum returns the smallest sum that terms had, given an assumed lower bound.
func leastSum(r *trail.Reason, terms []Term, assumed trail.Atom) (sum int64) {
	for _, t := range terms {
		sum += t.Coeff * minUnder(r, t.Var, assumed)
	}
	return sum
}
