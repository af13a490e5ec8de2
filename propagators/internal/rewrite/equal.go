package rewrite

import (
	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/model"
)

// Leaders holds, for each variable, the first one known to equal it, which may be itself.
type Leaders []int

// NewLeaders returns n variables that each lead themselves.
func NewLeaders(n int) Leaders {
	leaders := make(Leaders, n)
	for i := range leaders {
		leaders[i] = i
	}
	return leaders
}

// MergeEqualities takes the equalities of two variables out of conjuncts and into
// leaders. It returns the conjuncts that are left, in the memory of those given.
func MergeEqualities(poller *core.Builder, leaders Leaders, conjuncts []Conjunct) []Conjunct {
	rest := conjuncts[:0]
	for _, part := range conjuncts {
		part.Poll(poller)
		if x, y, ok := part.twoVariables(model.OpEq); ok {
			leaders.unite(x, y)
		} else {
			rest = append(rest, part)
		}
	}
	for i := range leaders {
		leaders[i] = leaders.find(i)
	}
	return rest
}

func (leaders Leaders) unite(x, y int) {
	x = leaders.find(x)
	y = leaders.find(y)
	leaders[max(x, y)] = min(x, y)
}

// find follows the links from i to their end, and halves the path.
func (leaders Leaders) find(i int) int {
	for leaders[i] != i {
		leaders[i] = leaders[leaders[i]]
		i = leaders[i]
	}
	return i
}
