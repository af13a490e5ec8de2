package binary

import (
	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/trail"
)

// PostFC posts constraints with forward checking (Haralick, Elliott), which revises
// an arc only once its source is fixed.
func PostFC(b *core.Builder, constraints []Constraint, o Options) error {
	newArcQueue(newGraph(b, constraints, false), o, forwardCheck{}).post(b, "fc")
	return nil
}

type forwardCheck struct{}

func (forwardCheck) revise(q *arcQueue, s *trail.Store, index int32, from int) bool {
	return !s.Fixed(q.nodes[q.arcs[index].source].x) || supportSearch{}.revise(q, s, index, from)
}
