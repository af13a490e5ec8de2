package neighbourhood

import (
	"slices"
	"sync/atomic"

	"github.com/psolve/psolve/internal/kernel/learn"
	"github.com/psolve/psolve/model"
	"github.com/psolve/psolve/trail"
)

// A graph is the variables of a model, and the constraints that tie them.
type graph struct {
	scopes [][]trail.Var // by constraint
	ties   [][]int32     // by variable index: its constraints
	terms  []learn.Term  // of the cost, as far as they are variables of the model
}

// newGraph returns nil if it finds stopped set on the way.
func newGraph(m *model.Model, cost learn.Objective, stopped *atomic.Bool) *graph {
	g := &graph{ties: make([][]int32, m.NumVars())}
	for _, c := range m.Constraints() {
		if stopped.Load() {
			return nil
		}
		var scope []trail.Var
		for _, i := range model.Scope(c) {
			scope = append(scope, trail.VarAt(i))
			g.ties[i] = append(g.ties[i], int32(len(g.scopes)))
		}
		g.scopes = append(g.scopes, scope)
	}
	g.terms = slices.DeleteFunc(cost.Terms, func(t learn.Term) bool { return t.Var.Index() >= m.NumVars() })
	return g
}

// stride returns the most common distance, above 1, at which the variables of a constraint
// follow each other in a list. In a matrix that is the width. It is 0 if none is common.
func (g *graph) stride(position map[trail.Var]int) (best int) {
	votes := map[int]int{}
	var places []int
	for _, scope := range g.scopes {
		places = places[:0]
		for _, x := range scope {
			if at, ok := position[x]; ok {
				places = append(places, at)
			}
		}
		slices.Sort(places)
		for i := 1; i < len(places); i++ {
			distance := places[i] - places[i-1]
			votes[distance]++
			if distance > 1 && votes[distance] > votes[best] {
				best = distance
			}
		}
	}
	if 4*votes[best] < len(position) || 2*best > len(position) {
		return 0
	}
	return best
}
