package brute

import (
	"slices"

	"github.com/psolve/psolve/propagators"
	"github.com/psolve/psolve/trail"
)

// NetworkSolutions returns the value of every variable of a network, hidden ones too, in each
// of its solutions. It relies on plain propagation, which the harness checks.
func NetworkSolutions(network *propagators.Network) [][]int64 {
	return StateSolutions(network.Root().Clone())
}

// StateSolutions is NetworkSolutions within the domains of a state, which it uses up.
func StateSolutions(st *propagators.State) (solutions [][]int64) {
	s := st.Store()
	for st.Propagate() == propagators.Consistent {
		values := make([]int64, s.NumVars())
		open := trail.Var(-1)
		for i := range slices.Backward(values) {
			values[i] = s.Min(trail.VarAt(i))
			if !s.Fixed(trail.VarAt(i)) {
				open = trail.VarAt(i)
			}
		}
		if open < 0 {
			return append(solutions, values)
		}
		level, least := s.Level(), s.Min(open)
		st.Push()
		s.SetMax(open, least)
		solutions = append(solutions, StateSolutions(st)...)
		st.Backtrack(level)
		s.SetMin(open, least+1)
	}
	return solutions
}

// Value returns that of x in an assignment, by variable index.
func Value(x trail.Var, values []int64) int64 {
	if x.Negated() {
		return -values[x.Index()]
	}
	return values[x.Index()]
}

// Holds reports whether an atom does in an assignment.
func Holds(a trail.Atom, values []int64) bool {
	v := Value(a.Var, values)
	return [...]bool{trail.AtLeast: v >= a.Value, trail.Equal: v == a.Value, trail.Unequal: v != a.Value}[a.Relation]
}

// AllHold reports whether all of atoms do.
func AllHold(atoms []trail.Atom, values []int64) bool {
	return !slices.ContainsFunc(atoms, func(a trail.Atom) bool { return !Holds(a, values) })
}
