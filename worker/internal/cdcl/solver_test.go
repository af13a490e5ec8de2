package cdcl_test

import (
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/psolve/psolve/internal/board"
	"github.com/psolve/psolve/internal/testkit/brute"
	"github.com/psolve/psolve/internal/testkit/randmodel"
	"github.com/psolve/psolve/internal/testkit/seeded"
	"github.com/psolve/psolve/propagators"
	"github.com/psolve/psolve/trail"
	"github.com/psolve/psolve/worker/internal/cdcl"
	"github.com/psolve/psolve/worker/internal/strategy"
)

// firstOpen takes the least value of the first open variable.
type firstOpen struct{ store *trail.Store }

func (p *firstOpen) Decision() (trail.Atom, bool) {
	for i := range p.store.NumVars() {
		if x := trail.VarAt(i); !p.store.Fixed(x) {
			return trail.Le(x, p.store.Min(x)), true
		}
	}
	return trail.Atom{}, false
}

func (*firstOpen) Failed()         {}
func (*firstOpen) Learnt(int)      {}
func (*firstOpen) Backtracked(int) {}

func drawBounds(t *rapid.T, vars int) []trail.Atom {
	bounds := make([]trail.Atom, rapid.IntRange(0, 6).Draw(t, "assumptions"))
	for i := range bounds {
		x := trail.VarAt(rapid.IntRange(0, vars-1).Draw(t, "variable"))
		if rapid.Bool().Draw(t, "upper") {
			x = x.Neg()
		}
		bounds[i] = trail.Ge(x, rapid.Int64Range(-4, 3).Draw(t, "value"))
	}
	return bounds
}

// One solver takes many sets of assumptions, so a clause that leant on one would show.
func TestAssumptionsAndCoresAgreeWithBruteForce(t *testing.T) {
	ctx := t.Context()
	cores, smaller := 0, 0
	seeded.Check(t, 600, func(t *rapid.T) {
		m := randmodel.Model(t)
		randmodel.Log(t, m)
		solutions := brute.Solutions(m)
		possible := func(bounds []trail.Atom) bool {
			return slices.ContainsFunc(solutions, func(values []int64) bool { return brute.AllHold(bounds, values) })
		}
		network, err := propagators.Compile(ctx, m, propagators.Consistency{})
		if err != nil {
			t.Fatal(err)
		}
		pilot := new(firstOpen)
		solver := cdcl.New(strategy.NewWorker(&strategy.Brief{Network: network, Seat: new(board.Seat)}, 0), pilot)
		pilot.store = solver.Store
		for range 8 {
			assumed := drawBounds(t, m.NumVars())
			solver.Restart(assumed...)
			switch outcome := solver.Solve(math.MaxInt64); outcome {
			case cdcl.Solved:
				if values := network.Assignment(solver.Store)[:m.NumVars()]; m.Check(values) != nil || !brute.AllHold(assumed, values) {
					t.Fatalf("%v is no solution under %v", values, assumed)
				}
			case cdcl.Conflicting:
				core := solver.Core()
				if possible(core) || slices.ContainsFunc(core, func(a trail.Atom) bool { return !slices.Contains(assumed, a) }) {
					t.Fatalf("%v is no core of %v", core, assumed)
				}
				cores++
				smaller += min(len(assumed)-len(core), 1)
			default:
				if outcome != cdcl.Refuted || possible(nil) {
					t.Fatalf("outcome %d under %v", outcome, assumed)
				}
				return
			}
		}
	})
	if smaller < cores/2 || cores < 100 {
		t.Errorf("only %d of %d cores leave an assumption out", smaller, cores)
	}
}
