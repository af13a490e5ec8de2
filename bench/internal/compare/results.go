package compare

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/psolve/psolve/internal/measure"
)

// Results holds the median run of each solver on each instance.
type Results struct {
	settings Settings
	repeats  int
	solvers  []string
	rows     []row
	// Contradictions are the answers that disagree with expected.tsv or with each other.
	Contradictions []string
	errors         []string
}

type row struct {
	name string
	goal Goal
	runs map[string]run // by solver
}

// Results gathers what the journal holds on the named solvers, or on all.
func (c Comparison) Results(solvers []string) (*Results, error) {
	res := &Results{settings: c.Settings}
	if solvers == nil {
		solvers = SolverNames()
	}
	for _, in := range c.Instances {
		r := row{name: in.Name, runs: map[string]run{}}
		var all []run
		for _, solver := range solvers {
			var repeats []run
			for repeat := range c.Repeats {
				if made, ok := c.Journal.runs[c.key(in, solver, repeat)]; ok {
					repeats, r.goal = append(repeats, made), cmp.Or(r.goal, made.Goal)
				}
			}
			if repeats != nil {
				r.runs[solver], all = median(repeats), append(all, repeats...)
				res.repeats = max(res.repeats, len(repeats))
			}
		}
		if all != nil {
			res.rows = append(res.rows, r)
			res.audit(in, r.goal, all)
		}
	}
	res.solvers = slices.DeleteFunc(SolverNames(), func(solver string) bool {
		return !slices.ContainsFunc(res.rows, func(r row) bool { return r.runs[solver].Solver != "" })
	})
	if res.rows == nil {
		return nil, fmt.Errorf("found no run of these instances with these settings; the journal has [%s]", strings.Join(c.Journal.settings(), "; "))
	}
	return res, nil
}

// median ranks proofs by time, and after them the other runs by objective.
func median(repeats []run) run {
	if middle := measure.Median(repeats, run.timeToProve); middle.Proved {
		return middle
	}
	return measure.Median(repeats, func(r run) float64 {
		switch {
		case r.Proved:
			return math.Inf(-1)
		case r.Objective == nil:
			return math.Inf(1)
		case r.Goal == maximise:
			return -float64(*r.Objective)
		}
		return float64(*r.Objective)
	})
}

func (r run) timeToProve() float64 {
	if r.Proved {
		return r.Seconds
	}
	return math.Inf(1)
}

// audit checks every run, not just the medians.
func (res *Results) audit(in Instance, goal Goal, runs []run) {
	note := func(list *[]string, r run, text string) {
		if text = fmt.Sprintf("%s, %s: %s", in.Name, r.Solver, text); !slices.Contains(*list, text) {
			*list = append(*list, text)
		}
	}
	for i, r := range runs {
		if r.Error != "" {
			note(&res.errors, r, r.Error)
		}
		if why := r.contradiction(in.expected, goal); why != "" {
			note(&res.Contradictions, r, why+" in "+expectedFile)
		}
		for _, other := range runs[i+1:] {
			if why := r.contradiction(other.Answer, goal); why != "" {
				note(&res.Contradictions, r, why+" from "+other.Solver)
			}
		}
	}
}

// peers returns the solvers other than psolve.
func (res *Results) peers() []string {
	return slices.DeleteFunc(slices.Clone(res.solvers), func(solver string) bool { return solver == psolve })
}

// best returns the best run of some solvers, if any of them ran.
func (r row) best(solvers ...string) (best run, ok bool) {
	for _, solver := range solvers {
		if next, ran := r.runs[solver]; ran && (!ok || r.outranks(next, best)) {
			best, ok = next, true
		}
	}
	return best, ok
}

func (r row) outranks(a, b run) bool {
	if a.Proved || b.Proved {
		return a.timeToProve() < b.timeToProve()
	}
	return r.goal.beats(a.Objective, b.Objective)
}
