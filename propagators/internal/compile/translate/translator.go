// Package translate turns the expressions of a model into the variables, atoms and sums
// of package encode.
package translate

import (
	"github.com/psolve/psolve/model"
	"github.com/psolve/psolve/propagators/internal/compile/encode"
	"github.com/psolve/psolve/propagators/internal/compile/tabulate"
	"github.com/psolve/psolve/trail"
)

// A Translator translates each expression once, however often it occurs.
type Translator struct {
	enc       *encode.Encoder
	tabulator *tabulate.Tabulator
	leaders   []int
	varOf     map[model.Expr]trail.Var
	atomOf    map[model.Expr]trail.Atom
	// total holds the partial operations that some constraint requires to be defined.
	total map[model.Expr]bool
}

// New returns a translator that reads variable i of the model as leaders[i], which equals it.
func New(enc *encode.Encoder, tabulator *tabulate.Tabulator, leaders []int) *Translator {
	t := &Translator{enc: enc, tabulator: tabulator, leaders: leaders}
	t.Forget()
	return t
}

// Forget drops the translations so far. It must follow a rollback of the encoder.
func (t *Translator) Forget() {
	t.varOf = map[model.Expr]trail.Var{}
	t.atomOf = map[model.Expr]trail.Atom{}
	t.total = map[model.Expr]bool{}
}

// Require requires the condition e to hold.
func (t *Translator) Require(e model.Expr) { t.require(t.enc.Always(), e, true) }

// Atom returns an atom that holds exactly where the condition e does.
func (t *Translator) Atom(e model.Expr) trail.Atom { return t.atom(e) }

// DefinedVariables requires exprs to be defined, and returns variables that equal them.
func (t *Translator) DefinedVariables(exprs ...model.Expr) []trail.Var {
	t.RequireDefined(exprs...)
	return t.variables(exprs)
}
