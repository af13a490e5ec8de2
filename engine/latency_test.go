package engine_test

import (
	"context"
	"errors"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"
	"time"

	"github.com/psolve/psolve/engine"
	"github.com/psolve/psolve/internal/presolve"
	"github.com/psolve/psolve/model"
	"github.com/psolve/psolve/propagators"
)

// A largeFamily adds a constraint of one kind to a model, at any size.
type largeFamily struct {
	name, consistency string
	size              int // about ten times the largest in common use
	add               func(m *model.Model, n int)
}

func (f largeFamily) model(n int) *model.Model {
	m := model.New()
	f.add(m, n)
	return m
}

func largeFamilies() []largeFamily {
	families := []largeFamily{
		{"allDifferent", "auto", 5000, func(m *model.Model, n int) { m.Add(model.AllDifferent(indices(m, n, n)...)) }},
		{"matching", "auto", 4000, addStaircase},
		{"allDifferentExcept", "auto", 4000, func(m *model.Model, n int) {
			m.Add(model.Distinct{Terms: indices(m, n, n), Except: model.Values(0)})
		}},
		{"table", "auto", 2_000_000, func(m *model.Model, n int) { m.Add(model.Table{Terms: indices(m, 5, 100), Rows: drawn(5*n, 100)}) }},
		{"conflicts", "auto", 1_000_000, func(m *model.Model, n int) {
			m.Add(model.Table{Terms: indices(m, 4, 35), Rows: drawn(4*n, 35), Conflicts: true})
		}},
		{"wideTable", "auto", 100_000, func(m *model.Model, n int) { m.Add(model.Table{Terms: indices(m, n, 3), Rows: drawn(10*n, 3)}) }},
		{"regular", "auto", 5000, addRegular},
		{"cumulative", "auto", 5000, func(m *model.Model, n int) {
			m.Add(model.Cumulative{Starts: indices(m, n, 4*n), Lengths: lengths(n), Heights: lengths(n), Capacity: model.Const(20)})
		}},
		{"disjunctive", "auto", 5000, func(m *model.Model, n int) { m.Add(model.Disjunctive(indices(m, n, 6*n), lengths(n))) }},
		{"boxes", "auto", 1000, func(m *model.Model, n int) {
			m.Add(model.NoOverlap{Origins: [][]model.Expr{indices(m, n, n), indices(m, n, 50)}, Lengths: [][]model.Expr{lengths(n), lengths(n)}})
		}},
		{"circuit", "auto", 3000, func(m *model.Model, n int) { m.Add(model.Circuit{Next: indices(m, n, n)}) }},
		{"channel", "auto", 4000, func(m *model.Model, n int) {
			m.Add(model.Channel{Forward: indices(m, n, n), Backward: indices(m, n, n)})
		}},
		{"binPacking", "auto", 10_000, func(m *model.Model, n int) {
			m.Add(model.BinPacking{Bins: indices(m, n, n/4), Sizes: drawn(n, 30), Loads: indices(m, n/4, 70)})
		}},
		{"cardinality", "auto", 10_000, addCardinality},
		{"nValues", "auto", 20_000, func(m *model.Model, n int) { m.Add(model.Eq(model.NValues(indices(m, n, 2000)), 50)) }},
		{"count", "auto", 100_000, func(m *model.Model, n int) {
			m.Add(model.Eq(model.Count(indices(m, n, 100), m.IntVar("v", 0, 99)), n/2))
		}},
		{"element", "auto", 100_000, func(m *model.Model, n int) {
			m.Add(model.Eq(model.Element(indices(m, n, 1000), indices(m, 1, n)[0]), m.IntVar("z", 0, 999)))
		}},
		{"lookup", "auto", 1_000_000, func(m *model.Model, n int) {
			m.Add(model.Eq(model.Lookup(drawn(n, n), indices(m, 1, n)[0]), indices(m, 1, n)[0]))
		}},
		{"lex", "auto", 100_000, func(m *model.Model, n int) {
			m.Add(model.Lex{Left: indices(m, n, 5), Right: indices(m, n, 5), Strict: true})
		}},
		{"precedence", "auto", 20_000, func(m *model.Model, n int) {
			m.Add(model.Precedence{Terms: indices(m, n, n/10), Values: slices.Collect(model.Interval(0, int64(n/10-1)).All())})
		}},
		{"maximum", "auto", 100_000, func(m *model.Model, n int) {
			x := indices(m, n, n)
			m.Add(model.Eq(model.ArgMax(x...), model.Max(x...)))
		}},
		{"sum", "auto", 200_000, func(m *model.Model, n int) {
			m.Add(model.Eq(model.WeightedSum(drawn(n, 100), indices(m, n, 10)), 200*n))
		}},
		{"nestedSum", "auto", 40_000, func(m *model.Model, n int) { m.Add(model.Eq(nested(m, n, model.Add), 4*n)) }},
		{"nestedAbs", "auto", 10_000, func(m *model.Model, n int) {
			m.Add(model.Eq(nested(m, n, func(a, b model.Expr) model.Expr { return model.Abs(model.Sub(a, b)) }), 3))
		}},
		{"clauses", "auto", 1_000_000, func(m *model.Model, n int) {
			x := m.BoolVars("x", n/4)
			for at := range slices.Chunk(drawn(3*n, len(x)), 3) {
				m.Add(model.Or(x[at[0]], model.Not(x[at[1]]), x[at[2]]))
			}
		}},
		{"slowPredicate", "auto", 40, func(m *model.Model, n int) {
			m.Add(model.Predicate(func([]int64) bool { time.Sleep(time.Millisecond); return false }, indices(m, 3, n)...))
		}},
		{"windows", "rbcally", 2000, addWindows},
		{"pairs", "auto", 300_000, addPairs},
		{"pairs", "ac2001", 300_000, addPairs},
		{"pairs", "ac4", 100_000, addPairs},
	}
	for _, consistency := range []string{"auto", "2c3", "ac4"} {
		families = append(families, largeFamily{"widePairs", consistency, 8000, func(m *model.Model, n int) {
			x := indices(m, 3, n)
			m.Add(model.Eq(model.Mod(model.Mul(x[0], x[1]), n), n-1), model.Table{Terms: x[1:], Rows: drawn(100*n, n), Conflicts: true})
		}})
	}
	for _, consistency := range []string{"auto", "sbc", "rbc2a", "rbc2y"} {
		families = append(families, largeFamily{"windows", consistency, 20_000, addWindows})
	}
	for _, consistency := range []string{"auto", "ac3", "sbc", "rbc2a"} {
		families = append(families, largeFamily{"slowFixpoint", consistency, 1 << 30, func(m *model.Model, n int) {
			x := indices(m, 2, n)
			m.Add(model.Lt(x[0], x[1]), model.Lt(x[1], x[0]))
		}})
	}
	return families
}

// indices returns n variables from 0 to size-1.
func indices(m *model.Model, n, size int) []model.Expr { return m.IntVars("x", n, 0, int64(size-1)) }

// drawn returns n seeded numbers from 0 to size-1.
func drawn(n, size int) []int64 {
	numbers, random := make([]int64, n), rand.New(rand.NewPCG(1, 2))
	for i := range numbers {
		numbers[i] = random.Int64N(int64(size))
	}
	return numbers
}

func lengths(n int) []model.Expr {
	list := make([]model.Expr, n)
	for i, v := range drawn(n, 9) {
		list[i] = model.Const(v + 1)
	}
	return list
}

func nested(m *model.Model, n int, join func(a, b model.Expr) model.Expr) model.Expr {
	e := model.Const(0)
	for _, x := range indices(m, n, 10) {
		e = join(e, x)
	}
	return e
}

// addStaircase adds an allDifferent whose matching takes long paths to find.
func addStaircase(m *model.Model, n int) {
	x := make([]model.Expr, n)
	for i := range x {
		x[i] = m.IntVar("x", 0, int64(max(n-2-i, 1)+min(i, 1)))
	}
	m.Add(model.Tuned{Constraint: model.AllDifferent(append(x[1:], m.IntVar("y", 0, int64(n)))...), Strength: model.DomainStrength})
}

func addRegular(m *model.Model, n int) {
	const states, letters = 1000, 10
	k := model.Regular{Terms: indices(m, n, letters), Finals: []int{1}}
	for i, to := range drawn(states*letters, states) {
		k.Transitions = append(k.Transitions, model.Transition{From: i / letters, Value: int64(i % letters), To: int(to)})
	}
	m.Add(k)
}

func addCardinality(m *model.Model, n int) {
	counts := indices(m, n/4, 6)
	values := slices.Collect(model.Interval(0, int64(n/4-1)).All())
	m.Add(model.Cardinality{Terms: indices(m, n, n/4), Values: values, AtLeast: counts, AtMost: counts})
}

func addPairs(m *model.Model, n int) {
	x := indices(m, n/30, 20)
	for at := range slices.Chunk(drawn(2*n, len(x)), 2) {
		if at[0] != at[1] {
			m.Add(model.Ne(x[at[0]], x[at[1]]))
		}
	}
}

func addWindows(m *model.Model, n int) {
	x := indices(m, n+8, 10)
	for i := range n {
		m.Add(model.Eq(model.Sum(x[i:i+8]...), 30))
	}
}

// BenchmarkCancel cancels large solves at moments from set-up to search, and reports
// the longest wait for Solve to return.
func BenchmarkCancel(b *testing.B) {
	for _, f := range largeFamilies() {
		b.Run(f.name+"/"+f.consistency, func(b *testing.B) {
			setUp := 0.1
			if f.name != "slowPredicate" {
				setUp, _ = f.setUp(b, f.size)
			}
			moments := []float64{0.2 * setUp, 0.6 * setUp, 0.85 * setUp, setUp, setUp + 0.1, setUp + 0.6}
			cancelAt(b, f.model(f.size), moments, engine.Consistency(f.consistency))
		})
	}
}

// BenchmarkStopPresolve cancels the presolve of large models at a fifth, two fifths and so on of its time.
func BenchmarkStopPresolve(b *testing.B) {
	for _, f := range largeFamilies() {
		if f.consistency != "auto" || f.name == "slowPredicate" {
			continue
		}
		b.Run(f.name, func(b *testing.B) {
			m := f.model(f.size)
			start := time.Now()
			_, err := presolve.Run(b.Context(), m, presolve.SomeBest)
			if err != nil {
				b.Fatal(err)
			}
			fifth := time.Since(start).Seconds() / 5
			cancelAt(b, m, []float64{fifth, 2 * fifth, 3 * fifth, 4 * fifth}, engine.Mode("learn"))
		})
	}
}

// BenchmarkStopBounds is BenchmarkCancel for the relaxation and cores.
func BenchmarkStopBounds(b *testing.B) { stopOptimising(b, "lp", "core") }

// BenchmarkStopImprovers is the same for neighbourhoods and local search.
func BenchmarkStopImprovers(b *testing.B) { stopOptimising(b, "lns", "local") }

// stopOptimising cancels some racers under a weighted sum of the variables.
func stopOptimising(b *testing.B, racers ...string) {
	b.Helper()
	families := append(largeFamilies(),
		largeFamily{"atMostOne", "auto", 50_000, func(m *model.Model, n int) { m.Add(model.Le(model.Sum(indices(m, n, 2)...), 1)) }},
		largeFamily{"equation", "auto", 50_000, func(m *model.Model, n int) { m.Add(model.Eq(model.Sum(indices(m, n, 11)...), 2*n)) }},
		largeFamily{"smallCircuit", "auto", 240, func(m *model.Model, n int) { m.Add(model.Circuit{Next: indices(m, n, n)}) }},
	)
	for _, f := range families {
		if f.consistency != "auto" || f.name == "slowPredicate" {
			continue
		}
		b.Run(f.name, func(b *testing.B) {
			setUp, _ := f.setUp(b, f.size)
			m := f.model(f.size)
			vars := make([]model.Expr, min(m.NumVars(), 50_000))
			for i := range vars {
				vars[i] = m.Var(i)
			}
			m.Maximize(model.WeightedSum(drawn(len(vars), 50), vars))
			cancelAt(b, m, []float64{setUp + 0.15, setUp + 0.4, setUp + 1}, engine.Portfolio(racers...))
		})
	}
}

// cancelAt reports the worst delay of a solve that is cancelled after each of some seconds.
func cancelAt(b *testing.B, m *model.Model, moments []float64, option engine.Option) {
	b.Helper()
	worst := time.Duration(0)
	for b.Loop() {
		for _, seconds := range moments {
			runtime.GC()
			ctx, cancel := context.WithTimeout(b.Context(), time.Duration(seconds*float64(time.Second)))
			_, err := engine.Solve(ctx, m, option, engine.Workers(2))
			deadline, _ := ctx.Deadline()
			worst = max(worst, time.Since(deadline))
			cancel()
			if err != nil && !errors.Is(err, context.DeadlineExceeded) {
				b.Fatal(err)
			}
		}
	}
	b.ReportMetric(worst.Seconds()*1000, "worst-ms")
}

// BenchmarkGrowth reports the time and the allocation of a large set-up, and their ratios
// to those at a tenth of the size. Where domains grow with the size, the input grows by 100.
func BenchmarkGrowth(b *testing.B) {
	for _, f := range largeFamilies() {
		if f.name == "slowPredicate" {
			continue
		}
		b.Run(f.name+"/"+f.consistency, func(b *testing.B) {
			for b.Loop() {
				smallTime, smallBytes := f.setUp(b, f.size/10)
				largeTime, largeBytes := f.setUp(b, f.size)
				b.ReportMetric(largeTime*1000, "ms")
				b.ReportMetric(largeBytes/1e6, "MB")
				b.ReportMetric(largeTime/smallTime, "x-time")
				b.ReportMetric(largeBytes/smallBytes, "x-bytes")
			}
		})
	}
}

// setUp returns what it takes to compile the model of size n and make one worker's state.
func (f largeFamily) setUp(b *testing.B, n int) (seconds, bytes float64) {
	m := f.model(n)
	consistency, err := propagators.ParseConsistency(f.consistency)
	if err != nil {
		b.Fatal(err)
	}
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	start := time.Now()
	network, err := propagators.Compile(b.Context(), m, consistency.Presolved())
	if err != nil {
		b.Fatal(err)
	}
	network.Root().Clone()
	seconds = time.Since(start).Seconds()
	runtime.ReadMemStats(&after)
	return seconds, float64(after.TotalAlloc - before.TotalAlloc)
}
