package propagators_test

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/psolve/psolve/internal/testkit/brute"
	"github.com/psolve/psolve/internal/testkit/harness"
	"github.com/psolve/psolve/internal/testkit/randmodel"
	"github.com/psolve/psolve/internal/testkit/seeded"
	"github.com/psolve/psolve/model"
	"github.com/psolve/psolve/propagators"
)

// kinds compiles m with every liberty, and has an entry for each kind of propagator in it.
func kinds(t *rapid.T, m *model.Model) (*propagators.Network, map[string]*propagators.Profile) {
	network, err := propagators.Compile(t.Context(), m, propagators.Consistency{}.Presolved())
	if err != nil {
		t.Fatal(err)
	}
	return network, network.Root().Clone().StartProfile()
}

// drawTour draws an order of visits, with legs that are tables or lookups. Some are not quite tours.
func drawTour(t *rapid.T) *model.Model {
	m := model.New()
	d := randmodel.Drawer{T: t}
	n, first := d.Int(5, 6), d.Int(-1, 1)
	stops := m.IntVars("stop", int(n), first, first+n-1)
	if n == 6 {
		stops[0] = model.Const(first + rapid.SampledFrom([]int64{0, 0, n - 1, 2}).Draw(t, "depot"))
	}
	m.Add(model.AllDifferent(stops...))
	matrix := d.Ints(int(n*n), -2, 9)
	var legs []model.Expr
	for i := range n - d.Int(0, 1) {
		own := slices.Clone(matrix)
		own[d.Int(0, n*n-1)] += d.Int(0, 20) / 20
		legs = append(legs, model.Lookup(own, model.WeightedSum([]int64{n, 1, -n - 1}, []model.Expr{stops[i], stops[(i+1)%n], model.Const(first)})))
	}
	m.Minimize(model.Sum(legs...))
	return m
}

func TestAToursSuccessorsKeepEachSolutionOnce(t *testing.T) {
	tours := 0
	seeded.Check(t, 100, func(t *rapid.T) {
		m := drawTour(t)
		randmodel.Log(t, m)
		network, posted := kinds(t, m)
		if posted["circuit"] != nil {
			tours++
		}
		if got, want := len(brute.NetworkSolutions(network)), len(brute.Solutions(m)); got != want {
			t.Fatalf("got %d solutions, want %d", got, want)
		}
	})
	if tours < 4 {
		t.Errorf("only %d tours were seen", tours)
	}
}

func TestTablesWithAKey(t *testing.T) {
	keyed := 0
	seeded.Check(t, 100, func(t *rapid.T) {
		m := model.New()
		d := randmodel.Drawer{T: t}
		key, small := m.IntVar("key", d.Int(-3, 0), 66), m.IntVars("attribute", 2, 0, 3)
		terms := []model.Expr{small[0], key, rapid.SampledFrom([]model.Expr{small[1], small[1], model.Const(1), small[0]}).Draw(t, "last")}
		var rows []int64
		for v := range int64(72) {
			rows = append(rows, d.Int(0, 4), v-2, 1+d.Int(0, 40)/38)
		}
		extras := [][]int64{nil, nil, nil, {1, 5, 1}, {model.Star, 70, 1}}
		m.Add(model.Table{Terms: terms, Rows: append(rows, rapid.SampledFrom(extras).Draw(t, "extra")...)})
		if _, posted := kinds(t, m); posted["lookup"] != nil {
			keyed++
		}
		harness.Check(t, harness.Case{Model: m, Consistency: propagators.Consistency{}.Presolved()})
	})
	if keyed < 2 {
		t.Errorf("only %d tables became lookups", keyed)
	}
}
