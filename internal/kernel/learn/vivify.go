package learn

import (
	"slices"

	"github.com/psolve/psolve/internal/kernel/clause"
	"github.com/psolve/psolve/trail"
)

// A Probe propagates, and tells how that ended.
type Probe func() (wipeout, interrupted bool)

// Untried returns the learnt clauses that are worth vivifying, the best last.
func (l *Learner) Untried() []clause.Handle { return l.clauses.Untried() }

// Vivify makes the atoms of a clause false one by one, until propagation says that the rest
// are not needed. If that leaves fewer, they replace the clause, and it returns them. The state
// must be consistent at level 0, and needs propagating afterwards.
func (l *Learner) Vivify(h clause.Handle, probe Probe) []trail.Atom {
	atoms := l.clauses.Try(h)
	unfit := func(a trail.Atom) bool {
		return l.store.True(a) || a.Relation != trail.AtLeast && !l.store.Enumerated(a.Var)
	}
	if slices.ContainsFunc(atoms, unfit) {
		return nil
	}
	needed := l.neededOf(atoms, probe)
	l.host.Backtrack(0) // These were no decisions to save the phases of.
	if len(needed) == len(atoms) {
		return nil
	}
	possible := l.clauses.Replace(l.store, h, needed)
	if !possible {
		l.host.Refute()
	}
	return needed
}

// neededOf returns some of the atoms of a clause that are a clause too.
func (l *Learner) neededOf(atoms []trail.Atom, probe Probe) []trail.Atom {
	var decided []trail.Atom // by level, from 1
	behind := func(facts ...trail.Atom) (needed []trail.Atom) {
		for _, level := range l.analyser.levelsBehind(facts...) {
			needed = append(needed, decided[level-1])
		}
		return needed
	}
	for _, a := range atoms {
		if l.store.False(a) {
			continue
		}
		if l.store.True(a) {
			return append(behind(a), a)
		}
		decided = append(decided, a)
		l.Decide(a.Not())
		wipeout, interrupted := probe()
		if interrupted {
			return atoms
		}
		if wipeout {
			l.log.ExplainConflict(&l.reason, l.host)
			return behind(l.reason.Atoms...)
		}
	}
	return decided
}
