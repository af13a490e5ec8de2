package compare

import (
	"context"
	"fmt"
	"io"
	"os"
	"os/exec"
	"strings"
	"time"

	"github.com/psolve/psolve/internal/measure"
)

// A Comparison is a set of runs to make or to summarise.
type Comparison struct {
	Settings
	Instances []Instance
	Repeats   int
	Journal   *Journal
}

// A solver that overstays its limit is interrupted, and as long after that killed.
const grace = 2 * time.Second

// startUp is what CP-SAT's front end may take beside the solver, whose own time alone counts.
const startUp = 20 * time.Second

// Prepare compiles every model for every solver, and tells log of those that fail.
func (c Comparison) Prepare(ctx context.Context, solvers []Solver, cache string, log io.Writer) error {
	for _, in := range c.Instances {
		for _, s := range solvers {
			if !s.takes(in, c.Count) {
				continue
			}
			if _, err := s.prepare(ctx, in, cache); ctx.Err() != nil {
				return ctx.Err()
			} else if err != nil {
				_, _ = fmt.Fprintf(log, "%s  %s: %v\n", in.Name, s.name, err)
			}
		}
	}
	return nil
}

// Run makes the runs that the journal lacks, one at a time, and tells log of each.
// The solvers take turns on an instance, and take turns to go first.
func (c Comparison) Run(ctx context.Context, solvers []Solver, cache string, log io.Writer) error {
	for i, in := range c.Instances {
		for repeat := range c.Repeats {
			for turn := range solvers {
				s := solvers[(i+repeat+turn)%len(solvers)]
				r := run{key: c.key(in, s.name, repeat), Answer: Answer{Status: unknown}}
				if _, done := c.Journal.runs[r.key]; done || !s.takes(in, c.Count) {
					continue
				}
				t, err := s.prepare(ctx, in, cache)
				if err == nil {
					err = c.solve(ctx, s, t, &r)
				}
				if ctx.Err() != nil {
					return ctx.Err()
				} else if err != nil {
					r.Error = err.Error()
				}
				if err := c.Journal.add(r); err != nil {
					return err
				}
				_, _ = fmt.Fprintf(log, "%d/%d %s  %s: %s\n", i+1, len(c.Instances), in.Name, s.name,
					strings.TrimSpace(r.cell()+" "+r.Error+" "+r.contradiction(in.expected, r.Goal)))
			}
		}
	}
	return nil
}

func (c Comparison) key(in Instance, solver string, repeat int) key {
	return key{in.Name, solver, c.describe(solver), repeat}
}

// solve fills in r. A proof that comes after the limit does not count as one.
func (c Comparison) solve(ctx context.Context, s Solver, t task, r *run) error {
	allowed := c.Limit + grace
	if isCPSAT(s.name) {
		allowed += startUp
	}
	ctx, cancel := context.WithTimeout(ctx, allowed)
	defer cancel()
	args := s.arguments(t, c.Settings)
	cmd := exec.CommandContext(ctx, args[0], args[1:]...)
	cmd.Cancel, cmd.WaitDelay = func() error { return cmd.Process.Signal(os.Interrupt) }, grace
	var stderr strings.Builder
	stdout := transcript{start: time.Now()}
	cmd.Stdout, cmd.Stderr = &stdout, &stderr
	usage, err := measure.Run(cmd)

	r.Answer, r.Goal = readAnswer(stdout.text.String(), t, c.Count), t.goal
	r.Seconds, r.PeakBytes = usage.Elapsed.Seconds(), usage.PeakBytes
	r.Course = stdout.course(t.objective)
	if isCPSAT(s.name) {
		r.Course = loggedCourse(stderr.String())
		r.Seconds = solveTime(stdout.text.String(), r.Seconds)
	}
	r.Proved = r.Status == optimal || r.Status == unsatisfiable || r.Status == satisfiable && t.goal == satisfy
	if c.Count {
		r.Proved = r.Solutions != nil
	}
	r.Proved = r.Proved && r.Seconds <= c.Limit.Seconds()
	if err != nil && ctx.Err() == nil {
		return fmt.Errorf("%w: %s", err, excerpt(stderr.String()))
	}
	return nil
}
