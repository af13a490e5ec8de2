package worker

import (
	"sync/atomic"
	"time"

	"github.com/psolve/psolve/heuristics"
	"github.com/psolve/psolve/propagators"
)

// A searcher is one worker: it runs MAC with two-way branching on one task after
// another. It can stop at any point and carry on later, on another goroutine.
type searcher struct {
	team     *Team
	id       int
	method   method
	state    *propagators.State // made with the first task
	brancher *heuristics.Brancher
	path     path
	entered  int // the steps of the task that are posted, or atRoot

	best *Solution // the incumbent that the brancher knows

	exchanged int // the clauses of the exchange that it has seen

	assignment      assignment
	assigned, begun bool
	turnStart       time.Time // zero between turns
	Record
	report report // guarded by the lock of the team

	_         cacheLinePad
	alarm     atomic.Bool
	asked     atomic.Bool  // for a report
	callbacks atomic.Int64 // see leash
	_         cacheLinePad
}

const atRoot = -1

// A method searches the assignment of a worker. A searcher is the method MAC.
type method interface {
	// begin takes up the assignment.
	begin()
	// run searches until there is a reason to stop. After a pause it carries on.
	run() (ending, error)
}

// A cacheLinePad keeps what other cores write off the lines of its neighbours.
type cacheLinePad [64]byte

// An ending is why a searcher returned.
type ending uint8

const (
	paused    ending = iota // by the alarm
	exhausted               // the task is searched to the end
	abandoned               // the team restarts
	refuted                 // the root has no solution left
	retired                 // the method has no more to offer, and has proved nothing
)

// takeTurn searches on a core. The first turn of an assignment takes it up.
func (w *searcher) takeTurn() (ending, error) {
	turn := Turn{Start: time.Now(), Victim: -1, Depth: len(w.assignment.task.steps)}
	if w.state == nil && !w.prepare() {
		return paused, nil
	}
	if !w.begun {
		w.begun = true
		if w.method.begin(); turn.Depth > 0 {
			turn.Victim, w.Steals, w.Replayed = w.assignment.task.victim, w.Steals+1, w.Replayed+int64(turn.Depth)
		}
	}
	w.turnStart = turn.Start
	end, err := w.method.run()
	turn.End, w.turnStart = time.Now(), time.Time{}
	if w.Busy, w.Propagations = w.Busy+turn.End.Sub(turn.Start), w.state.Calls(); w.team.config.Trace {
		w.addTurn(turn)
	}
	return end, err
}

func (w *searcher) seed() uint64 { return w.team.config.Seed + uint64(w.id)<<32 }

// prepare makes the state, and reports whether it did so before the team stopped.
func (w *searcher) prepare() bool {
	if w.state = w.team.newState(); w.state == nil {
		return false
	}
	w.brancher = heuristics.NewBrancher(w.team.config.Strategy, w.seed())
	w.state.Store().SetAlarm(&w.alarm)
	w.state.SetCanonical(w.team.config.Leftmost)
	if w.team.config.Trace {
		w.Propagators = w.state.StartProfile()
	}
	return true
}

func (w *searcher) begin() {
	w.state.Backtrack(0)
	w.catchUp(sharedByMAC, w.state.AddClause)
	for _, nogood := range w.assignment.nogoods {
		w.state.AddClause(nogood)
	}
	w.brancher.Reset(w.assignment.run)
	w.path.start(w.assignment.task)
	w.entered = atRoot
	w.Nodes++
}

func (w *searcher) run() (ending, error) {
	if end, ok := w.enter(); !ok {
		return end, nil
	}
	return w.search()
}

func (w *searcher) search() (ending, error) {
	s := w.state.Store()
	for {
		switch w.propagate() {
		case propagators.Interrupted:
			return paused, nil
		case propagators.Wipeout:
			w.fail()
		case propagators.Consistent:
			if w.team.demands.Load() != 0 {
				if end, ok := w.team.serve(w); !ok {
					return end, nil
				}
			}
			if decision, ok := w.brancher.Next(s); ok {
				w.descend(decision)
				continue
			}
			if err := w.deliver(); err != nil {
				return paused, err
			}
			w.path.dropCompleting()
		}
		if !w.backtrack() {
			return exhausted, nil
		}
	}
}

// propagate demands a better solution than the incumbent, and runs to a fixpoint.
func (w *searcher) propagate() propagators.Outcome {
	best := w.incumbent()
	if best == nil {
		return w.state.Propagate()
	}
	if best != w.best {
		w.best = best
		w.brancher.Guide(best.valuesFor(w.team.network))
	}
	return w.state.PropagateBelow(best.Cost)
}

// incumbent returns nil unless the search optimises, and has a solution.
func (w *searcher) incumbent() *Solution {
	if in := w.team.config.Incumbent; in != nil {
		return in.best.Load()
	}
	return nil
}

// enter propagates the root, and then posts the steps of the task on one level. For
// the leftmost solution it propagates after each, just as a single worker would have.
func (w *searcher) enter() (end ending, ok bool) {
	for w.entered < w.path.inherited {
		if w.entered == atRoot || w.team.config.Leftmost {
			switch w.propagate() {
			case propagators.Interrupted:
				return paused, false
			case propagators.Wipeout:
				return w.failToEnter(), false
			case propagators.Consistent:
			}
		}
		if w.entered == atRoot {
			w.team.offerRoot(w.state)
			w.state.Push()
		} else if !w.state.Store().Post(w.path.steps[w.entered].atom) {
			return w.failToEnter(), false
		}
		w.entered++
	}
	return paused, true
}

func (w *searcher) failToEnter() ending {
	if w.Failures++; w.entered == atRoot {
		return refuted
	}
	return exhausted
}

func (w *searcher) descend(d heuristics.Decision) {
	s, kind := w.state.Store(), open
	if d.Completing {
		kind = completing
	}
	w.path.steps = append(w.path.steps, step{})
	st := &w.path.steps[len(w.path.steps)-1]
	st.atom, st.level, st.kind, st.born, st.size = d.Atom, int32(s.Level()), kind, w.Nodes, float32(s.Size(d.Var))
	w.state.Push()
	s.Post(d.Atom)
	st.first = float32(s.Size(d.Var))
	w.Nodes, w.PeakDepth = w.Nodes+1, max(w.PeakDepth, int64(len(w.path.steps)))
}

// backtrack takes the deepest open sibling, on the level of its parent.
func (w *searcher) backtrack() bool {
	st := w.path.flip()
	if st == nil {
		return false
	}
	w.state.Backtrack(int(st.level))
	w.state.Store().Post(st.atom)
	w.Nodes++
	return true
}

func (w *searcher) fail() {
	if w.brancher.Learns() {
		w.brancher.Failed(w.state.Culprits())
	}
	if w.Failures++; w.Failures == w.assignment.restartAt {
		w.team.requestRestart()
	}
}

// deliver checks the solution in the store and hands it on.
func (w *searcher) deliver() error {
	w.Solutions++
	if w.team.config.OnSolution == nil {
		return nil
	}
	solution, err := newSolution(w.team.network, w.state.Store())
	switch {
	case err != nil:
	case w.team.config.Leftmost:
		w.team.propose(solution, w.path.steps)
	default:
		w.handOn(solution)
	}
	return err
}

func (w *searcher) handOn(solution *Solution) {
	w.callbacks.Add(1)
	w.team.config.OnSolution(solution)
	w.callbacks.Add(1)
}
