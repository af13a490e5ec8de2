package cores

import (
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/psolve/psolve/heuristics"
	"github.com/psolve/psolve/internal/board"
	"github.com/psolve/psolve/internal/testkit/brute"
	"github.com/psolve/psolve/internal/testkit/randmodel"
	"github.com/psolve/psolve/internal/testkit/seeded"
	"github.com/psolve/psolve/model"
	"github.com/psolve/psolve/propagators"
	"github.com/psolve/psolve/trail"
	"github.com/psolve/psolve/worker/internal/cdcl"
	"github.com/psolve/psolve/worker/internal/strategy"
)

// drawCover draws a weighted covering problem, whose cores overlap. Some weights are huge.
func drawCover(t *rapid.T) *model.Model {
	m := model.New()
	d := randmodel.Drawer{T: t, Vars: append(m.IntVars("b", 5, 0, 1), m.IntVars("x", 2, -1, 3)...)}
	for range d.Int(3, 9) {
		m.Add(model.Ge(model.Sum(d.Var(), d.Var(), d.Var()), d.Int(1, 2)))
	}
	m.Minimize(model.WeightedSum(d.Ints(7, 1, 9<<d.Int(0, 54)), d.Vars))
	return m
}

func drawMixed(t *rapid.T) *model.Model {
	m := randmodel.Model(t)
	randmodel.Objective(t, m)
	return m
}

// An audit steps a searcher from one question to the next, beside all the solutions.
type audit struct {
	*searcher
	t *rapid.T
	// solutions holds those that are better than the best, with a value for each new term.
	solutions [][]int64
	cores     int
}

func newAudit(t *rapid.T, network *propagators.Network) *audit {
	order := heuristics.Phase{Var: heuristics.Input, Value: heuristics.Max}
	for i := range network.NumVars() {
		order.Vars = append(order.Vars, trail.VarAt(i))
	}
	brief := &strategy.Brief{
		Network: network, Order: &heuristics.Strategy{Phases: []heuristics.Phase{order}}, Incumbent: new(board.Incumbent), Seat: new(board.Seat),
		Schedule: heuristics.Schedule{Growth: heuristics.Luby, Unit: 1},
	}
	brief.OnSolution = func(s *board.Solution) { brief.Incumbent.Offer(s) }
	a := &audit{searcher: &searcher{Worker: strategy.NewWorker(brief, 0)}, t: t, solutions: brute.NetworkSolutions(network)}
	a.start()
	return a
}

func (a *audit) cost(values []int64) int64 { return brute.Value(a.Network.Cost(), values) }

func (a *audit) run() {
	for {
		outcome := a.solver.Solve(a.until)
		if outcome == cdcl.Refuted {
			return
		}
		a.check(outcome)
		if err := a.heed(outcome); err != nil {
			a.t.Fatal(err)
		}
		a.update()
	}
}

func (a *audit) update() {
	if best := a.Best(); best != nil {
		a.solutions = slices.DeleteFunc(a.solutions, func(values []int64) bool { return a.cost(values) >= best.Cost })
	}
	for i, values := range a.solutions {
		for len(values) < a.solver.Store.NumVars() {
			total := int64(0)
			for _, x := range a.objective.sums.Row(len(values) - a.Network.NumVars())[1:] {
				total += brute.Value(x, values)
			}
			values = append(values, total)
		}
		a.solutions[i] = values
	}
}

func (a *audit) check(outcome cdcl.Outcome) {
	for _, values := range a.solutions {
		if outcome == cdcl.Conflicting && brute.AllHold(a.solver.Core(), values) {
			a.t.Fatalf("%v is no core: see %v", a.solver.Core(), values)
		}
		if bound := a.Incumbent.Bound(); bound > a.cost(values) {
			a.t.Fatalf("the bound %d is above %v", bound, values)
		}
		a.checkObjective(values)
		a.solver.Learner.Audit(false, func(reason []trail.Atom, implied ...trail.Atom) {
			if brute.AllHold(reason, values) && !brute.AllHold(implied, values) {
				a.t.Fatalf("%v does not imply %v: see %v", reason, implied, values)
			}
		})
	}
}

func (a *audit) checkObjective(values []int64) {
	if a.objective == nil {
		return
	}
	a.cores = a.solver.Store.NumVars() - a.Network.NumVars()
	total := a.objective.constant
	for _, t := range a.objective.terms {
		total += t.Weight * brute.Value(t.Var, values)
	}
	if total != a.cost(values) {
		a.t.Fatalf("the terms add up to %d at %v", total, values)
	}
}

func TestEveryCoreBoundAndReasonHoldsInAllBetterSolutions(t *testing.T) {
	ctx := t.Context()
	cores := 0
	for _, draw := range []func(*rapid.T) *model.Model{drawCover, drawMixed} {
		seeded.Check(t, 1500, func(t *rapid.T) {
			m := draw(t)
			randmodel.Log(t, m)
			network, err := propagators.Compile(ctx, m, propagators.Consistency{})
			if err != nil {
				t.Fatal(err)
			}
			a := newAudit(t, network)
			optimum := int64(math.MaxInt64)
			for _, values := range a.solutions {
				optimum = min(optimum, a.cost(values))
			}
			a.run()
			if best := a.Best(); best == nil && optimum != math.MaxInt64 || best != nil && best.Cost != optimum {
				t.Fatalf("got %+v, want a cost of %d", best, optimum)
			}
			cores += a.cores
		})
	}
	if cores < 100 {
		t.Errorf("it saw only %d cores", cores)
	}
}
