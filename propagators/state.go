package propagators

import (
	"slices"
	"sync/atomic"

	"github.com/psolve/psolve/internal/kernel/clause"
	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/internal/num"
	"github.com/psolve/psolve/propagators/internal/cycle"
	"github.com/psolve/psolve/trail"
)

// A State is one worker's domains, clauses and queue. Goroutines may share one
// only to clone it.
type State struct {
	store       *trail.Store
	clauses     *clause.DB
	network     *Network
	propagators []core.Propagator // by entry, forked where they have scratch space
	// runners and clauseRunner are what Propagate calls: the same, unless profiled.
	runners      []core.Propagator
	clauseRunner core.Propagator
	measure      func(kind string, p core.Propagator) core.Propagator // nil unless profiled
	calls        int64
	log          *trail.Log // nil unless the search learns
	queue

	retired      []int32 // the entailed entries
	retiredMarks []int32 // len(retired) at the start of each level
	culprit      int32   // the entry that failed last, aClause or theBound
	canonical    bool
	refuted      bool // the root has no solution
}

// The culprits that are not entries.
const (
	aClause = -1 - iota
	theBound
)

// An Outcome is how a call to [State.Propagate] ended.
type Outcome uint8

const (
	// Consistent means that no propagator can remove more.
	Consistent Outcome = iota
	// Wipeout means that there is no solution within the domains.
	Wipeout
	// Interrupted means that the store's alarm was raised. Nothing is known yet;
	// another call carries on.
	Interrupted
)

func (n *Network) newState(store *trail.Store, clauses *clause.DB, slots []slot) *State {
	return &State{store: store, clauses: clauses, network: n, queue: newQueue(slots, n.tracked)}
}

// start adds the clauses of the model and schedules every propagator.
func (st *State) start(b *core.Builder) {
	for i, atoms := range b.Clauses {
		b.Poll(core.ItemWork * len(atoms))
		st.AddClause(atoms)
		b.Clauses[i] = nil
	}
	for id := range st.slots {
		st.schedule(int32(id))
	}
	st.noteAll()
}

// Clone returns a private copy of st, which must not be interrupted. Above level 0 it must be
// consistent too, and its domains become the root of the copy.
func (st *State) Clone() *State { return st.CloneUnless(new(atomic.Bool)) }

// CloneUnless is like Clone, and returns nil if it finds stopped set on the way.
func (st *State) CloneUnless(stopped *atomic.Bool) *State {
	clone := &State{store: st.store.Clone(), network: st.network, queue: st.queue, refuted: st.refuted}
	if clone.clauses = st.clauses.CloneUnless(stopped); stopped.Load() {
		return nil
	}
	clone.slots, clone.notes, clone.noted = slices.Clone(st.slots), slices.Clone(st.notes), slices.Clone(st.noted)
	clone.propagators = make([]core.Propagator, len(st.slots))
	for id, e := range st.network.entries {
		if stopped.Load() {
			return nil
		}
		clone.propagators[id] = e.propagator
		if forker, ok := e.propagator.(core.Forker); ok && st.slots[id].status != asleep {
			clone.propagators[id] = forker.Fork()
		}
	}
	clone.runners, clone.clauseRunner = clone.propagators, clone.clauses
	return clone
}

// Store returns the domains. Levels must be changed through st, not the store.
func (st *State) Store() *trail.Store { return st.store }

// SetCanonical makes the order in which propagators run depend only on the decisions
// taken since the root, and not on what the state has been through before.
func (st *State) SetCanonical(on bool) { st.canonical = on }

// Calls returns how often st has run a propagator.
func (st *State) Calls() int64 { return st.calls }

// Push starts a new level. The state must be consistent.
func (st *State) Push() {
	st.store.Push()
	st.clauses.Push()
	st.retiredMarks = append(st.retiredMarks, int32(len(st.retired)))
}

// Backtrack undoes every level above the given one.
func (st *State) Backtrack(level int) {
	if level == st.store.Level() {
		return
	}
	st.store.Backtrack(level)
	st.clauses.Backtrack(level)
	st.clear()
	mark := st.retiredMarks[level]
	for _, id := range st.retired[mark:] {
		st.slots[id].status = idle
	}
	st.retired, st.retiredMarks = st.retired[:mark], st.retiredMarks[:level]
}

// AddClause requires at least one of atoms from now on. The state must be at
// level 0.
func (st *State) AddClause(atoms []trail.Atom) {
	st.refuted = st.refuted || !st.clauses.Add(st.store, atoms, 0)
}

// Propagate runs the propagators that changes to the store have woken, cheapest
// first, until none is left. After a wipeout, the caller must backtrack.
func (st *State) Propagate() Outcome {
	if st.refuted {
		return st.fail(aClause)
	}
	s := st.store
	st.wake()
	unwatched := num.Add(st.calls, st.network.patience)
	for !s.Interrupted() {
		if st.clauses.Pending() {
			if st.clauseRunner.Propagate(s, nil) == core.Failed {
				if st.log != nil {
					st.log.SetCause(trail.Cause{Source: clause.Source}) // The clause is the conflict, whatever the store refused.
				}
				return st.fail(aClause)
			}
			st.wake()
			continue
		}
		if st.waiting == 0 {
			return Consistent
		}
		id, changed := st.pop()
		if st.calls++; st.log != nil {
			st.log.SetCause(trail.Cause{Source: id})
		}
		status := st.runners[id].Propagate(s, changed)
		if st.calls > unwatched {
			st.watch(id, st.calls-unwatched)
		}
		slot := &st.slots[id]
		switch {
		case status == core.Fixpoint && !slot.aliased:
			if len(s.Changes()) > 0 {
				st.wake() // while it still counts as running, so that it does not wake itself
			}
			slot.status = idle
			continue
		case status == core.Failed:
			slot.status = idle
			return st.fail(id)
		case status == core.Entailed:
			slot.status = asleep
			st.retired = append(st.retired, id)
		case status == core.Unfinished:
			st.schedule(id)
		default:
			slot.status = idle
		}
		if len(s.Changes()) > 0 {
			st.wake()
		}
	}
	return Interrupted
}

// watch shows a call to the breaker of cycles, and schedules that if it asks.
func (st *State) watch(id int32, call int64) {
	breaker := st.network.breaker
	suspicious := st.propagators[breaker].(*cycle.Breaker).Observe(st.store, id, call)
	if suspicious && st.slots[breaker].status == idle {
		st.schedule(breaker)
	}
}

// PropagateBelow is like Propagate, and first requires a cost below the given one.
func (st *State) PropagateBelow(cost int64) Outcome {
	if !st.store.SetMax(st.network.Cost(), cost-1) {
		return st.fail(theBound)
	}
	return st.Propagate()
}

func (st *State) fail(culprit int32) Outcome {
	st.culprit, st.refuted = culprit, st.store.Level() == 0
	return Wipeout
}

// wake hands the store's pending changes to the clauses and the watchers.
func (st *State) wake() {
	s, n := st.store, st.network
	changes := s.Changes()
	if st.canonical && len(changes) > 1 {
		slices.SortFunc(changes, func(a, b trail.Change) int { return int(a.Var - b.Var) })
	}
	for i := range changes {
		c := &changes[i]
		events := s.Events(c)
		if st.clauses.Concerns(c.Var) {
			st.clauses.Observe(s, c, events)
		}
		sp := &n.spans[c.Var.Index()]
		if start, end := sp.woken(events); start != end {
			st.notify(n.watchers[start:end])
		}
		if events&trail.Fix != 0 && sp[onFix] != sp[numSegments] {
			st.notify(n.watchers[sp[onFix]:sp[numSegments]])
		}
	}
	s.ClearChanges()
}

// Culprits returns the variables of the constraint behind the last wipeout. They
// are valid until the state changes.
func (st *State) Culprits() []trail.Var {
	switch st.culprit {
	case aClause:
		return st.clauses.Culprits()
	case theBound:
		return nil
	}
	if blamer, ok := st.propagators[st.culprit].(core.Blamer); ok {
		return blamer.Culprits()
	}
	return st.network.scope(st.culprit)
}

// Work returns the checks that the algorithm on binary constraints has made in this
// state, and the arcs or values that it has put back in its queue.
func (st *State) Work() (checks, requeued int64) {
	for _, p := range st.propagators {
		if counter, ok := p.(core.Counter); ok {
			checks, requeued = checks+counter.Work().Checks, requeued+counter.Work().Requeued
		}
	}
	return checks, requeued
}
