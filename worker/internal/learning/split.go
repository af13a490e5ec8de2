package learning

import "github.com/psolve/psolve/trail"

const (
	// settledFailures is how long a search goes without a better solution before it splits.
	settledFailures = 500
	// crowdedFailures is the length of a run that only looks for an atom to split by.
	crowdedFailures = 30
)

// A splitter is a searcher's part in the tree of its team.
type splitter struct {
	tree      *cubes // nil if the pilot makes assumptions of its own
	claim     claim
	searched  bool  // the team has closed every cube
	adoptedAt int64 // the count of failures at the last solution
}

func (s *searcher) wantsToSplit() bool {
	return s.claim.crowded && s.Failures >= s.adoptedAt+settledFailures
}

// takeCube returns the length of the next run, and what it assumes.
func (s *searcher) takeCube(length int64) (int64, []trail.Atom) {
	renewed, open := s.tree.renew(s.claim)
	s.claim = renewed
	s.searched = !open
	if s.wantsToSplit() {
		length = min(length, crowdedFailures)
	}
	return length, renewed.atoms
}

// splitIfCrowded divides a leaf that others have too, by the most active atom that it leaves open.
func (s *searcher) splitIfCrowded() {
	if !s.wantsToSplit() || s.striding {
		return
	}
	a, ok := s.solver.MostTelling()
	if ok && !s.Owns(a.Var) {
		s.tree.split(s.claim.leaf, a)
	}
}

// closeCube tells the team which of the assumptions conflict.
func (s *searcher) closeCube() {
	core := s.solver.Core()
	s.tree.close(core)
	for i, a := range core {
		core[i] = a.Not()
	}
	s.Share(core)
}
