// Package compile turns the constraints of a model into propagators and clauses.
//
// Variable i of the model becomes trail.VarAt(i). Nested expressions get hidden
// variables after those, each a function of the model's variables, so that the
// network has exactly as many solutions as the model.
package compile

import (
	"context"
	"errors"
	"fmt"

	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/model"
	"github.com/psolve/psolve/propagators/internal/binary"
	"github.com/psolve/psolve/propagators/internal/linear"
	"github.com/psolve/psolve/propagators/internal/predicate"
	"github.com/psolve/psolve/propagators/internal/table"
	"github.com/psolve/psolve/trail"
)

// ErrWideOperand is the error for a global constraint, or an objective, on an
// expression that does not fit in a variable.
var ErrWideOperand = errors.New("an operand can exceed 64 bits: give its variables smaller domains")

// A BinaryAlgorithm posts all the binary constraints of a model.
type BinaryAlgorithm struct {
	Post func(*core.Builder, []binary.Constraint, binary.Options) error
	// Selective algorithms get only the constraints on which they beat the
	// dedicated propagators.
	Selective bool
	// Exhaustive algorithms get every binary constraint, and refuse those too large.
	Exhaustive bool
	// Blocks tells that the constraints on one pair of variables act together.
	Blocks bool
}

// A LinearAlgorithm posts all the unconditional linear constraints of a model.
type LinearAlgorithm func(*core.Builder, []linear.Constraint) error

// Options choose the algorithms.
type Options struct {
	Binary        BinaryAlgorithm
	BinaryOptions binary.Options
	// Linear is nil if each linear constraint stands alone.
	Linear LinearAlgorithm
	// Inline leaves out the auxiliary Booleans that only name a comparison.
	Inline bool
	// Presolve allows rewrites that change the search tree.
	Presolve bool
	// Domains, if set, replaces the domains of the model with smaller ones.
	Domains []model.Domain
}

// A Result is what the search needs to know about the compiled model.
type Result struct {
	// Degrees holds the number of constraints on each variable of the model.
	Degrees []int32
	// Derived holds the variables of the model that the network leaves out, by fixing them.
	Derived []Derived
	// Cost is the variable to minimise: the objective or its negation.
	Cost trail.Var
}

type compiler struct {
	*core.Builder
	Options
	model   *model.Model
	always  trail.Atom
	tables  *table.Poster
	standIn []trail.Var // by variable of the model: itself, or one that equals it

	pairs   pairPlanner
	linears []linear.Constraint

	tabulated    int64   // the assignments evaluated for tabulations
	customValues int64   // likewise, for the predicates of users
	assignment   []int64 // scratch for both
	memo
	// overflowed tells that the constraint at hand needs more than 64 bits somewhere.
	overflowed bool
	// refused tells that this happened in an operand of a global constraint.
	refused bool
}

// A conjunct is a constraint of the model, or one operand of a top-level And.
type conjunct struct {
	constraint model.Constraint
	scope      []int
	strength   model.Strength
	inlined    bool // it has comparisons in place of the model's Booleans
	source     int  // the index of the constraint in the model
}

// poll counts the work of one pass over the conjunct.
func (part conjunct) poll(b *core.Builder) { b.Poll(core.ItemWork * (1 + len(part.scope))) }

// Model posts m to b, which must be empty. If ctx ends first, it returns the error of ctx.
func Model(ctx context.Context, b *core.Builder, m *model.Model, o Options) (result Result, err error) {
	err = b.Until(ctx, func() (err error) {
		result, err = postModel(b, m, o)
		return err
	})
	return result, err
}

func postModel(b *core.Builder, m *model.Model, o Options) (Result, error) {
	conjuncts := split(b, m)
	result := Result{Degrees: make([]int32, m.NumVars())}
	objective, sense := m.Objective()
	for _, part := range append(conjuncts, conjunct{scope: model.Scope(objective)}) {
		part.poll(b)
		for _, i := range part.scope {
			result.Degrees[i]++
		}
	}
	domains, conjuncts := narrow(b, m, conjuncts, o)
	if o.Inline {
		conjuncts, result.Derived = inline(b, m, domains, conjuncts)
	}
	if !declare(b, domains) {
		result.Cost = b.Const(0)
		return result, nil
	}
	c := &compiler{Builder: b, Options: o, model: m, always: b.Always(), tables: table.NewPoster(b), memo: newMemo()}
	c.standIn = make([]trail.Var, m.NumVars())
	for i := range c.standIn {
		c.standIn[i] = trail.VarAt(i)
	}
	if o.Presolve {
		conjuncts = c.mergeEqualities(conjuncts)
		c.postCliques(conjuncts)
	}
	c.pairs.survey(b, conjuncts)
	for _, part := range conjuncts {
		part.poll(b)
		if err := c.post(part); err != nil {
			return Result{}, fmt.Errorf("%v: %w", m.Origin(part.source), err)
		}
	}
	if result.Cost = c.terms([]model.Expr{objective})[0]; c.overflowed {
		return Result{}, fmt.Errorf("the objective: %w", ErrWideOperand)
	}
	if sense == model.Maximize {
		result.Cost = result.Cost.Neg()
	}
	if err := o.Binary.Post(b, c.pairs.chosen, o.BinaryOptions); err != nil {
		return Result{}, err
	}
	if o.Linear != nil {
		return result, o.Linear(b, c.linears)
	}
	return result, nil
}

func split(b *core.Builder, m *model.Model) []conjunct {
	conjuncts := make([]conjunct, 0, m.NumConstraints()+1)
	var add func(source int, c model.Constraint, strength model.Strength)
	add = func(source int, c model.Constraint, strength model.Strength) {
		if tuned, ok := c.(model.Tuned); ok {
			add(source, tuned.Constraint, tuned.Strength)
			return
		}
		if e, ok := c.(model.Expr); ok && e.Op() == model.OpAnd {
			for _, arg := range e.Args() {
				add(source, arg, strength)
			}
			return
		}
		conjuncts = append(conjuncts, conjunct{constraint: c, scope: model.Scope(c), strength: strength, source: source})
		conjuncts[len(conjuncts)-1].poll(b)
	}
	for i, c := range m.Constraints() {
		add(i, c, model.DefaultStrength)
	}
	return conjuncts
}

// declare adds the variables of the model, and reports whether all have a value.
func declare(b *core.Builder, domains []model.Domain) (satisfiable bool) {
	satisfiable = true
	for _, domain := range domains {
		if domain.Empty() {
			domain, satisfiable = model.Values(0), false
		}
		b.NewVar(domain)
	}
	if !satisfiable {
		b.Clause()
	}
	return satisfiable
}

// post compiles one conjunct. If that takes more than 64 bits, it takes back
// what it posted and falls back on exact evaluation.
func (c *compiler) post(part conjunct) error {
	if !part.inlined && c.postPair(part) {
		return nil
	}
	vars, entries, watches, clauses, linears := c.NumVars(), len(c.Entries), len(c.Watches), len(c.Clauses), len(c.linears)
	if !c.postTuned(part) && (!c.Presolve || part.inlined || !c.postAsTable(part)) {
		if err := c.constraint(part.constraint); err != nil {
			return err
		}
	}
	if !c.overflowed {
		return nil
	}
	if c.refused {
		return ErrWideOperand
	}
	c.Entries, c.Watches, c.Clauses, c.linears = c.Entries[:entries], c.Watches[:watches], c.Clauses[:clauses], c.linears[:linears]
	c.memo, c.tables, c.overflowed = newMemo(), table.NewPoster(c.Builder), false
	for i := vars; i < c.NumVars(); i++ {
		c.Clause(trail.Eq(trail.VarAt(i), c.Min(trail.VarAt(i)))) // now unused
	}
	predicate.Post(c.Builder, part.constraint)
	return nil
}

func (c *compiler) constraint(constraint model.Constraint) error {
	switch k := constraint.(type) {
	case model.Expr:
		c.require(c.always, k, true)
	case model.Distinct:
		c.distinct(k)
	case model.Table:
		c.table(k)
	case model.Cardinality:
		c.cardinality(k)
	case model.Lex:
		c.lex(k)
	case model.Precedence:
		c.precedence(k)
	case model.Regular:
		c.regular(k)
	case model.Channel:
		c.channel(k)
	case model.Circuit:
		c.circuit(k)
	case model.NoOverlap:
		c.noOverlap(k)
	case model.Cumulative:
		c.cumulative(k)
	case model.BinPacking:
		c.binPacking(k)
	case model.Custom:
		c.custom(k)
	default:
		return fmt.Errorf("a constraint of type %T must be added by value", constraint)
	}
	return nil
}
