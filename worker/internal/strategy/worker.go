package strategy

import (
	"sync/atomic"

	"github.com/psolve/psolve/heuristics"
	"github.com/psolve/psolve/internal/board"
	"github.com/psolve/psolve/internal/cacheline"
	"github.com/psolve/psolve/propagators"
)

// A Worker is what a searcher has of its team. The methods for which Signals and Journal
// say so are for other goroutines; the rest are for the searcher.
type Worker struct {
	*Brief
	ID int
	Journal

	member *board.Member // nil if the team is alone
	read   board.Cursor

	_ cacheline.Pad
	Signals
	_ cacheline.Pad
}

// NewWorker returns worker number id of a team.
func NewWorker(brief *Brief, id int) *Worker {
	w := &Worker{Brief: brief, ID: id, member: brief.Exchange}
	w.wakeUp = make(chan struct{}, 1)
	return w
}

// StandApart has w exchange clauses with its own team too.
func (w *Worker) StandApart() {
	if w.member != nil {
		w.member = w.member.Colleague()
	}
}

// OwnSeed returns a seed that no other worker of the team has.
func (w *Worker) OwnSeed() uint64 { return w.Seed + uint64(w.ID)<<32 }

// NewState returns the worker's private copy of a root, which its alarm interrupts. It
// returns nil if the team stops first.
func (w *Worker) NewState(root *propagators.State) *propagators.State {
	state := root.CloneUnless(&w.Stopped)
	if state == nil {
		return nil
	}
	state.Store().SetAlarm(&w.Alarm)
	w.state = state
	if w.Trace {
		w.Propagators = state.StartProfile()
	}
	return state
}

// NewBrancher returns a brancher for the team's order.
func (w *Worker) NewBrancher() *heuristics.Brancher {
	return heuristics.NewBrancher(w.Order, w.OwnSeed())
}

// Signals is how other goroutines reach a worker.
type Signals struct {
	// Alarm is raised when the searcher should return.
	Alarm atomic.Bool
	// Dismissed asks it to retire as soon as that loses no work.
	Dismissed atomic.Bool
	// Callbacks counts the times that it has entered and left the user's code.
	Callbacks atomic.Int64

	wakeUp chan struct{}
}

// Wake ends the sleep of an idle worker, or else its next one.
func (s *Signals) Wake() {
	select {
	case s.wakeUp <- struct{}{}:
	default:
	}
}

// Sleep waits for Wake.
func (s *Signals) Sleep() { <-s.wakeUp }
