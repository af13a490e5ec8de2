package worker

import (
	"math"

	"github.com/psolve/psolve/internal/num"
	"github.com/psolve/psolve/propagators"
	"github.com/psolve/psolve/trail"
)

// What a learning search shares: clauses of a few atoms on a few levels.
const (
	sharedGlue  = 3
	sharedAtoms = 8
)

// learning is lazy clause generation: each wipeout becomes a clause, and the search
// jumps back to where that clause prunes. It has the whole tree to itself, and
// restarts on its own.
type learning struct {
	*searcher
	learner *propagators.Learner

	frugal    bool // it has heeded Team.Economise
	analysing bool // it was interrupted after a wipeout
	runs      int
	restartAt int64      // the count of failures that ends this run
	active    bool       // this run branches on activity
	glue      [2]float64 // the recent mean, without and with activity
	guide     []int64

	// After a solution the search first tries to beat it by a stride, which doubles
	// for as long as that works.
	stride   int64
	striding bool
}

func (l *learning) begin() {
	l.learner = propagators.NewLearner(l.state)
	l.Nodes++
	l.startRun()
}

func (l *learning) run() (ending, error) {
	s := l.state.Store()
	for {
		var outcome propagators.Outcome
		switch {
		case l.analysing:
			outcome = propagators.Wipeout
		case s.Level() == 0 && l.best != nil:
			outcome = l.state.PropagateBelow(l.best.Cost)
		default:
			outcome = l.state.Propagate()
		}
		switch {
		case outcome == propagators.Interrupted:
			return paused, nil
		case outcome == propagators.Wipeout:
			if l.analysing = !l.learner.Analyse(); l.analysing {
				return paused, nil
			}
			if !l.learn() {
				return refuted, nil
			}
		case l.best != l.incumbent():
			l.adopt(l.incumbent())
		case l.Failures >= l.restartAt || l.learner.Crowded():
			l.restart()
		case !l.decide():
			if err := l.accept(); err != nil {
				return paused, err
			}
		}
	}
}

func (l *learning) learn() bool {
	if l.Failures++; l.brancher.Learns() && !l.active {
		l.brancher.Failed(l.state.Culprits())
	}
	clause, glue := l.learner.Learn()
	if len(clause) == 0 {
		return false
	}
	mean := &l.glue[num.Bit(l.active)]
	*mean += (float64(glue) - *mean) / 256
	if glue <= sharedGlue && len(clause) <= sharedAtoms {
		l.share(clause)
	}
	l.brancher.Backtrack(l.state.Store().Level())
	l.Nodes++
	return true
}

func (l *learning) toRoot() {
	l.learner.Backtrack(0)
	l.brancher.Reset(l.runs)
}

// adopt starts again from a better solution.
func (l *learning) adopt(best *Solution) {
	l.toRoot()
	l.best, l.guide = best, best.valuesFor(l.team.network)
	l.brancher.Guide(l.guide)
}

// restart takes two calls, since the root must be propagated in between.
func (l *learning) restart() {
	if l.state.Store().Level() > 0 {
		l.toRoot()
		return
	}
	if !l.frugal && l.team.frugal.Load() {
		l.frugal = true
		l.learner.Economise()
	}
	if l.learner.Crowded() {
		l.learner.Reduce()
	}
	l.catchUp(sharedAtoms, l.learner.Import)
	if l.Failures >= l.restartAt {
		l.runs, l.Restarts, l.stride = l.runs+1, l.Restarts+1, 0
		l.startRun()
	}
}

// startRun picks the branching and the length of a run. Where two branchings alternate,
// the one whose clauses span fewer levels gets most of the failures.
func (l *learning) startRun() {
	config := &l.team.config
	length := config.Restarts.Cutoff(l.runs)
	if l.active = config.Method == LearnActivity; config.Method == LearnAlternating {
		l.active, length = l.runs%2 == 1, config.Restarts.Cutoff(l.runs/2)
		if activityLeads := l.glue[1] <= 1.1*l.glue[0]; l.active == activityLeads {
			length = num.Add(length, length/2)
		} else if config.Restarts.Restarts() {
			length = length/3 + 1
		}
	}
	l.restartAt = num.Add(l.Failures, length)
}

// decide takes a decision, unless every variable is fixed.
func (l *learning) decide() bool {
	if l.asked.Load() {
		l.team.reportNow(l.searcher)
	}
	a, ok := l.nextDecision()
	if ok {
		l.learner.Decide(a)
		l.Nodes, l.PeakDepth = l.Nodes+1, max(l.PeakDepth, int64(l.state.Store().Level()))
	}
	return ok
}

func (l *learning) nextDecision() (trail.Atom, bool) {
	s, cost := l.state.Store(), l.team.network.Cost()
	if l.striding && s.Level() == 0 {
		l.striding = false
		if room := uint64(s.Max(cost)-s.Min(cost)) / 2; l.stride > 1 && room > 0 {
			return trail.Le(cost, s.Max(cost)-int64(min(uint64(l.stride), room))), true
		}
	}
	if l.active {
		if a, ok := l.learner.MostActive(l.guide); ok {
			return a, true
		}
	}
	d, ok := l.brancher.Next(s)
	if x := d.Var; ok && d.Relation == trail.Equal && s.Size(x) == 2 {
		// A bound is one entry in the log, and an equality two.
		if d.Value == s.Min(x) {
			return trail.Le(x, d.Value), true
		}
		return trail.Ge(x, d.Value), true
	}
	return d.Atom, ok
}

// accept hands on a solution, and makes sure that it is not found again.
func (l *learning) accept() error {
	if err := l.deliver(); err != nil {
		return err
	}
	if best := l.incumbent(); best != nil {
		if l.best != nil {
			l.stride, l.striding = min(2*max(l.stride, num.Sub(l.best.Cost, best.Cost))+1, math.MaxInt64/4), true
		}
		l.adopt(best)
		return nil
	}
	s, m := l.state.Store(), l.team.network.Model()
	var different []trail.Atom
	for i := range m.NumVars() {
		if x := trail.VarAt(i); !m.Auxiliary(i) {
			different = append(different, trail.Le(x, s.Min(x)-1), trail.Ge(x, s.Min(x)+1))
		}
	}
	l.toRoot()
	l.state.AddClause(different)
	return nil
}
