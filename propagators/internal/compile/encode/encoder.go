// Package encode posts constraints on the variables, atoms and sums of the solver. It
// knows nothing of the expressions of a model.
//
// Equal operations share one hidden variable. Arithmetic beyond 64 bits does not fail
// at once: it is noted, and the caller takes back the constraint with [Encoder.Rollback].
package encode

import (
	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/internal/num"
	"github.com/psolve/psolve/model"
	"github.com/psolve/psolve/propagators/internal/element"
	"github.com/psolve/psolve/propagators/internal/relax"
	"github.com/psolve/psolve/propagators/internal/table"
	"github.com/psolve/psolve/trail"
)

// An Encoder adds hidden variables to a builder, and the constraints that define them.
type Encoder struct {
	*core.Builder
	Linear    Linear
	Functions Functions
	Tables    Tables
	// Outline gets each constraint that has a linear relaxation.
	Outline *relax.Outline

	always     trail.Atom
	overflowed bool
	postponed  postponed
	varByKey   map[string]trail.Var
	atomByKey  map[string]trail.Atom
	indicators map[trail.Atom]trail.Var
}

// New returns an encoder that posts to b. If collectLinear, it leaves the unconditional
// linear constraints to an algorithm that gets them all, from [Linear.Collected].
func New(b *core.Builder, collectLinear bool) *Encoder {
	enc := &Encoder{Builder: b, Outline: new(relax.Outline), always: b.Always()}
	enc.Linear = Linear{enc: enc, collecting: collectLinear}
	enc.Functions = Functions{enc: enc}
	enc.Tables = Tables{enc: enc}
	enc.forget()
	return enc
}

// forget drops all that later constraints could share with earlier ones.
func (enc *Encoder) forget() {
	enc.varByKey = map[string]trail.Var{}
	enc.atomByKey = map[string]trail.Atom{}
	enc.indicators = map[trail.Atom]trail.Var{}
	enc.Linear.solutions = map[string][]int64{}
	enc.Functions.lookups = element.Lookups{}
	enc.Tables.poster = table.NewPoster(enc.Builder)
}

// Overflowed reports whether the constraint at hand needs more than 64 bits somewhere.
func (enc *Encoder) Overflowed() bool { return enc.overflowed }

// NoteOverflow notes that the constraint at hand is too large for its propagators.
func (enc *Encoder) NoteOverflow() { enc.overflowed = true }

// ClearOverflow forgets an overflow on which nothing posted depends.
func (enc *Encoder) ClearOverflow() { enc.overflowed = false }

// Checked returns v, the result of saturating arithmetic, and notes an overflow.
func (enc *Encoder) Checked(v int64) int64 {
	if num.Finite(v) {
		return v
	}
	enc.NoteOverflow()
	return 0
}

// A Checkpoint tells how much had been posted at some time.
type Checkpoint struct{ vars, entries, watches, clauses, linears, accesses, cells, tables, pairs, facts int }

// Checkpoint returns the present state, for [Encoder.Rollback].
func (enc *Encoder) Checkpoint() Checkpoint {
	return Checkpoint{
		vars:     enc.NumVars(),
		entries:  len(enc.Entries),
		watches:  len(enc.Watches),
		clauses:  len(enc.Clauses),
		linears:  len(enc.Linear.collected),
		accesses: len(enc.postponed.accesses),
		cells:    len(enc.postponed.cells),
		tables:   len(enc.postponed.tables),
		pairs:    len(enc.postponed.pairs),
		facts:    enc.Outline.Len(),
	}
}

// Rollback takes back what was posted since a checkpoint, and the overflow. Variables
// cannot be removed, so it fixes the new ones.
func (enc *Encoder) Rollback(to Checkpoint) {
	enc.Entries = enc.Entries[:to.entries]
	enc.Watches = enc.Watches[:to.watches]
	enc.Clauses = enc.Clauses[:to.clauses]
	enc.Linear.collected = enc.Linear.collected[:to.linears]
	enc.Outline.Truncate(to.facts)
	enc.postponed.accesses = enc.postponed.accesses[:to.accesses]
	enc.postponed.tables = enc.postponed.tables[:to.tables]
	enc.postponed.cells = enc.postponed.cells[:to.cells]
	enc.postponed.pairs = enc.postponed.pairs[:to.pairs]
	enc.ClearOverflow()
	enc.forget()
	for i := to.vars; i < enc.NumVars(); i++ {
		unused := trail.VarAt(i)
		enc.Clause(trail.Eq(unused, enc.Min(unused)))
	}
}

// A Result returns the variable for the result of a function, given a domain that has
// all its values. The domain may reach ±num.Inf.
type Result func(model.Domain) trail.Var

// Hidden is the Result that adds a variable, if the values fit in one.
func (enc *Encoder) Hidden(domain model.Domain) trail.Var {
	switch {
	case domain.Empty():
		return enc.Const(0)
	case !num.Finite(domain.Min()) || !num.Finite(domain.Max()):
		enc.NoteOverflow()
		return enc.Const(0)
	default:
		return enc.NewVar(domain)
	}
}

// SharedVar returns what post does with result. If that is nil, it is a hidden variable
// that all the functions with the same key share.
func (enc *Encoder) SharedVar(key []byte, result Result, post func(Result) trail.Var) trail.Var {
	if result != nil {
		return post(result)
	}
	z, ok := enc.varByKey[string(key)]
	if !ok {
		z = post(enc.Hidden)
		enc.varByKey[string(key)] = z
	}
	return z
}

func (enc *Encoder) magnitude(x trail.Var) int64 { return max(enc.Max(x), -enc.Min(x)) }
