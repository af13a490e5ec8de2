package learning

import (
	"slices"

	"github.com/psolve/psolve/trail"
)

// exclude restarts with a clause against the solution in the store, and against all that
// differ from it only in auxiliary variables.
func (s *searcher) exclude() {
	clause := s.otherDecisions()
	if slices.ContainsFunc(clause, s.mayBeAuxiliary) {
		clause = s.otherValues()
	}
	s.solver.Restart()
	s.solver.State.AddClause(clause)
}

// otherDecisions returns the negation of each decision. Together those allow just one solution.
func (s *searcher) otherDecisions() (clause []trail.Atom) {
	for _, a := range s.solver.Learner.Decisions() {
		clause = append(clause, a.Not())
	}
	return clause
}

// mayBeAuxiliary reports whether a is on an auxiliary variable, or on a hidden one that
// may depend on such.
func (s *searcher) mayBeAuxiliary(a trail.Atom) bool {
	m := s.Network.Model()
	if a.Var.Index() < m.NumVars() {
		return m.Auxiliary(a.Var.Index())
	}
	return s.hasAuxiliary
}

// otherValues returns the ways to differ in a variable that is not auxiliary.
func (s *searcher) otherValues() (clause []trail.Atom) {
	m, store := s.Network.Model(), s.solver.Store
	for i := range m.NumVars() {
		switch x := trail.VarAt(i); {
		case m.Auxiliary(i):
		case store.Enumerated(x) && m.Domain(i).Size() > 2:
			clause = append(clause, trail.Ne(x, store.Min(x)))
		default:
			clause = append(clause, trail.Le(x, store.Min(x)-1), trail.Ge(x, store.Min(x)+1))
		}
	}
	return clause
}

func (s *searcher) findAuxiliary() {
	m := s.Network.Model()
	for i := range m.NumVars() {
		s.hasAuxiliary = s.hasAuxiliary || m.Auxiliary(i)
	}
}
