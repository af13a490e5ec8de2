package propagators

import (
	"slices"

	"github.com/psolve/psolve/internal/kernel/clause"
	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/internal/kernel/learn"
	"github.com/psolve/psolve/propagators/internal/lp"
	"github.com/psolve/psolve/trail"
)

// A host is a state as a learner sees it. It explains each change by asking whoever made it.
type host struct {
	*State
	explainers []core.Explainer // by entry; nil where there is none
	widened    bool             // the state has a network of its own, with more variables
}

func newHost(st *State) *host {
	h := &host{State: st, explainers: make([]core.Explainer, len(st.propagators))}
	for id, p := range st.propagators {
		h.explainers[id], _ = p.(core.Explainer)
	}
	return h
}

func (h *host) Refuted() bool { return h.refuted }

func (h *host) Refute() { h.refuted = true }

func (h *host) Fail() { h.fail(theBound) }

func (h *host) AddVar() {
	if !h.widened {
		own := *h.network
		own.spans = slices.Clip(own.spans)
		h.network = &own
		h.widened = true
	}
	h.network.spans = append(h.network.spans, span{})
}

func (h *host) Measured(kind string, p core.Propagator) core.Propagator {
	if h.measure == nil {
		return p
	}
	return h.measure(kind, p)
}

func (h *host) Relaxation() learn.Relaxation {
	return lp.New(h.network.layout.Outline, h.network.Cost())
}

func (h *host) Objective() learn.Objective {
	return h.network.layout.Outline.Objective(h.store, h.network.Cost())
}

func (h *host) Agenda() learn.Agenda { return h.network.layout.Agenda }

func (h *host) Explain(r *trail.Reason, cause trail.Cause, a trail.Atom) {
	if cause.Source == clause.Source {
		h.clauses.Explain(r, cause)
		return
	}
	if before, e := len(r.Atoms), h.explainers[cause.Source]; e == nil || !e.Explain(r, a) {
		r.Atoms = r.Atoms[:before]
		h.citeScope(r, cause.Source)
	}
}

func (h *host) ExplainFailure(r *trail.Reason, cause trail.Cause) {
	if cause.Source == clause.Source {
		h.clauses.ExplainFailure(r)
	} else if e := h.explainers[cause.Source]; e == nil || !e.ExplainFailure(r) {
		r.Atoms = r.Atoms[:0]
		h.citeScope(r, cause.Source)
	}
}

// citeScope is the explanation that is right for every propagator.
func (h *host) citeScope(r *trail.Reason, id int32) {
	for _, x := range h.network.scope(id) {
		r.AddDomain(x)
	}
}

func (h *host) Cheap(cause trail.Cause) bool {
	return cause.Source < 0 || cause.Source == clause.Source || h.slots[cause.Source].cost == core.Constant
}
