package engine_test

import (
	"errors"
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/psolve/psolve/engine"
	"github.com/psolve/psolve/internal/testkit/seeded"
	"github.com/psolve/psolve/model"
)

// ringTour has cities on a ring, in a scrambled order. The best tour costs 1 for each.
func ringTour(n int, partial bool) *model.Model {
	m := model.New()
	next := m.IntVars("next", n, 0, int64(n-1))
	m.Add(model.Circuit{Next: next, Partial: partial})
	var legs []model.Expr
	for i := range n {
		row := make([]int64, n)
		for j := range row {
			apart := (7*(i-j)%n + n) % n
			row[j] = int64(min(apart, n-apart))
		}
		row[i] = 3 // for staying out
		legs = append(legs, model.Lookup(row, next[i]))
	}
	m.Minimize(model.Sum(legs...))
	return m
}

// path puts a scrambled path on a line. At best each edge is 1 long.
func path(n int) *model.Model {
	m := model.New()
	place := m.IntVars("place", n, 0, int64(n-1))
	m.Add(model.AllDifferent(place...))
	var edges []model.Expr
	for i := range n - 1 {
		edges = append(edges, model.Abs(model.Sub(place[7*i%n], place[7*(i+1)%n])))
	}
	m.Minimize(model.Sum(edges...))
	return m
}

// flowShop has n jobs of three steps of 2, which at best end after 2n + 4.
func flowShop(n int) *model.Model {
	m := model.New()
	start := m.IntMatrix("start", n, 3, 0, 10_000)
	for step := range 3 {
		m.Add(model.Disjunctive(model.Column(start, step), model.Consts(slices.Repeat([]int64{2}, n)...)))
	}
	for _, job := range start {
		m.Add(model.Le(model.Add(job[0], 2), job[1]), model.Le(model.Add(job[1], 2), job[2]))
	}
	m.Minimize(model.Add(model.Max(model.Column(start, 2)...), 2))
	return m
}

func TestImproversReachAKnownOptimum(t *testing.T) {
	for _, c := range []struct {
		name   string
		model  *model.Model
		racers []string
		want   int64
	}{
		{"tour", ringTour(30, false), []string{"local"}, 30},
		{"partial tour", ringTour(20, true), []string{"local"}, 20},
		{"path", path(15), []string{"local"}, 14},
		{"tour", ringTour(30, false), []string{"lns"}, 30},
		{"tour", ringTour(30, false), []string{"lns", "lp"}, 30},
		{"path", path(10), []string{"lns"}, 9},
		{"shop", flowShop(8), []string{"lns"}, 20},
	} {
		isWorse := engine.OnSolution(func(s engine.Solution) bool { return s.Objective() > c.want })
		res, err := engine.Solve(t.Context(), c.model, engine.Portfolio(c.racers...), engine.Workers(1), isWorse)
		if err != nil || res.Objective() != c.want {
			t.Errorf("%v on a %s: got %d, %v; want %d", c.racers, c.name, res.Objective(), err, c.want)
		}
	}
}

func TestLocalSearchSolvesManyQueens(t *testing.T) {
	m, _ := queens(200)
	res, err := engine.Solve(t.Context(), m, engine.Portfolio("local"))
	if err != nil || res.Status != engine.Satisfiable || res.Complete {
		t.Errorf("got %v, %v", res.Status, err)
	}
}

func TestLocalSearchStartsFromTheHints(t *testing.T) {
	m := model.New()
	x := m.IntVars("x", 2, 0, 5)
	m.Add(model.Le(x[0], x[1]))
	m.Hint(x[1], 3)
	res, err := engine.Solve(t.Context(), m, engine.Portfolio("local"))
	if err != nil || !res.Found() || res.Value(x[1]) != 3 {
		t.Errorf("got %v, %v", res.Assignment(), err)
	}
}

func TestLocalSearchCannotEnumerate(t *testing.T) {
	m, _ := queens(6)
	_, err := engine.Count(t.Context(), m, engine.Portfolio("local"))
	if !errors.Is(err, engine.ErrBadOption) {
		t.Errorf("got %v", err)
	}
}

// cheapestTour is the dynamic program of Held and Karp.
func cheapestTour(distance [][]int64) int64 {
	n := len(distance)
	best := slices.Repeat([]int64{math.MaxInt32}, n<<n) // by the cities visited and the last
	best[n] = 0
	for state, cost := range best {
		visited, last := state/n, state%n
		for city := range n {
			if after := (visited|1<<city)*n + city; visited>>city&1 == 0 {
				best[after] = min(best[after], cost+distance[last][city])
			}
		}
	}
	least := int64(math.MaxInt64)
	for last, cost := range best[len(best)-n:] {
		least = min(least, cost+distance[last][0])
	}
	return least
}

// These take a learner thousands of failures, so that it splits, vivifies and deletes clauses.
func TestTeamsOfAnySizeProveTheBestTour(t *testing.T) {
	const n = 11
	seeded.Check(t, 3, func(t *rapid.T) {
		flat := drawn(n*n+rapid.IntRange(0, 999).Draw(t, "offset"), 90)
		flat = flat[len(flat)-n*n:]
		m := model.New()
		city := m.IntVars("city", n, 0, n-1)
		m.Add(model.AllDifferent(city...), model.Eq(city[0], 0))
		var legs []model.Expr
		for i := range n {
			legs = append(legs, model.Lookup(flat, model.Add(model.Mul(city[i], n), city[(i+1)%n])))
		}
		m.Minimize(model.Sum(legs...))
		want := cheapestTour(slices.Collect(slices.Chunk(flat, n)))
		for i, options := range [][]engine.Option{
			{engine.Workers(4)}, {engine.Workers(8)}, {engine.Workers(32)},
			{engine.Workers(5), engine.Portfolio("learn")}, {engine.Workers(1), engine.Portfolio("learn#2")},
		} {
			res, err := engine.Solve(t.Context(), m, options...)
			if err != nil || res.Status != engine.Optimal || res.Objective() != want {
				t.Fatalf("team %d: got %v at %d, %v; want %d", i, res.Status, res.Objective(), err, want)
			}
		}
	})
}
