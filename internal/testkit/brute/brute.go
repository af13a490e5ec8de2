// Package brute solves small models by trying every assignment, as an oracle for tests.
package brute

import (
	"iter"
	"slices"

	"github.com/psolve/psolve/model"
)

// Assignments yields the product of domains in lexicographic order. It reuses
// the slice.
func Assignments(domains []model.Domain) iter.Seq[[]int64] {
	return func(yield func([]int64) bool) {
		values := make([]int64, len(domains))
		var extend func(i int) bool
		extend = func(i int) bool {
			if i == len(domains) {
				return yield(values)
			}
			for values[i] = range domains[i].All() {
				if !extend(i + 1) {
					return false
				}
			}
			return true
		}
		extend(0)
	}
}

// Solutions returns the solutions of m in lexicographic order, by brute force.
func Solutions(m *model.Model) [][]int64 {
	domains := make([]model.Domain, m.NumVars())
	for i := range domains {
		domains[i] = m.Domain(i)
	}
	return SolutionsWithin(m, domains)
}

// SolutionsWithin is like Solutions, on other domains than those of m.
func SolutionsWithin(m *model.Model, domains []model.Domain) (solutions [][]int64) {
assignments:
	for values := range Assignments(domains) {
		for _, c := range m.Constraints() {
			if !model.Holds(c, values) {
				continue assignments
			}
		}
		solutions = append(solutions, slices.Clone(values))
	}
	return solutions
}
