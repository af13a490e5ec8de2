package engine

import (
	"context"
	"errors"
	"fmt"
	"runtime/pprof"
	"time"

	"github.com/psolve/psolve/internal/memory"
	"github.com/psolve/psolve/internal/presolve"
	"github.com/psolve/psolve/model"
	"github.com/psolve/psolve/portfolio"
	"github.com/psolve/psolve/worker"
)

// NoPresolve has the model searched as it was written.
func NoPresolve() Option {
	return Option{func(s *settings) error {
		s.asWritten = true
		return nil
	}}
}

// A Presolve tells how a model was simplified before the search.
type Presolve struct {
	Elapsed time.Duration
	// Variables and Constraints count those that were left.
	Variables, Constraints int
	// Rules tells how often each rule applied. The names are for people, and may change.
	Rules map[string]int
}

// promise returns what presolve must keep for a goal, or false if it must not run.
func (s *settings) promise(m *model.Model, goal portfolio.Goal) (_ presolve.Promise, presolves bool) {
	follows := hasPhases(m) && !s.free
	switch {
	case s.asWritten || s.showsAlgorithm() || follows && s.mode == stealMode:
		return 0, false
	case follows && (!goal.Optimize || s.mode != autoMode || s.racers != nil):
		return presolve.SameSearch, true
	case s.explaining || !goal.Optimize && (goal.Limit != 1 || goal.OnSolution == nil):
		return presolve.AllSolutions, true
	default:
		return presolve.SomeBest, true
	}
}

// presolve returns the model to search. Where memory runs short, that is the user's own.
func (c *call) presolve(ctx context.Context, cores *worker.Pool, goal portfolio.Goal) (*model.Model, error) {
	promise, presolves := c.promise(c.model, goal)
	if !presolves || c.model.Err() != nil {
		return c.model, nil
	}
	guarded, stopGuard := memory.Guard(ctx, c.memoryLimit/2, func() bool { return false })
	defer stopGuard()
	var reduction *presolve.Reduction
	var elapsed time.Duration
	err := cores.Run(pprof.WithLabels(ctx, pprof.Labels("presolve", "")), func() (err error) {
		start := time.Now()
		reduction, err = presolve.Run(guarded, c.model, promise)
		elapsed = time.Since(start)
		return err
	})
	if errors.Is(context.Cause(guarded), memory.ErrLimit) {
		return c.model, nil
	}
	if err != nil {
		return nil, err
	}
	m := reduction.Model
	c.result.Presolve = &Presolve{Elapsed: elapsed, Variables: m.NumVars(), Constraints: m.NumConstraints(), Rules: reduction.Rules}
	if m != c.model {
		c.reduction = reduction
	}
	return m, nil
}

// restore turns a solution of the model that is searched into one of the user's, and checks it.
func (c *call) restore(found *worker.Solution) (Solution, error) {
	objective := c.objectiveOf(found.Cost)
	if c.reduction == nil {
		return Solution{found.Values, objective}, nil
	}
	values := c.reduction.Restore(found.Values)
	err := c.model.Check(values)
	if err != nil {
		return Solution{}, fmt.Errorf("internal error: presolve restored a wrong solution: %w", err)
	}
	e, _ := c.model.Objective()
	if own, _ := e.Eval(values); own != objective {
		return Solution{}, fmt.Errorf("internal error: presolve takes an objective of %d for %d", own, objective)
	}
	return Solution{values, objective}, nil
}
