package engine

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime/debug"
	"time"

	"github.com/psolve/psolve/internal/presolve"
	"github.com/psolve/psolve/model"
	"github.com/psolve/psolve/portfolio"
	"github.com/psolve/psolve/worker"
)

// A purpose is the function that a search serves.
type purpose uint8

const (
	solving purpose = iota
	listing
	counting
)

// A call is one search, from its options to its result.
type call struct {
	*settings
	purpose   purpose
	model     *model.Model        // the user's
	reduction *presolve.Reduction // nil if that is what is searched
	sense     model.Sense
	start     time.Time
	result    Result
	cancel    context.CancelFunc
	failure   error // a panic in onProgress, or a solution that fails its check
}

// search runs the race that the options call for.
func search(ctx context.Context, m *model.Model, p purpose, options []Option) (Result, error) {
	s, err := newSettings(options)
	if err != nil {
		return Result{Status: Unknown}, err
	}
	cores, giveBack, err := s.borrowCores()
	if err != nil {
		return Result{Status: Unknown}, err
	}
	result, err := s.search(ctx, cores, m, p)
	return result, cmp.Or(err, giveBack())
}

func (s *settings) search(ctx context.Context, cores *worker.Pool, m *model.Model, p purpose) (Result, error) {
	c := &call{settings: s, purpose: p, model: m, start: time.Now(), result: Result{Status: Unknown}}
	if m == nil {
		return c.result, errors.New("the model is nil")
	}
	_, c.sense = m.Objective()
	goal := c.goal()
	if goal.Optimize {
		c.result.Bound = declaredBound(m)
		c.result.updateGap()
	}
	limited, cancel := c.limitTime(ctx)
	defer cancel()
	c.cancel = cancel
	err := c.run(limited, cores, goal)
	if errors.Is(err, context.DeadlineExceeded) {
		c.result.outOfTime, err = true, ctx.Err()
	}
	return c.result, cmp.Or(c.failure, err)
}

// run presolves, plans and races.
func (c *call) run(ctx context.Context, cores *worker.Pool, goal portfolio.Goal) error {
	searched, stopped := c.presolve(ctx, cores, goal)
	planned, err := c.plan(c.model, cmp.Or(searched, c.model), goal)
	if err != nil {
		return err
	}
	outcome := portfolio.Outcome{Winner: -1}
	if stopped == nil {
		outcome, stopped = portfolio.Race(ctx, searched, planned.racers, planned.goal, cores)
	}
	c.conclude(planned, outcome)
	return stopped
}

// catch returns a panic in f, which runs the user's code, as an error.
func catch(f func()) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("panic: %v\n%s", cause, debug.Stack())
		}
	}()
	f()
	return nil
}

func (c *call) goal() portfolio.Goal {
	goal := portfolio.Goal{Optimize: c.sense != model.Satisfy && c.purpose != counting, Trace: c.trace, MemoryLimit: c.memoryLimit}
	if c.limit != nil {
		goal.Limit = *c.limit
	} else if c.purpose == solving && !goal.Optimize {
		goal.Limit = 1
	}
	if c.purpose != counting || c.onSolution != nil {
		goal.OnSolution = c.accept
	}
	if goal.Optimize {
		goal.OnBound = c.acceptBound
	}
	if c.onProgress != nil {
		goal.Interval = c.interval
		goal.OnProgress = c.report
	}
	return goal
}

func (c *call) report(total worker.Stats, solutions int64, done float64) {
	now := Progress{
		Stats: newStats(total, time.Since(c.start)), Solutions: solutions, Done: done,
		Objective: c.result.objective, Bound: c.result.Bound, Gap: c.result.Gap,
	}
	err := catch(func() { c.onProgress(now) })
	if err != nil {
		c.failure = err
		c.cancel()
	}
}

// objectiveOf turns a cost into the model's terms.
func (c *call) objectiveOf(cost int64) int64 {
	if c.sense == model.Maximize {
		return -cost
	}
	return cost
}

func (c *call) accept(found *worker.Solution, racer int) bool {
	r := &c.result
	solution, err := c.restore(found)
	if err != nil {
		c.failure = err
		return false
	}
	if c.purpose != counting {
		r.Solution = solution
	}
	if c.purpose != counting && c.sense != model.Satisfy {
		r.updateGap()
		r.Improvements = c.traced(r.Improvements, solution.objective, racer)
	}
	if c.onSolution == nil {
		return !c.nearEnough()
	}
	return c.onSolution(solution) && !c.nearEnough()
}

func (c *call) acceptBound(cost int64, racer int) bool {
	r := &c.result
	r.Bound = c.objectiveOf(cost)
	r.updateGap()
	r.Bounds = c.traced(r.Bounds, r.Bound, racer)
	return !c.nearEnough()
}

func (c *call) traced(list []Improvement, value int64, racer int) []Improvement {
	if !c.trace {
		return nil
	}
	return append(list, Improvement{time.Since(c.start), value, racer})
}

func (c *call) conclude(planned plan, outcome portfolio.Outcome) {
	r := &c.result
	r.Complete = outcome.Complete
	r.Solutions = outcome.Solutions
	r.OutOfMemory = outcome.OutOfMemory
	switch {
	case r.Solutions > 0 && r.Complete && planned.goal.Optimize:
		r.Status = Optimal
		r.Unbounded = runsOff(c.model, r.objective)
		if r.Bound != r.objective {
			c.acceptBound(c.objectiveOf(r.objective), outcome.Winner)
		}
	case r.Solutions > 0:
		r.Status = Satisfiable
	case r.Complete:
		r.Status = Unsatisfiable
	}
	if outcome.Winner >= 0 && len(outcome.Records) > 1 {
		r.Winner = planned.racers[outcome.Winner].Name
	}
	r.addRecords(planned.racers, outcome.Records, c.start)
}
