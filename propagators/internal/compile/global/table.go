package global

import (
	"github.com/psolve/psolve/model"
	"github.com/psolve/psolve/trail"
)

// Table posts a table constraint.
func (p *Poster) Table(t model.Table) {
	vars := p.terms(t.Terms)
	for i, x := range vars {
		vars[i] = p.unnegated(x)
	}
	p.enc.Tables.Post(vars, t.Rows, t.Conflicts)
}

// unnegated returns a variable that equals x and is not a negation.
func (p *Poster) unnegated(x trail.Var) trail.Var {
	if !x.Negated() {
		return x
	}
	twin := p.enc.NewVar(p.enc.Domain(x))
	p.enc.Linear.RequireEqual(p.enc.Always(), twin, x)
	return twin
}
