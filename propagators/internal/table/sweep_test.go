package table_test

import (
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

// x returns variable i.
func x(i int) trail.Var { return trail.VarAt(i) }

// rowsWhere lists the assignments of arity variables, each with size values, that accept takes.
func rowsWhere(arity int, size int64, accept func(row []int64) bool) (rows []int64) {
	var extend func(row []int64)
	extend = func(row []int64) {
		if len(row) == arity {
			if accept(row) {
				rows = append(rows, row...)
			}
			return
		}
		for v := range size {
			extend(append(row, v))
		}
	}
	extend(nil)
	return rows
}

func TestReasonsOfLargeTables(t *testing.T) {
	eq, ne, le := trail.Eq, trail.Ne, trail.Le
	differ := rowsWhere(5, 10, func(row []int64) bool { return row[3] != row[4] })
	equal := rowsWhere(5, 10, func(row []int64) bool { return row[3] == row[4] })
	twoLinks := rowsWhere(5, 10, func(row []int64) bool { return row[2] != row[4] && row[3] != row[4] })
	sums := rowsWhere(3, 100, func(row []int64) bool { return row[0]+row[1] == row[2] })
	bystanders := []trail.Atom{eq(x(0), 3), ne(x(1), 4)}
	for name, c := range map[string]struct {
		arity      int
		size       int64
		rows       []int64
		conflicts  bool
		decisions  []trail.Atom
		atom, want string
	}{
		"a value":        {5, 10, differ, false, append(bystanders, eq(x(2), 1), eq(x(3), 5)), "x4 ≠ 5", "x3 = 5"},
		"a hole":         {5, 10, equal, false, append(bystanders, ne(x(3), 7), ne(x(3), 5)), "x4 ≠ 5", "x3 ≠ 5"},
		"one of two":     {5, 10, twoLinks, false, append(bystanders, eq(x(2), 5), eq(x(3), 5)), "x4 ≠ 5", "x2 = 5"},
		"a failure":      {5, 10, differ, false, append(bystanders, eq(x(3), 5), eq(x(4), 5)), harness.Failure, "x3 = 5, x4 = 5"},
		"sparse masks":   {3, 100, sums, false, []trail.Atom{ne(x(0), 50), le(x(1), 60), trail.Ge(x(0), 20)}, "x2 ≠ 7", "x0 ≥ 8"},
		"conflicts":      {5, 10, equal, true, append(bystanders, eq(x(2), 1), eq(x(3), 5)), "x4 ≠ 5", "x3 = 5"},
		"conflicts fail": {5, 10, equal, true, append(bystanders, eq(x(3), 5), eq(x(4), 5)), harness.Failure, "x3 = 5, x4 = 5"},
	} {
		b := new(core.Builder)
		poster := table.NewPoster(b)
		if c.size > 10 {
			poster.SweepAll(1 << 19) // the audit asks for more reasons than are rationed
		}
		poster.Post(newVars(b, intervals(c.arity, c.size)), c.rows, c.conflicts)
		if got := harness.ReasonFor(t, b, c.decisions, c.atom); got != c.want {
			t.Errorf("%s: the reason for %s is %q, want %q", name, c.atom, got, c.want)
		}
	}
}

// TestSweepsAreRationed asks for the same reason again and again.
func TestSweepsAreRationed(t *testing.T) {
	b := new(core.Builder)
	rows := rowsWhere(5, 10, func(row []int64) bool { return row[3] == row[4] })
	table.NewPoster(b).Post(newVars(b, intervals(5, 10)), rows, true)
	st := propagators.Assemble(b).Root().Clone()
	st.Propagate()
	learner := propagators.NewLearner(st)
	learner.Decide(trail.Eq(x(0), 3))
	learner.Decide(trail.Eq(x(3), 5))
	st.Propagate()
	var sharp, blunt int
	count := func(reason []trail.Atom, implied ...trail.Atom) {
		switch {
		case implied[0] != trail.Ne(x(4), 5):
		case len(reason) == 1:
			sharp++
		default:
			blunt++
		}
	}
	for range 500 {
		learner.Audit(false, count)
	}
	if sharp < 2 || blunt == 0 {
		t.Errorf("%d reasons were swept and %d were not, want some of each", sharp, blunt)
	}
}

// TestSweepsOfPatterns has tables in which some columns do not matter, so that reasons leave them out.
func TestSweepsOfPatterns(t *testing.T) {
	seeded.Check(t, 150, func(t *rapid.T) {
		m := model.New()
		vars := m.IntVars("x", 5, 0, 2)
		order := rapid.Permutation([]int{0, 1, 2, 3, 4}).Draw(t, "order")
		pairs := rapid.SliceOfN(rapid.IntRange(0, 3), 18, 18).Draw(t, "pairs")
		conflicts := rapid.Bool().Draw(t, "conflicts")
		rows := rowsWhere(5, 3, func(row []int64) bool {
			allowed := pairs[3*row[order[0]]+row[order[1]]] < 3 && pairs[9+3*row[order[1]]+row[order[2]]] < 3
			return allowed != conflicts
		})
		m.Add(model.Table{Terms: vars, Rows: rows, Conflicts: conflicts})
		harness.Check(t, harness.Case{Model: m, Strength: harness.Domain, Post: func(b *core.Builder, vars []trail.Var) {
			poster := table.NewPoster(b)
			poster.SweepAll(rapid.SampledFrom([]int{1 << 20, 1 << 20, 400}).Draw(t, "steps"))
			poster.Post(vars, rows, conflicts)
		}})
	})
}
