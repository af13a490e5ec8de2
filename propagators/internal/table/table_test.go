package table_test

import (
	"fmt"
	"math/rand/v2"
	"runtime"
	"testing"

	"pgregory.net/rapid"

	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/internal/testkit/harness"
	"github.com/psolve/psolve/internal/testkit/seeded"
	"github.com/psolve/psolve/model"
	"github.com/psolve/psolve/propagators"
	"github.com/psolve/psolve/propagators/internal/table"
	"github.com/psolve/psolve/trail"
)

// randomRows returns count rows over domains. One cell in starEvery is a star,
// unless that is 0, and a few lie outside their domain.
func randomRows(random *rand.Rand, domains []model.Domain, count, starEvery int) []int64 {
	var rows []int64
	for range count {
		for _, d := range domains {
			r := d.Ranges()[random.IntN(len(d.Ranges()))]
			v := r.Min + random.Int64N(r.Max-r.Min+1)
			if starEvery > 0 && random.IntN(starEvery) == 0 {
				v = model.Star
			} else if random.IntN(30) == 0 {
				v = min(r.Max+1, model.MaxValue)
			}
			rows = append(rows, v)
		}
	}
	return rows
}

// check posts one random table on each of scopes, all with the same rows.
func check(t *rapid.T, m *model.Model, strength harness.Strength, maxRows int, scopes ...[]model.Expr) {
	var domains []model.Domain
	for _, x := range scopes[0] {
		domains = append(domains, m.Domain(x.Index()))
	}
	random := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
	rows := randomRows(random, domains, random.IntN(maxRows+1), []int{0, 0, 4, 40}[random.IntN(4)])
	conflicts := make([]bool, len(scopes))
	for i, scope := range scopes {
		conflicts[i] = rapid.Bool().Draw(t, "conflicts")
		m.Add(model.Table{Terms: scope, Rows: rows, Conflicts: conflicts[i]})
	}
	harness.Check(t, harness.Case{Model: m, Strength: strength, Huge: true, Post: func(b *core.Builder, vars []trail.Var) {
		poster := table.NewPoster(b)
		if rapid.IntRange(0, 3).Draw(t, "residues") == 3 {
			poster.SpendResidues()
		}
		if rapid.Bool().Draw(t, "sweep") {
			poster.SweepAll(rapid.SampledFrom([]int{1 << 20, 1 << 20, 200, 30}).Draw(t, "steps"))
		}
		for i, scope := range scopes {
			poster.Post(harness.Lookup(vars, scope...), rows, conflicts[i])
		}
	}})
}

func TestRepeatsAndConstants(t *testing.T) {
	seeded.Check(t, 1000, func(t *rapid.T) {
		m := model.New()
		check(t, m, harness.Domain, 12, harness.Pick(t, harness.Vars(t, m, 4, 4, -3, 3), rapid.IntRange(1, 5).Draw(t, "arity")))
	})
}

func TestExtremeValues(t *testing.T) {
	seeded.Check(t, 300, func(t *rapid.T) {
		m := model.New()
		check(t, m, harness.Domain, 12, harness.ExtremeVars(t, m, 3, 4))
	})
}

func TestManyTuples(t *testing.T) {
	seeded.Check(t, 100, func(t *rapid.T) {
		m := model.New()
		check(t, m, harness.Domain, 250, m.IntVars("x", 4, -1, 2))
	})
}

// TestWideDomains has masks that are stored sparsely.
func TestWideDomains(t *testing.T) {
	seeded.Check(t, 8, func(t *rapid.T) {
		m, step := model.New(), rapid.SampledFrom([]int64{1, 1000}).Draw(t, "step")
		var values []int64
		for k := range int64(200) {
			values = append(values, k*step-7)
		}
		check(t, m, harness.Domain, 1200, append([]model.Expr{m.NewVar("wide", model.Values(values...))}, m.IntVars("x", 2, 0, 2)...))
	})
}

func TestSharedRows(t *testing.T) {
	seeded.Check(t, 500, func(t *rapid.T) {
		m := model.New()
		xs := append(m.IntVars("same", 3, 0, 2), harness.Vars(t, m, 2, 3, 0, 3)...)
		check(t, m, harness.Sound, 16, xs[:3], harness.Pick(t, xs, 3), harness.Pick(t, xs, 3))
	})
}

// TestOverlappingTables changes several variables of a table at once.
func TestOverlappingTables(t *testing.T) {
	seeded.Check(t, 60, func(t *rapid.T) {
		m := model.New()
		x := m.IntVars("x", 4, 0, 3)
		check(t, m, harness.Sound, 200, x, []model.Expr{x[1], x[2], x[3], x[0]}, []model.Expr{x[3], x[1], x[0], x[2]})
	})
}

func newVars(b *core.Builder, domains []model.Domain) []trail.Var {
	vars := make([]trail.Var, len(domains))
	for i, d := range domains {
		vars[i] = b.NewVar(d)
	}
	return vars
}

func intervals(n int, size int64) []model.Domain {
	domains := make([]model.Domain, n)
	for i := range domains {
		domains[i] = model.Interval(0, size-1)
	}
	return domains
}

// TestWideSparseTables bounds the memory of tables whose whole masks would take
// 600 MB a column, and checks one assignment against the rows.
func TestWideSparseTables(t *testing.T) {
	domains := intervals(2, 50000)
	rows := randomRows(rand.New(rand.NewPCG(1, 2)), domains, 100000, 0)
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	b := new(core.Builder)
	poster := table.NewPoster(b)
	for range 20 {
		poster.Post(newVars(b, domains), rows, false)
	}
	runtime.ReadMemStats(&after)
	if used := after.TotalAlloc - before.TotalAlloc; used > 60<<20 {
		t.Errorf("posting took %d bytes", used)
	}
	st, x, y := propagators.Assemble(b).Root().Clone(), trail.VarAt(0), trail.VarAt(1)
	if st.Propagate() != propagators.Consistent {
		t.Fatal("the root fails")
	}
	v := st.Store().Next(x, 40000)
	var want []int64
	for i := 0; i < len(rows); i += 2 {
		if rows[i] == v {
			want = append(want, rows[i+1])
		}
	}
	st.Push()
	st.Store().Assign(x, v)
	if st.Propagate() != propagators.Consistent || st.Store().Domain(y).String() != model.Values(want...).String() {
		t.Errorf("y is in %v, want %v", st.Store().Domain(y), want)
	}
}

// BenchmarkDive takes random decisions in a ring of tables until one fails.
func BenchmarkDive(b *testing.B) {
	for _, c := range []struct {
		arity, size, rows int
		conflicts         bool
	}{{3, 5, 50, false}, {5, 10, 10000, false}, {3, 1000, 20000, false}, {4, 8, 1500, true}} {
		b.Run(fmt.Sprintf("%+v", c), func(b *testing.B) {
			random, builder := rand.New(rand.NewPCG(1, 2)), new(core.Builder)
			rows := randomRows(random, intervals(c.arity, int64(c.size)), c.rows, 0)
			vars, poster := newVars(builder, intervals(20, int64(c.size))), table.NewPoster(builder)
			for i := range vars {
				poster.Post(append(vars[i:], vars...)[:c.arity], rows, c.conflicts)
			}
			st := propagators.Assemble(builder).Root().Clone()
			if st.Propagate() != propagators.Consistent {
				b.Fatal("the root fails")
			}
			s := st.Store()
			for b.Loop() {
				st.Backtrack(0)
				for _, x := range vars {
					st.Push()
					s.Assign(x, min(s.Next(x, random.Int64N(int64(c.size))-1), s.Max(x)))
					if st.Propagate() != propagators.Consistent {
						break
					}
				}
			}
		})
	}
}
