package learning

import (
	"github.com/psolve/psolve/heuristics"
	"github.com/psolve/psolve/internal/kernel/learn"
	"github.com/psolve/psolve/internal/num"
	"github.com/psolve/psolve/internal/recipe"
	"github.com/psolve/psolve/trail"
	"github.com/psolve/psolve/worker/internal/cdcl"
)

const (
	// glueMemory is about the number of conflicts that a mean of glue covers.
	glueMemory = 256
	// aimRuns is the number of runs for which a target lasts.
	aimRuns = 30
)

// ordered is the pilot for the branchings that need no relaxation.
type ordered struct {
	cdcl.Chooser
	branching Branching
	schedule  heuristics.Schedule
	temper    recipe.Temper

	learner *learn.Learner
	runs    int // so far
	current Branching
	glue    [Alternating]float64 // the recent mean, by branching
}

// nextRun picks the branching of a new run. Where two alternate, the one whose clauses span
// fewer levels gets most of the failures.
func (p *ordered) nextRun() (length int64, _ []trail.Atom) {
	p.Run = p.runs
	p.runs++
	if p.temper.Aims && p.Run%aimRuns == 0 {
		p.learner.Aim()
	}
	if p.branching != Alternating {
		p.current = p.branching
		return p.schedule.Cutoff(p.Run), nil
	}
	p.current = Branching(p.Run % 2)
	length = p.schedule.Cutoff(p.Run / 2)
	activityLeads := p.glue[ByActivity] <= 1.1*p.glue[InOrder]
	if activityLeads == (p.current == ByActivity) || !p.schedule.Restarts() {
		return num.Add(length, length/2), nil
	}
	return length/3 + 1, nil
}

func (p *ordered) Start(solver *cdcl.Solver) {
	p.Chooser.Start(solver)
	p.learner = solver.Learner
	if p.temper.Assigns {
		p.learner.Assign()
	}
	if p.temper.Vivifies {
		solver.Vivify()
	}
}

func (*ordered) strides() bool { return true }

func (p *ordered) Decision() (trail.Atom, bool) {
	if p.current == ByActivity {
		return p.Chooser.Decision()
	}
	return p.InOrder()
}

func (p *ordered) Failed() {
	if p.current == InOrder {
		p.Blame()
	}
}

func (p *ordered) Learnt(glue int) {
	p.glue[p.current] += (float64(glue) - p.glue[p.current]) / glueMemory
}
