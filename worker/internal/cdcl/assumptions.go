package cdcl

import "github.com/psolve/psolve/trail"

// assumptions are the atoms that a solver decides first. One that already holds takes no level.
type assumptions struct {
	assumed []trail.Atom
	decided []int // by level, from 1: the position in assumed of its decision
	next    int   // those before this position hold
}

// nextAssumption returns the first assumption that does not hold, for the next level.
func (as *assumptions) nextAssumption(s *trail.Store) (trail.Atom, bool) {
	for as.next < len(as.assumed) && s.True(as.assumed[as.next]) {
		as.next++
	}
	if as.next == len(as.assumed) {
		return trail.Atom{}, false
	}
	as.decided = append(as.decided, as.next)
	return as.assumed[as.next], true
}

func (as *assumptions) forgetAbove(level int) {
	switch {
	case level == 0:
		as.decided = as.decided[:0]
		as.next = 0
	case level < len(as.decided):
		as.next = as.decided[level]
		as.decided = as.decided[:level]
	}
}

// MostTelling returns the most active atom that the assumptions leave open. It must follow
// the outcome Spent, and a restart must follow it.
func (s *Solver) MostTelling() (trail.Atom, bool) {
	if s.next < len(s.assumed) {
		return trail.Atom{}, false
	}
	s.backtrack(len(s.decided))
	return s.Learner.MostActive(nil)
}

// Core returns assumptions that cannot all hold, the last one to be tried first. It must
// follow the outcome Conflicting.
func (s *Solver) Core() []trail.Atom {
	refused := s.assumed[s.next]
	core := []trail.Atom{refused}
	for _, level := range s.Learner.LevelsBehind(refused.Not()) {
		core = append(core, s.assumed[s.decided[level-1]])
	}
	return core
}
