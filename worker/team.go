// Package worker searches a network: each worker runs MAC on its own state, and
// the workers of a team split one tree between them by stealing.
//
// A team may instead learn clauses, or search large neighbourhoods; see [Method].
//
// An idle worker parks and raises a flag. A busy one sees the flag at its next
// node and gives away its shallowest open branch, as the decisions that lead
// there. Every subtree is searched exactly once, also across restarts, where
// nogoods rule out what is done.
//
// Programs that only want to solve a model use package engine.
package worker

import (
	"cmp"
	"context"
	"math"
	"runtime/pprof"
	"slices"
	"strconv"
	"sync"
	"sync/atomic"
	"time"

	"github.com/psolve/psolve/internal/num"
	"github.com/psolve/psolve/propagators"
	"github.com/psolve/psolve/trail"
)

// maxNogoodAtoms caps the nogoods of a team that can do without them.
const maxNogoodAtoms = 1 << 20

// sharedByMAC is the length of the nogoods that MAC exchanges with other teams. It
// never deletes one, so it takes only the best.
const sharedByMAC = 2

// A Team is the workers that search one tree. Goroutines may share it.
type Team struct {
	network *propagators.Network
	config  Config
	turn    atomic.Int64 // a time.Duration
	frugal  atomic.Bool

	_        cacheLinePad
	demands  atomic.Int64 // read at every node
	leftmost atomic.Pointer[leaf]
	stopped  atomic.Bool
	_        cacheLinePad

	mu         sync.Mutex
	wake       sync.Cond
	members    []*searcher
	root       *propagators.State // propagated, for new workers to copy
	tasks      []task
	busy, idle int
	places     int // the workers from this one on take no new task
	asked      int // the workers that owe a report
	complete   bool

	run         int
	restarting  bool
	unfinished  bool // some of the tree was dropped in this run
	nogoods     [][]trail.Atom
	nogoodAtoms int
}

// What the team can demand of its busy workers.
const (
	wantTask    = 1 << iota // for an idle worker
	wantRestart             // drop all tasks
	wantLeft                // drop what is to the right of the leftmost solution
	wantReport              // of progress
)

// A leaf is a solution with its place in the tree.
type leaf struct {
	solution *Solution
	steps    []step
}

// An assignment is a task, with what the worker must catch up on first.
type assignment struct {
	task      task
	nogoods   [][]trail.Atom // those new to the worker
	known     int            // the number of nogoods it knows with these
	run       int
	restartAt int64 // the worker's count of failures that ends the run
}

// NewTeam returns a team that has yet to search the whole tree.
func NewTeam(network *propagators.Network, config Config) *Team {
	t := &Team{network: network, config: config, tasks: []task{{}}, places: math.MaxInt}
	t.wake.L = &t.mu
	return t
}

// Work adds a worker to the team, and returns when the search is complete or
// stopped, or the worker is thinned out. Any number of goroutines may call it, at any time.
func (t *Team) Work(ctx context.Context, pool *Pool) error {
	defer context.AfterFunc(ctx, t.Stop)()
	w := t.enlist()
	defer t.dismiss(w)
	ctx = pprof.WithLabels(ctx, pprof.Labels("worker", strconv.Itoa(w.id)))
	l := &leash{alarm: &w.alarm, length: &t.turn, callbacks: &w.callbacks}
	for w.assigned || t.assign(w, true) {
		if w.alarm.Store(false); t.stopped.Load() {
			break
		}
		if err := pool.run(ctx, l, func() error { return t.perform(w) }); err != nil {
			t.Stop()
			return err
		}
	}
	return nil
}

// perform is one turn on a core: w searches until it is interrupted, or would have to
// wait for a task.
func (t *Team) perform(w *searcher) error {
	for {
		end, err := w.takeTurn()
		if err != nil || end == paused {
			return err
		}
		if solution := t.finish(w, end); solution != nil {
			w.handOn(solution)
		}
		if !t.assign(w, false) {
			return nil
		}
	}
}

// SetTurn sets how long each worker may keep its core while others wait for one.
func (t *Team) SetTurn(d time.Duration) { t.turn.Store(int64(d)) }

// Economise makes the team save memory: it learns fewer clauses, and keeps no new
// nogoods that it can do without.
func (t *Team) Economise() { t.frugal.Store(true) }

// Thin has half of the workers leave once their tasks end. It returns false if there is only one.
func (t *Team) Thin() bool {
	t.mu.Lock()
	defer t.mu.Unlock()
	working := min(t.places, len(t.members))
	if working <= 1 || t.stopped.Load() {
		return false
	}
	t.places = working / 2
	t.wake.Broadcast()
	return true
}

// Stop makes every worker return soon, also from the middle of propagation.
func (t *Team) Stop() {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.stopLocked()
}

func (t *Team) stopLocked() {
	t.stopped.Store(true)
	for _, w := range t.members {
		w.alarm.Store(true)
	}
	t.wake.Broadcast()
}

// Complete reports whether the whole tree has been searched.
func (t *Team) Complete() bool {
	t.mu.Lock()
	defer t.mu.Unlock()
	return t.complete
}

func (t *Team) enlist() *searcher {
	t.mu.Lock()
	defer t.mu.Unlock()
	w := &searcher{team: t, id: len(t.members)}
	switch w.assignment.run = -1; {
	case t.config.Method.Learns():
		w.method = &learning{searcher: w}
	case t.config.Method == Neighbourhoods:
		w.method = newNeighbourhoods(w)
	default:
		w.method = w
	}
	t.members = append(t.members, w)
	return w
}

// dismiss lets go of the memory of a worker, and of a stopped team, since the race may go on.
func (t *Team) dismiss(w *searcher) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if w.state, w.brancher, w.method, w.assignment.nogoods = nil, nil, nil, nil; t.stopped.Load() {
		t.root, t.nogoods = nil, nil
	}
}

// offerRoot keeps a copy of a propagated root, if there are others to use it.
func (t *Team) offerRoot(state *propagators.State) {
	t.mu.Lock()
	wanted := t.root == nil && len(t.members) > 1
	t.mu.Unlock()
	if wanted {
		root := state.CloneUnless(&t.stopped)
		t.mu.Lock()
		defer t.mu.Unlock()
		t.root = root
	}
}

// newState returns nil if the team stops first.
func (t *Team) newState() *propagators.State {
	t.mu.Lock()
	root := cmp.Or(t.root, t.network.Root())
	t.mu.Unlock()
	return root.CloneUnless(&t.stopped)
}

// assign gives w a task and reports whether there was one. If told to wait, it parks
// until there is, or the team has stopped.
func (t *Team) assign(w *searcher, wait bool) bool {
	t.mu.Lock()
	defer t.mu.Unlock()
	unwanted := func() bool { return t.stopped.Load() || w.id >= t.places }
	for t.idle++; wait && len(t.tasks) == 0 && !unwanted(); {
		t.publishDemands()
		t.wake.Wait()
	}
	if t.idle--; len(t.tasks) == 0 || unwanted() {
		if t.publishDemands(); len(t.tasks) > 0 {
			t.wake.Signal() // After a restart, the whole tree is left for the worker that ended the run.
		}
		return false
	}
	a := &w.assignment
	a.task, t.tasks = t.tasks[0], t.tasks[1:]
	a.nogoods, a.known = t.nogoods[a.known:], len(t.nogoods)
	if a.run != t.run {
		a.run, a.restartAt = t.run, num.Add(w.Failures, t.config.Restarts.Cutoff(t.run))
	}
	t.takeReport(w, share(a.task.steps))
	t.busy, w.assigned, w.begun = t.busy+1, true, false
	t.publishDemands()
	return true
}

func (t *Team) publishDemands() {
	t.demands.Store(wantReport*num.Bit(t.asked > 0) |
		wantTask*num.Bit(t.idle > len(t.tasks)) | wantRestart*num.Bit(t.restarting) | wantLeft*num.Bit(t.leftmost.Load() != nil))
}

// serve meets the demands of the team from the path of a busy worker. If ok is false,
// the worker's task ends.
func (t *Team) serve(w *searcher) (end ending, ok bool) {
	if found := t.leftmost.Load(); found != nil && after(w.path.steps, found.steps) {
		return exhausted, false
	}
	demands, at := t.demands.Load(), -1
	switch {
	case demands&wantRestart != 0:
		return abandoned, false
	case demands&wantTask == 0:
	case t.config.Leftmost:
		at = w.path.nearestWorthwhile(w.Nodes)
	default:
		at = w.path.shallowestOpen()
	}
	if at < 0 && !w.asked.Load() {
		return paused, true
	}
	t.mu.Lock()
	defer t.mu.Unlock()
	if at >= 0 && !t.restarting && t.idle > len(t.tasks) {
		t.tasks = append(t.tasks, task{w.path.split(at), w.id})
		t.publishDemands()
		t.wake.Signal()
	}
	t.takeReport(w, w.path.left())
	return paused, true
}

// propose notes a solution at the end of steps. It stands once every task to its
// left is done; those to its right are dropped.
func (t *Team) propose(solution *Solution, steps []step) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if found := t.leftmost.Load(); found == nil || !after(steps, found.steps) {
		t.leftmost.Store(&leaf{solution, slices.Clone(steps)})
		t.publishDemands()
	}
}

// requestRestart makes every worker drop its task at its next node.
func (t *Team) requestRestart() {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.restarting, t.unfinished, t.tasks = true, t.unfinished || len(t.tasks) > 0, nil
	t.publishDemands()
}

// finish takes back the task of w. The last busy worker to do so ends the run.
// If that settles the leftmost solution, finish returns it.
func (t *Team) finish(w *searcher, end ending) *Solution {
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.busy, w.assigned = t.busy-1, false; end == retired {
		t.stopLocked()
		return nil
	}
	t.takeReport(w, 0)
	t.unfinished = t.unfinished || end == abandoned
	runOver := t.busy == 0 && len(t.tasks) == 0
	if end == refuted || runOver && !t.unfinished {
		t.stopLocked()
		if found := t.leftmost.Load(); found != nil {
			return found.solution
		}
		t.complete = true
		return nil
	}
	if t.config.Method == MAC && t.config.Restarts.Restarts() && (t.config.needsNogoods() || t.nogoodAtoms < maxNogoodAtoms && !t.frugal.Load()) {
		for _, nogood := range w.path.nogoods(end == exhausted) {
			t.nogoods, t.nogoodAtoms = append(t.nogoods, nogood), t.nogoodAtoms+len(nogood)
			if len(nogood) <= sharedByMAC {
				w.share(nogood)
			}
		}
	}
	if runOver {
		t.run, t.restarting, t.unfinished, t.tasks = t.run+1, false, false, []task{{}}
		w.Restarts++
	}
	return nil
}
