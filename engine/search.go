package engine

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime/debug"
	"time"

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
	purpose  purpose
	sense    model.Sense
	start    time.Time
	result   Result
	cancel   context.CancelFunc
	panicked error // in onProgress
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
	c := &call{settings: s, purpose: p, start: time.Now(), result: Result{Status: Unknown}}
	if m == nil {
		return c.result, errors.New("the model is nil")
	}
	_, c.sense = m.Objective()
	planned, err := c.plan(m, c.goal())
	if err != nil {
		return c.result, err
	}
	limited, cancel := c.limitTime(ctx)
	defer cancel()
	c.cancel = cancel
	outcome, err := portfolio.Race(limited, m, planned.racers, planned.goal, cores)
	if errors.Is(err, context.DeadlineExceeded) {
		c.result.outOfTime, err = true, ctx.Err()
	}
	c.conclude(planned.goal, outcome, planned.racers)
	return c.result, cmp.Or(c.panicked, err)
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
	if c.onProgress != nil {
		goal.Interval, goal.OnProgress = c.interval, func(total worker.Stats, solutions int64, done float64) {
			now := Progress{newStats(total, time.Since(c.start)), solutions, c.result.objective, done}
			if err := catch(func() { c.onProgress(now) }); err != nil {
				c.panicked = err
				c.cancel()
			}
		}
	}
	return goal
}

func (c *call) accept(found *worker.Solution, racer int) bool {
	solution := Solution{found.Values, found.Cost}
	if c.sense == model.Maximize {
		solution.objective = -found.Cost
	}
	if c.purpose != counting {
		if c.result.Solution = solution; c.trace && c.sense != model.Satisfy {
			c.result.Improvements = append(c.result.Improvements, Improvement{time.Since(c.start), solution.objective, racer})
		}
	}
	return c.onSolution == nil || c.onSolution(solution)
}

func (c *call) conclude(goal portfolio.Goal, outcome portfolio.Outcome, racers []portfolio.Racer) {
	r := &c.result
	switch r.Complete, r.Solutions, r.OutOfMemory = outcome.Complete, outcome.Solutions, outcome.OutOfMemory; {
	case r.Solutions > 0 && r.Complete && goal.Optimize:
		r.Status = Optimal
	case r.Solutions > 0:
		r.Status = Satisfiable
	case r.Complete:
		r.Status = Unsatisfiable
	}
	if outcome.Winner >= 0 && len(outcome.Records) > 1 {
		r.Winner = racers[outcome.Winner].Name
	}
	r.addRecords(racers, outcome.Records, c.start)
}
