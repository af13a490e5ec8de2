package propagators

import (
	"github.com/psolve/psolve/internal/kernel/learn"
	"github.com/psolve/psolve/trail"
)

// A Learner makes a state learn a clause from each wipeout. Levels must then be
// changed through the learner.
type Learner learn.Learner

// NewLearner takes over st, which must be at level 0.
func NewLearner(st *State) *Learner {
	st.log = st.store.StartLog()
	return (*Learner)(learn.NewLearner(newHost(st), st.store, st.log, st.clauses))
}

func (l *Learner) kernel() *learn.Learner { return (*learn.Learner)(l) }

// Decide posts an atom on a new level.
func (l *Learner) Decide(a trail.Atom) { l.kernel().Decide(a) }

// Backtrack undoes every level above the given one, and saves the phases.
func (l *Learner) Backtrack(level int) { l.kernel().Backtrack(level) }

// Analyse must follow a wipeout, and be called until it returns true. False means that
// it was interrupted.
func (l *Learner) Analyse() bool { return l.kernel().Analyse() }

// Learn turns the analysed wipeout into a clause, jumps back to where that clause has one
// literal left, and posts it. It returns the clause, which is valid until the next
// call, and the number of levels in it. If the clause is empty, the root is refuted.
func (l *Learner) Learn() (atoms []trail.Atom, glue int) { return l.kernel().Learn() }

// MostActive returns an open atom that recent conflicts involved most, or false if
// there is none. Of the atom and its negation, it returns the one that holds in guide,
// which has values by variable index and may be short; or else the one that held last.
func (l *Learner) MostActive(guide []int64) (trail.Atom, bool) { return l.kernel().MostActive(guide) }

// Import adds a clause that another search has learnt, and that may be deleted like
// any learnt one. The state must be at level 0.
func (l *Learner) Import(atoms []trail.Atom) { l.kernel().Import(atoms) }

// Crowded reports whether it is time to Reduce.
func (l *Learner) Crowded() bool { return l.kernel().Crowded() }

// Economise has Reduce keep about a quarter of the present clauses, from now on.
func (l *Learner) Economise() { l.kernel().Economise() }

// Reduce deletes half of the learnt clauses. The state must be consistent, at level 0.
func (l *Learner) Reduce() { l.kernel().Reduce() }

// Audit calls check with each change above level 0 and its reason, also for the
// weakest bound that the change could be asked about. If the state has just been
// wiped out, it ends with the conflict, as the reason for no atom. It is for tests.
func (l *Learner) Audit(wipedOut bool, check func(reason []trail.Atom, implied ...trail.Atom)) {
	l.kernel().Audit(wipedOut, check)
}
