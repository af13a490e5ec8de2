package learning

import (
	"slices"

	"github.com/psolve/psolve/trail"
	"github.com/psolve/psolve/worker/internal/cdcl"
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
		if x := trail.VarAt(i); !m.Auxiliary(i) {
			clause = cdcl.AppendOthers(clause, s.Network.Root().Store(), x, store.Min(x))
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
