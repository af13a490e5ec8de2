package encode

import (
	"github.com/psolve/psolve/internal/num"
	"github.com/psolve/psolve/propagators/internal/relax"
	"github.com/psolve/psolve/propagators/internal/table"
	"github.com/psolve/psolve/trail"
)

// tabulationBudget caps the assignments that are evaluated for all distinct tables together.
const tabulationBudget = 1 << 20

// Tables posts table constraints, and keeps the budget for those that the compiler
// computes itself. A rollback refunds nothing.
type Tables struct {
	poster    *table.Poster
	enc       *Encoder
	evaluated int64
}

// Post is [table.Poster.Post].
func (t *Tables) Post(vars []trail.Var, rows []int64, conflicts bool) {
	if conflicts || len(vars) < 2 {
		t.poster.Post(vars, rows, conflicts)
		return
	}
	t.enc.Outline.Add(&relax.Table{Vars: vars, Rows: rows})
	posted := t.enc.postKeyed(vars, rows)
	switch {
	case posted:
	case t.enc.mayBeGrid(vars, rows):
		t.enc.postponed.tables = append(t.enc.postponed.tables, triples{[3]trail.Var(vars), rows})
	default:
		t.poster.Post(vars, rows, false)
	}
}

// Affords reports whether the budget has that many evaluations left.
func (t *Tables) Affords(evaluations int64) bool {
	return num.Add(t.evaluated, evaluations) <= tabulationBudget
}

// Exhausted reports whether nothing is left of the budget.
func (t *Tables) Exhausted() bool { return t.evaluated >= tabulationBudget }

// Charge takes evaluations from the budget.
func (t *Tables) Charge(evaluations int64) { t.evaluated += evaluations }
