package engine

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"time"

	"github.com/psolve/psolve/model"
	"github.com/psolve/psolve/propagators"
	"github.com/psolve/psolve/worker"
)

// An Explanation tells why a model has no solution.
type Explanation struct {
	// Status is Unsatisfiable if there is a conflict, Satisfiable if the model has a
	// solution after all, and Unknown if the search stopped before it could tell.
	Status Status
	// Conflict holds rules that cannot hold together, in the order of the model. The
	// domains, and that the objective has a value, are taken as given; if those alone
	// cannot be met, it is empty.
	Conflict []model.Rule
	// Minimal tells that without any one rule of the conflict, the others can hold.
	Minimal bool
	// OutOfMemory tells that the search stopped at the [MemoryLimit].
	OutOfMemory bool
	// Solves is the number of searches that it took.
	Solves int
}

// Explain looks for a minimal set of the rules of m that cannot hold together. There may
// be other such sets, also smaller ones. If the [TimeLimit] or ctx ends it first, the
// conflict is still one, but not known to be minimal; the end of ctx is also an error.
// The options that limit or report solutions and progress have no effect.
func Explain(ctx context.Context, m *model.Model, options ...Option) (Explanation, error) {
	s, err := newSettings(options)
	if err != nil {
		return Explanation{Status: Unknown}, err
	}
	limited, cancel := s.limitTime(ctx)
	defer cancel()
	first := int64(1)
	s.limit, s.free, s.onSolution, s.onProgress = &first, true, nil, nil

	cores, giveBack, err := s.borrowCores()
	if err != nil {
		return Explanation{Status: Unknown}, err
	}
	e := &explainer{settings: *s, cores: cores, model: m}
	whole, err := e.solve(limited, m, 0)
	if e.Status = whole.Status; whole.Found() {
		e.Status = Satisfiable
	} else if e.Status == Unsatisfiable && err == nil {
		err = e.minimise(limited, max(4*whole.Stats.Elapsed, firstPatience))
	} else if e.Status == Unsatisfiable {
		e.Conflict = m.Rules()
	}
	if errors.Is(err, context.DeadlineExceeded) {
		err = ctx.Err()
	}
	return e.Explanation, cmp.Or(err, giveBack())
}

// firstPatience is the least time that one trial gets. One that takes too long is put
// off, since it may be easy once other rules are gone.
const firstPatience = 100 * time.Millisecond

// An explainer shrinks a conflict. It tries to drop half of the rules, then quarters and
// so on, and so needs about k log(n/k) trials to keep k of n.
type explainer struct {
	Explanation
	settings settings
	cores    *worker.Pool
	model    *model.Model
	suspects *suspects
	hint     []int64 // the last solution of a trial, which tends to be near the next
}

func (e *explainer) solve(ctx context.Context, m *model.Model, patience time.Duration) (Result, error) {
	s := e.settings
	s.timeLimit = patience
	s.explaining = true
	result, err := s.search(ctx, e.cores, m, solving)
	e.Solves, e.OutOfMemory = e.Solves+1, result.OutOfMemory
	return result, err
}

func (e *explainer) minimise(ctx context.Context, patience time.Duration) (err error) {
	e.suspects = newSuspects(e.model)
	for open := e.suspects.open(); len(open) > 0 && err == nil && !e.OutOfMemory; open = e.suspects.open() {
		err = e.split(ctx, open, patience)
		patience *= 4
	}
	e.Conflict, e.Minimal = e.suspects.without(nil), e.suspects.minimal()
	return err
}

// split tries to drop each half of some rules, the later one first.
func (e *explainer) split(ctx context.Context, rules []int, patience time.Duration) error {
	half := len(rules) / 2
	if err := e.drop(ctx, rules[half:], patience); err != nil {
		return err
	}
	return e.drop(ctx, rules[:half], patience)
}

// drop drops some rules if the conflict can do without them, and otherwise what it can of them.
func (e *explainer) drop(ctx context.Context, rules []int, patience time.Duration) error {
	rules = slices.DeleteFunc(slices.Clone(rules), e.suspects.settled)
	if len(rules) == 0 || e.OutOfMemory {
		return nil
	}
	rest := e.model.WithRules(e.suspects.without(rules)...)
	for i, v := range e.hint {
		if !rest.Auxiliary(i) {
			rest.Hint(rest.Var(i), v)
		}
	}
	result, err := e.solve(ctx, rest, patience)
	switch {
	case result.Status == Unsatisfiable:
		e.suspects.clear(rules)
		return err
	case errors.Is(err, propagators.ErrWideOperand): // Some of these rules bound its variables.
		if len(rules) == 1 {
			e.suspects.verdicts[rules[0]] = untriable
		}
	case err != nil:
		return err
	case result.Found():
		e.hint = result.values
		if err := catch(func() { e.suspects.examine(ctx, rules, result.Assignment()) }); err != nil {
			return err
		}
	}
	if len(rules) == 1 {
		return nil
	}
	return e.split(ctx, rules, patience)
}
