package learning

import (
	"github.com/psolve/psolve/heuristics"
	"github.com/psolve/psolve/internal/num"
	"github.com/psolve/psolve/trail"
	"github.com/psolve/psolve/worker/internal/cdcl"
)

// A Branching is how a learning search picks its decisions.
type Branching uint8

const (
	// InOrder follows the team's order.
	InOrder Branching = iota
	// ByActivity takes the atoms of recent conflicts first, and then follows the order.
	ByActivity
	// Alternating is those two in turn, from restart to restart.
	Alternating
)

// glueMemory is about the number of conflicts that a mean of glue covers.
const glueMemory = 256

// A pilot picks decisions, and the lengths of runs.
type pilot struct {
	branching Branching
	solver    *cdcl.Solver
	brancher  *heuristics.Brancher
	guide     []int64

	runs    int // so far
	current Branching
	glue    [Alternating]float64 // the recent mean, by branching
}

func (p *pilot) start(solver *cdcl.Solver, brancher *heuristics.Brancher) {
	p.solver = solver
	p.brancher = brancher
}

// follow has decisions go towards the given values, by variable index.
func (p *pilot) follow(guide []int64) {
	p.guide = guide
	p.brancher.Guide(guide)
}

// nextRun picks the branching of a new run, and returns its length. Where two branchings
// alternate, the one whose clauses span fewer levels gets most of the failures.
func (p *pilot) nextRun(schedule heuristics.Schedule) int64 {
	run := p.runs
	p.runs++
	if p.branching != Alternating {
		p.current = p.branching
		return schedule.Cutoff(run)
	}
	p.current = Branching(run % 2)
	length := schedule.Cutoff(run / 2)
	activityLeads := p.glue[ByActivity] <= 1.1*p.glue[InOrder]
	if activityLeads == (p.current == ByActivity) || !schedule.Restarts() {
		return num.Add(length, length/2)
	}
	return length/3 + 1
}

func (p *pilot) Decision() (trail.Atom, bool) {
	if p.current == ByActivity {
		a, ok := p.solver.Learner.MostActive(p.guide)
		if ok {
			return a, true
		}
	}
	s := p.solver.Store
	d, ok := p.brancher.Next(s)
	if !ok || d.Relation != trail.Equal || s.Size(d.Var) != 2 {
		return d.Atom, ok
	}
	// A bound is one entry in the log, and an equality two.
	if d.Value == s.Min(d.Var) {
		return trail.Le(d.Var, d.Value), true
	}
	return trail.Ge(d.Var, d.Value), true
}

func (p *pilot) Failed() {
	if p.current == InOrder && p.brancher.Learns() {
		p.brancher.Failed(p.solver.State.Culprits())
	}
}

func (p *pilot) Learnt(glue int) {
	p.glue[p.current] += (float64(glue) - p.glue[p.current]) / glueMemory
}

func (p *pilot) Backtracked(level int) {
	if level == 0 {
		p.brancher.Reset(p.runs - 1)
	} else {
		p.brancher.Backtrack(level)
	}
}
