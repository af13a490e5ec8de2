package neighbourhood

import (
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/psolve/psolve/internal/kernel/learn"
	"github.com/psolve/psolve/internal/testkit/brute"
	"github.com/psolve/psolve/internal/testkit/seeded"
	"github.com/psolve/psolve/model"
	"github.com/psolve/psolve/propagators"
	"github.com/psolve/psolve/trail"
	"github.com/psolve/psolve/worker/internal/strategy"
)

func plannerOf(t *rapid.T, m *model.Model) *planner {
	network, err := propagators.Compile(t.Context(), m, propagators.Consistency{})
	if err != nil {
		t.Fatal(err)
	}
	brief, cost := &strategy.Brief{Network: network}, learn.Objective{}
	for i := range m.NumVars() {
		brief.Decisive = append(brief.Decisive, trail.VarAt(i))
		cost.Terms = append(cost.Terms, learn.Term{Weight: 1, Var: trail.VarAt(i)})
	}
	return newPlanner(strategy.NewWorker(brief, 0), network.Root().Store(), cost, rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0)))
}

func TestEveryShapeFreesWhatIsAskedFor(t *testing.T) {
	seeded.Check(t, 100, func(t *rapid.T) {
		m := model.New()
		x := m.IntMatrix("x", 5, 6, 0, 29)
		for j := range 6 {
			m.Add(model.AllDifferent(model.Column(x, j)...))
		}
		p, values := plannerOf(t, m), rapid.SliceOfN(rapid.Int64Range(0, 29), 30, 30).Draw(t, "values")
		if p.layers[0].width != 6 {
			t.Fatalf("the matrix seems %d wide", p.layers[0].width)
		}
		for i, sh := range shapes() {
			count := rapid.IntRange(2, 29).Draw(t, "count")
			free := p.cutter.cut(p.layers[0], sh, count, values)
			if kept := slices.DeleteFunc(free, func(isFree bool) bool { return isFree }); len(kept) != 30-count {
				t.Fatalf("shape %d keeps %d, not %d", i, len(kept), 30-count)
			}
		}
	})
}

// The kept orders hold in the solution, and keep any two tasks apart that were.
func TestOrdersStandForTheSchedule(t *testing.T) {
	seeded.Check(t, 100, func(t *rapid.T) {
		m := model.New()
		lengths := rapid.SliceOfN(rapid.Int64Range(1, 2), 5, 5).Draw(t, "lengths")
		m.Add(model.Cumulative{Starts: m.IntVars("s", 5, 0, 4), Lengths: model.Consts(lengths...), Heights: model.Consts(1, 1, 1, 1, 1), Capacity: model.Const(2)})
		layers := plannerOf(t, m).layers
		s := layers[len(layers)-1].schedule
		base := rapid.SampledFrom(brute.Solutions(m)).Draw(t, "solution")
		_, orders := s.relax(s.starts(), base)
		inOrder := func(values []int64) bool {
			return !slices.ContainsFunc(orders, func(o order) bool { return brute.Value(o.vars[0], values)+brute.Value(o.vars[1], values) > o.bound })
		}
		if !inOrder(base) {
			t.Fatalf("%v breaks its own orders %v", base, orders)
		}
		for _, values := range brute.Solutions(m.WithRules()) {
			if inOrder(values) && m.Check(values) != nil {
				t.Fatalf("%v keeps the orders of %v, and overloads the resource", values, base)
			}
		}
	})
}

func TestTimeGoesToTheArmThatGains(t *testing.T) {
	b, random := bandit{{}, {}, {closed: true}}, rand.New(rand.NewPCG(1, 1))
	costs, gains := []time.Duration{time.Millisecond, 10 * time.Millisecond, 0}, []float64{0, 1, 0}
	spent := make([]time.Duration, len(b))
	for range 5000 {
		i := b.pull(random)
		b.reward(i, gains[i], costs[i])
		spent[i] += costs[i] + 1
	}
	if spent[0] == 0 || spent[1] < 4*spent[0] || spent[2] != 0 {
		t.Errorf("got %v", spent)
	}
}

func TestAStuckWalkCrossesPlateausAndThenLeaves(t *testing.T) {
	var w walk
	w.hearOf(point{[]int64{1}, 10})
	sideways, random := 0, rand.New(rand.NewPCG(1, 1))
	for range patience {
		g := w.nextGoal(random)
		if g == (goal{ceiling: 11, differs: true}) {
			sideways++
		} else if g != (goal{ceiling: 10}) {
			t.Fatalf("got %+v", g)
		}
		w.moveTo(point{}, g)
	}
	leaving := w.nextGoal(random)
	w.moveTo(point{[]int64{2}, 11}, leaving)
	if sideways < patience/3 || leaving.ceiling <= 11 || w.base.cost != 11 || w.pool[0].cost != 10 || w.record != 10 {
		t.Errorf("%d moves sideways, and then %+v leads to %+v", sideways, leaving, w)
	}
}
