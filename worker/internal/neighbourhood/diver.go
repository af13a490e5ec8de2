package neighbourhood

import (
	"github.com/psolve/psolve/heuristics"
	"github.com/psolve/psolve/propagators"
	"github.com/psolve/psolve/trail"
	"github.com/psolve/psolve/worker/internal/cdcl"
	"github.com/psolve/psolve/worker/internal/strategy"
)

// A diver searches a neighbourhood depth first, in the scout's own state. It learns nothing,
// and its failures cost a fraction of a learner's.
type diver struct {
	worker   *strategy.Worker
	state    *propagators.State
	brancher *heuristics.Brancher

	ceiling  int64
	siblings []trail.Atom // by level above the scout's: the branch still to try
	solved   bool         // the state holds a solution that has been reported
}

func (d *diver) start(ceiling int64, run int) {
	d.ceiling = ceiling
	d.siblings = d.siblings[:0]
	d.solved = false
	d.brancher.Reset(run)
	d.state.Push() // for the second branches of the first node
}

// StayBelow is that of cdcl.Solver, without the restart.
func (d *diver) StayBelow(ceiling int64) { d.ceiling = ceiling }

// Solve is that of cdcl.Solver. After a solution it goes on to the next.
func (d *diver) Solve(until int64) cdcl.Outcome {
	for d.worker.Failures < until {
		outcome := propagators.Wipeout
		if !d.solved {
			outcome = d.state.PropagateBelow(d.ceiling)
		}
		switch outcome {
		case propagators.Interrupted:
			return cdcl.Interrupted
		case propagators.Wipeout:
			d.noteFailure()
			if len(d.siblings) == 0 {
				return cdcl.Refuted
			}
			d.takeSibling()
		case propagators.Consistent:
			d.decide()
			if d.solved {
				return cdcl.Solved
			}
		}
	}
	return cdcl.Spent
}

func (d *diver) noteFailure() {
	d.worker.Failures++
	if !d.solved && d.brancher.Learns() {
		d.brancher.Failed(d.state.Culprits())
	}
	d.solved = false
}

func (d *diver) decide() {
	store := d.state.Store()
	decision, ok := d.brancher.Next(store)
	if !ok {
		d.solved = true
		return
	}
	d.siblings = append(d.siblings, decision.Not())
	d.state.Push()
	store.Post(decision.Atom)
	d.worker.Nodes++
	d.worker.PeakDepth = max(d.worker.PeakDepth, int64(len(d.siblings)))
}

// takeSibling takes the deepest open branch, on the level of its parent.
func (d *diver) takeSibling() {
	store, last := d.state.Store(), len(d.siblings)-1
	d.state.Backtrack(store.Level() - 1)
	store.Post(d.siblings[last])
	d.siblings = d.siblings[:last]
	d.worker.Nodes++
}
