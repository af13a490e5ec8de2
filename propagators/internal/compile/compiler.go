package compile

import (
	"fmt"

	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/model"
	"github.com/psolve/psolve/propagators/internal/alldiff"
	"github.com/psolve/psolve/propagators/internal/compile/encode"
	"github.com/psolve/psolve/propagators/internal/compile/global"
	"github.com/psolve/psolve/propagators/internal/compile/tabulate"
	"github.com/psolve/psolve/propagators/internal/compile/translate"
	"github.com/psolve/psolve/propagators/internal/predicate"
	"github.com/psolve/psolve/propagators/internal/relax"
	"github.com/psolve/psolve/propagators/internal/rewrite"
	"github.com/psolve/psolve/propagators/internal/shape"
	"github.com/psolve/psolve/trail"
)

// A compiler hands each part of a rewritten model to what posts it best.
type compiler struct {
	model      *model.Model
	options    Options
	enc        *encode.Encoder
	tabulator  *tabulate.Tabulator
	translator *translate.Translator
	globals    *global.Poster
	pairs      *pairPlanner
}

func newCompiler(b *core.Builder, m *model.Model, o Options, leaders rewrite.Leaders) *compiler {
	enc := encode.New(b, o.Linear != nil)
	tabulator := tabulate.New(enc, m)
	translator := translate.New(enc, tabulator, leaders)
	return &compiler{
		model:      m,
		options:    o,
		enc:        enc,
		tabulator:  tabulator,
		translator: translator,
		globals:    global.NewPoster(enc, translator, m.NumVars()),
		pairs:      newPairPlanner(enc, translator, tabulator, o),
	}
}

// postFollowers makes each variable equal its leader, which stands for it in expressions.
func (c *compiler) postFollowers(leaders rewrite.Leaders) {
	for i, leader := range leaders {
		if leader != i {
			c.enc.WantHoles(trail.VarAt(leader), trail.VarAt(i))
			c.enc.Linear.RequireEqual(c.enc.Always(), trail.VarAt(i), trail.VarAt(leader))
		}
	}
}

func (c *compiler) postCliques(cliques [][]int) {
	for _, clique := range cliques {
		vars := make([]trail.Var, len(clique))
		for position, i := range clique {
			vars[position] = trail.VarAt(i)
		}
		c.enc.Outline.Add(&relax.Distinct{Terms: relax.Pointers(vars, nil)})
		alldiff.Post(c.enc.Builder, vars, nil, alldiff.Domain)
	}
}

func (c *compiler) postConjuncts(conjuncts []rewrite.Conjunct) error {
	c.pairs.survey(conjuncts)
	for _, part := range conjuncts {
		part.Poll(c.enc.Builder)
		taken := c.pairs.take(part)
		if taken {
			continue
		}
		err := c.postOrFallBack(part)
		if err != nil {
			return fmt.Errorf("%v: %w", c.model.Origin(part.Source), err)
		}
	}
	return nil
}

// postOrFallBack compiles one conjunct. If that takes more than 64 bits, it takes back
// what it posted and falls back on exact evaluation.
func (c *compiler) postOrFallBack(part rewrite.Conjunct) error {
	before := c.enc.Checkpoint()
	err := c.post(part)
	if err != nil || !c.enc.Overflowed() {
		return err
	}
	if c.globals.WideOperand() {
		return ErrWideOperand
	}
	c.enc.Rollback(before)
	c.tabulator.Forget()
	c.translator.Forget()
	c.globals.Forget()
	predicate.Post(c.enc.Builder, part.Constraint)
	return nil
}

func (c *compiler) post(part rewrite.Conjunct) error {
	switch k := part.Constraint.(type) {
	case model.Expr:
		c.postCondition(k, part)
	case model.Custom:
		c.postCustom(k, part.Scope)
	default:
		return c.globals.Post(k, part.Strength)
	}
	return nil
}

// postCondition posts e, the constraint of part.
func (c *compiler) postCondition(e model.Expr, part rewrite.Conjunct) {
	if part.Strength == model.DomainStrength && e.Op() == model.OpEq && shape.IsLinear(e.Args()...) {
		c.enc.Linear.RequireByDomain(c.translator.Comparison(e))
		return
	}
	if c.options.Presolve && !part.Inlined {
		solutions, ok := c.tabulator.Condition(e, part.Scope)
		if ok {
			c.globals.Table(solutions)
			return
		}
	}
	c.translator.Require(e)
}

// postCustom posts a user's predicate, as a table if it can.
func (c *compiler) postCustom(k model.Custom, scope []int) {
	solutions, ok := c.tabulator.Custom(k, scope)
	if ok {
		c.globals.Table(solutions)
	} else {
		predicate.Post(c.enc.Builder, k)
	}
}

// postObjective returns the variable to minimise.
func (c *compiler) postObjective() (trail.Var, error) {
	objective, sense := c.model.Objective()
	value := c.translator.DefinedVariables(objective)[0]
	switch {
	case c.enc.Overflowed():
		return 0, fmt.Errorf("the objective: %w", ErrWideOperand)
	case sense == model.Maximize:
		return value.Neg(), nil
	default:
		return value, nil
	}
}

// postAlgorithms hands the binary and the linear algorithm what was kept for them.
func (c *compiler) postAlgorithms() error {
	err := c.options.Binary.Post(c.enc.Builder, c.pairs.chosen, c.options.BinaryOptions)
	if err != nil || c.options.Linear == nil {
		return err
	}
	return c.options.Linear(c.enc.Builder, c.enc.Linear.Collected())
}
