package counting_test

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/internal/testkit/harness"
	"github.com/psolve/psolve/internal/testkit/seeded"
	"github.com/psolve/psolve/model"
	"github.com/psolve/psolve/propagators/internal/counting"
	"github.com/psolve/psolve/trail"
)

// x returns variable i.
func x(i int) trail.Var { return trail.VarAt(i) }

// A reasonCase posts a constraint on variables with the given domains, and names the
// reason for one atom after some decisions.
type reasonCase struct {
	domains    []model.Domain
	decisions  []trail.Atom
	atom, want string
}

func checkReasons(t *testing.T, cases map[string]reasonCase, post func(b *core.Builder, vars []trail.Var)) {
	t.Helper()
	for name, c := range cases {
		b := new(core.Builder)
		var vars []trail.Var
		for _, domain := range c.domains {
			vars = append(vars, b.NewVar(domain))
		}
		post(b, vars)
		if got := harness.ReasonFor(t, b, c.decisions, c.atom); got != c.want {
			t.Errorf("%s: the reason for %s is %q, want %q", name, c.atom, got, c.want)
		}
	}
}

// withTotal returns the domains of a total from 0 to 4, and of four variables from 0 to most.
func withTotal(most int64) []model.Domain {
	return append([]model.Domain{model.Interval(0, 4)}, slices.Repeat([]model.Domain{model.Interval(0, most)}, 4)...)
}

// TestReasonsOfCount has the total in x0, and the value sought in x1.
func TestReasonsOfCount(t *testing.T) {
	eq, ne, ge, le := trail.Eq, trail.Ne, trail.Ge, trail.Le
	domains := withTotal(5)
	checkReasons(t, map[string]reasonCase{
		"a hole in the total": {
			domains, []trail.Atom{le(x(1), 2), ge(x(1), 1), eq(x(2), 1), eq(x(3), 1), eq(x(4), 1)}, "x0 ≠ 2",
			"x1 ≠ 0, x1 ≤ 2, x2 = 1, x2 ≠ 2, x3 = 1, x3 ≠ 2, x4 = 1",
		},
		"a term, for either value": {
			domains, []trail.Atom{ne(x(3), 4), ge(x(0), 2), le(x(1), 1), ge(x(2), 3)}, "x4 ≤ 1", "x0 ≥ 2, x1 ≤ 1, x2 ≠ 0, x2 ≠ 1",
		},
		"a term, by a gap in the total": {
			domains, []trail.Atom{ne(x(4), 4), ge(x(1), 1), le(x(1), 2), eq(x(2), 2), eq(x(3), 2), ne(x(0), 2), ge(x(0), 1)}, "x4 ≥ 1",
			"x0 ≠ 2, x0 ≥ 1, x1 ≠ 0, x1 ≤ 2, x2 = 2, x2 ≠ 1, x3 = 2, x3 ≠ 1",
		},
	}, func(b *core.Builder, vars []trail.Var) { counting.Count(b, vars[2:], vars[1], vars[0]) })
}

// TestReasonsOfNValues has the total in x0, and 7 excepted.
func TestReasonsOfNValues(t *testing.T) {
	eq, ne, ge, le := trail.Eq, trail.Ne, trail.Ge, trail.Le
	narrow, wide := withTotal(5), withTotal(1<<30)
	v := model.Values
	checkReasons(t, map[string]reasonCase{
		"every term": {narrow, []trail.Atom{ne(x(4), 4), ne(x(3), 4), ge(x(0), 4), eq(x(1), 2)}, "x3 ≠ 2", "x0 ≥ 4, x1 = 2"},
		"every value": {
			withTotal(2), []trail.Atom{ne(x(4), 1), ge(x(0), 3), le(x(1), 1), le(x(2), 1), le(x(3), 1)}, "x4 = 2",
			"x0 ≥ 3, x1 ≠ 2, x2 ≠ 2, x3 ≠ 2",
		},
		"no common value": {
			withTotal(2), []trail.Atom{le(x(0), 3), ne(x(1), 0), ne(x(2), 1), ne(x(3), 2)}, "x0 ≥ 2", "x1 ≠ 0, x2 ≠ 1, x3 ≠ 2",
		},
		"disjoint terms, after one that straddles them has shrunk": {
			[]model.Domain{model.Interval(0, 4), v(0, 1, 2), v(3, 4, 5), v(2, 3, 8, 9), v(0, 3, 6, 8)},
			[]trail.Atom{ne(x(4), 6), le(x(0), 2)}, "x4 ≠ 8", "x0 ≤ 2",
		},
		"wide: a chain": {
			wide, []trail.Atom{le(x(4), 9000), ge(x(1), 50), le(x(1), 100), ge(x(2), 500), le(x(2), 800)}, "x0 ≥ 2",
			"x1 ≤ 100, x1 ≥ 8, x2 ≥ 101",
		},
		"wide: idle terms": {wide, []trail.Atom{ge(x(4), 90), eq(x(1), 50), eq(x(2), 50), eq(x(3), 7)}, "x0 ≤ 2", "x1 = 50, x2 = 50, x3 = 7"},
		"wide: a term": {
			wide, []trail.Atom{le(x(4), 9000), le(x(0), 1), ge(x(1), 50), le(x(1), 100), ge(x(2), 20)}, "x2 ≤ 100", "x0 ≤ 1, x1 ≤ 100, x1 ≥ 8",
		},
	}, func(b *core.Builder, vars []trail.Var) { counting.NValues(b, vars[1:], v(7), vars[0]) })
}

// TestReasonsAtTheLimits has more terms and fuller domains than a scene, and a total with
// few values, so that terms are pruned below the root.
func TestReasonsAtTheLimits(t *testing.T) {
	seeded.Check(t, 400, func(t *rapid.T) {
		m := model.New()
		draw := func(least, most int) model.Expr {
			return m.NewVar("", model.Values(rapid.SliceOfNDistinct(rapid.Int64Range(0, 4), least, most, rapid.ID).Draw(t, "values")...))
		}
		total, sought := draw(1, 3), draw(2, 3)
		terms := []model.Expr{draw(2, 3), draw(2, 3), draw(2, 3), draw(2, 4)}
		c := harness.Case{Model: m}
		if except := rapid.Int64Range(0, 9).Draw(t, "except"); rapid.Bool().Draw(t, "nvalues") {
			m.Add(model.Eq(model.NValues(append(terms, sought), except), total))
			c.Post = func(b *core.Builder, vars []trail.Var) { counting.NValues(b, vars[1:], model.Values(except), vars[0]) }
		} else {
			m.Add(model.Eq(model.Count(terms, sought), total))
			c.Post = func(b *core.Builder, vars []trail.Var) {
				if !counting.Count(b, vars[2:], vars[1], vars[0]) {
					t.Skip("the value is too large")
				}
			}
		}
		harness.Check(t, c)
	})
}
