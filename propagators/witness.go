package propagators

import (
	"github.com/psolve/psolve/internal/kernel/clause"
	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/trail"
)

// A witness explains the changes made in a state, by asking whoever made them.
type witness struct {
	state      *State
	explainers []core.Explainer // by entry; nil where there is none
}

func newWitness(st *State) *witness {
	w := &witness{st, make([]core.Explainer, len(st.propagators))}
	for id, p := range st.propagators {
		w.explainers[id], _ = p.(core.Explainer)
	}
	return w
}

func (w *witness) Explain(r *trail.Reason, cause trail.Cause, a trail.Atom) {
	if cause.Source == clause.Source {
		w.state.clauses.Explain(r, cause)
		return
	}
	if before, e := len(r.Atoms), w.explainers[cause.Source]; e == nil || !e.Explain(r, a) {
		r.Atoms = r.Atoms[:before]
		w.citeScope(r, cause.Source)
	}
}

func (w *witness) ExplainFailure(r *trail.Reason, cause trail.Cause) {
	if cause.Source == clause.Source {
		w.state.clauses.ExplainFailure(r)
	} else if e := w.explainers[cause.Source]; e == nil || !e.ExplainFailure(r) {
		r.Atoms = r.Atoms[:0]
		w.citeScope(r, cause.Source)
	}
}

// citeScope is the explanation that is right for every propagator.
func (w *witness) citeScope(r *trail.Reason, id int32) {
	for _, x := range w.state.network.scope(id) {
		r.AddDomain(x)
	}
}

func (w *witness) Cheap(cause trail.Cause) bool {
	return cause.Source < 0 || cause.Source == clause.Source || w.state.slots[cause.Source].cost == core.Constant
}
