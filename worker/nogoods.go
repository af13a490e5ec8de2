package worker

import (
	"sync"

	"github.com/psolve/psolve/heuristics"
	"github.com/psolve/psolve/trail"
	"github.com/psolve/psolve/worker/internal/strategy"
)

const (
	// maxNogoodAtoms caps the nogoods of a team that can do without them.
	maxNogoodAtoms = 1 << 20
	// sharedByMAC is the length of the nogoods that MAC exchanges with other teams. It
	// never deletes one, so it takes only the best.
	sharedByMAC = 2
)

// nogoods rule out what a team has searched in its earlier runs. Goroutines may share them.
type nogoods struct {
	mu      sync.Mutex
	clauses [][]trail.Atom
	atoms   int
}

// record adds what w has searched of its task, which may be all of it.
func (n *nogoods) record(w *strategy.Worker, p *path, done bool) {
	if !w.Schedule.Restarts() {
		return
	}
	n.mu.Lock()
	defer n.mu.Unlock()
	if !needsNogoods(w.Brief) && (n.atoms >= maxNogoodAtoms || w.Frugal.Load()) {
		return
	}
	for _, clause := range p.nogoods(done) {
		n.clauses = append(n.clauses, clause)
		n.atoms += len(clause)
		if len(clause) <= sharedByMAC {
			w.Share(clause)
		}
	}
}

// after returns all but the first known clauses. The caller must not change them.
func (n *nogoods) after(known int) [][]trail.Atom {
	n.mu.Lock()
	defer n.mu.Unlock()
	return n.clauses[known:]
}

// needsNogoods reports whether the search would repeat solutions, or never end,
// without the nogoods of its restarts.
func needsNogoods(b *strategy.Brief) bool {
	growth := b.Schedule.Growth
	return b.Exhaustive || growth == heuristics.Constant || growth == heuristics.Geometric && b.Schedule.Ratio <= 1
}
