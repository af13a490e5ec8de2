package binary

import (
	"github.com/psolve/psolve/internal/kernel/cite"
	"github.com/psolve/psolve/trail"
)

// Explain finds the arc from the source that Propagate noted.
func (p *auto) Explain(r *trail.Reason, a trail.Atom) bool {
	for _, index := range p.nodes[r.Notes()[0]].supported {
		if p.nodes[p.arcs[index].target].x == a.Var {
			return p.explainArc(r, &p.arcs[index], a)
		}
	}
	return false
}

func (q *arcQueue) Explain(r *trail.Reason, a trail.Atom) bool {
	return q.explainArc(r, &q.arcs[r.Notes()[0]], a)
}

// ExplainFailure is never needed: a revision fails by removing a last value.
func (*checker) ExplainFailure(*trail.Reason) bool { return false }

// explainArc says why a value of the target has no support: the values of the source
// that would support it are gone.
func (c *checker) explainArc(r *trail.Reason, a *arc, removed trail.Atom) bool {
	if a.rows == nil {
		return false
	}
	cite.Bits(r, c.nodes[a.source].x, a.rows.row(r.Root().BitOf(removed.Var, removed.Value)))
	return true
}
