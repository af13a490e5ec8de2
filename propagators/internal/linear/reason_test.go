package linear_test

import (
	"testing"

	"pgregory.net/rapid"

	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/internal/testkit/harness"
	"github.com/psolve/psolve/internal/testkit/seeded"
	"github.com/psolve/psolve/model"
	"github.com/psolve/psolve/propagators/internal/linear"
	"github.com/psolve/psolve/trail"
)

// x returns variable i.
func x(i int) trail.Var { return trail.VarAt(i) }

// digits returns a builder with n variables from 0 to 9.
func digits(n int) *core.Builder {
	b := new(core.Builder)
	for range n {
		b.NewVar(model.Interval(0, 9))
	}
	return b
}

// weighted compares a sum with a bound, given the coefficient of each variable in turn.
func weighted(relation linear.Relation, bound int64, coeffs ...int64) linear.Constraint {
	c := linear.Constraint{Relation: relation, Bound: bound}
	for i, coeff := range coeffs {
		if coeff > 0 {
			c.Terms = append(c.Terms, linear.Term{Coeff: coeff, Var: x(i)})
		} else if coeff < 0 {
			c.Terms = append(c.Terms, linear.Term{Coeff: -coeff, Var: x(i).Neg()})
		}
	}
	return c
}

func TestReasonsOfWideSums(t *testing.T) {
	const huge = 1 << 62
	ge, le, eq := trail.Ge, trail.Le, trail.Eq
	atMost, unequal := weighted(linear.AtMost, 0, huge, -huge, 1), weighted(linear.Unequal, 0, huge, -huge)
	for name, c := range map[string]struct {
		linear.Constraint
		decisions  []trail.Atom
		atom, want string
	}{
		"a bound":          {atMost, []trail.Atom{ge(x(3), 7), ge(x(1), 2), le(x(1), 4), le(x(2), 8)}, "x0 ≤ 4", "x1 ≤ 4, x3 ≥ 5"},
		"a bound to spare": {atMost, []trail.Atom{ge(x(0), 8), le(x(1), 4), ge(x(2), 3)}, "x3 ≤ 4", "x0 ≥ 5, x1 ≤ 4"},
		"a disequality":    {unequal, []trail.Atom{ge(x(3), 1), eq(x(0), 3), eq(x(1), 3)}, "x3 ≤ 4", "x0 = 3, x1 = 3"},
	} {
		b := digits(4)
		linear.Post(b, ge(x(3), 5), c.Constraint)
		if got := harness.ReasonFor(t, b, c.decisions, c.atom); got != c.want {
			t.Errorf("%s: the reason for %s is %q, want %q", name, c.atom, got, c.want)
		}
	}
}

func TestReasonsOfOverlappingSums(t *testing.T) {
	ge, le := trail.Ge, trail.Le
	// With Y = x0 + x1, these are 2Y + x2 + x3 ≤ 30 and 3Y ≥ 4·x4 - x5.
	constraints := []linear.Constraint{weighted(linear.AtMost, 30, 2, 2, 1, 1), weighted(linear.AtMost, 0, -3, -3, 0, 0, 4, -1)}
	for name, c := range map[string]struct {
		decisions  []trail.Atom
		atom, want string
	}{
		"one row":           {[]trail.Atom{ge(x(0), 6), ge(x(1), 6), le(x(3), 8), ge(x(4), 1)}, "x2 ≤ 6", "x0 ≥ 6, x1 ≥ 6"},
		"a link":            {[]trail.Atom{le(x(0), 8), ge(x(3), 5), ge(x(4), 9), le(x(5), 8)}, "x2 ≤ 5", "x3 ≥ 5, x4 ≥ 9, x5 ≤ 8"},
		"a row that fails":  {[]trail.Atom{ge(x(0), 8), ge(x(1), 8), ge(x(2), 1), ge(x(4), 1)}, harness.Failure, "x0 ≥ 8, x1 ≥ 8"},
		"a link that fails": {[]trail.Atom{le(x(0), 8), ge(x(2), 7), ge(x(3), 6), ge(x(4), 9)}, harness.Failure, "x2 ≥ 7, x3 ≥ 6, x4 ≥ 9"},
	} {
		b := digits(6)
		if err := linear.PostRBC2A(b, constraints); err != nil {
			t.Fatal(err)
		}
		if got := harness.ReasonFor(t, b, c.decisions, c.atom); got != c.want {
			t.Errorf("%s: the reason for %s is %q, want %q", name, c.atom, got, c.want)
		}
	}
}

func TestTheReasonOfAProbe(t *testing.T) {
	// x0 + x1 ≥ x2 and x1 ≤ x0, so x0 is at least half of x2. The last row is a bystander.
	b := digits(5)
	err := linear.PostSBC(b, []linear.Constraint{
		weighted(linear.AtMost, 0, -1, -1, 1), weighted(linear.AtMost, 0, -1, 1), weighted(linear.AtMost, 0, -1, 0, 0, 1, -1),
	})
	if err != nil {
		t.Fatal(err)
	}
	decisions := []trail.Atom{trail.Le(x(4), 5), trail.Le(x(1), 8), trail.Le(x(0), 8), trail.Ge(x(2), 2)}
	if got, want := harness.ReasonFor(t, b, decisions, "x0 ≥ 1"), "x2 ≥ 2"; got != want {
		t.Errorf("the reason is %q, want %q", got, want)
	}
}

// TestSumsWithHugeCoefficients has sums beyond 128 bits, over domains that leave room to weaken a bound.
func TestSumsWithHugeCoefficients(t *testing.T) {
	seeded.Check(t, 300, func(t *rapid.T) {
		m := model.New()
		vars := append(harness.Vars(t, m, 2, 5, -4, 4), harness.ExtremeVars(t, m, rapid.IntRange(0, 3).Draw(t, "extreme"), 3)...)
		coeff := rapid.SampledFrom([]int64{1, -3, 1 << 61, -1 << 61, model.MaxValue, model.MinValue})
		coeffs := rapid.SliceOfN(coeff, len(vars), len(vars)).Draw(t, "coeffs")
		bound := coeff.Draw(t, "bound")
		m.Add(model.Le(model.WeightedSum(coeffs, vars), model.Const(bound)))
		harness.Check(t, harness.Case{Model: m, Huge: true, Post: func(b *core.Builder, _ []trail.Var) {
			linear.Post(b, b.Always(), weighted(linear.AtMost, bound, coeffs...))
		}})
	})
}

// TestLinkedSums gives every row a multiple of one sum, and bounds that a planted solution
// meets narrowly, so that links and probes prune below the root.
func TestLinkedSums(t *testing.T) {
	posts := []func(*core.Builder, []linear.Constraint) error{linear.PostRBC2WA, linear.PostRBC2A, linear.PostSBC}
	seeded.Check(t, 400, func(t *rapid.T) {
		m := model.New()
		var vars []model.Expr
		var planted []int64
		for range 5 {
			values := rapid.SliceOfNDistinct(rapid.Int64Range(-2, 3), 3, 4, rapid.ID).Draw(t, "values")
			vars = append(vars, m.NewVar("", model.Values(values...)))
			planted = append(planted, values[0])
		}
		var constraints []linear.Constraint
		for i := range rapid.IntRange(2, 4).Draw(t, "rows") {
			multiple := rapid.Int64Range(1, 3).Draw(t, "multiple") * int64(1-i%2*2)
			coeffs := append([]int64{multiple, -2 * multiple}, rapid.SliceOfN(rapid.Int64Range(-3, 3), 3, 3).Draw(t, "coeffs")...)
			bound := rapid.Int64Range(0, 4).Draw(t, "slack")
			for k, coeff := range coeffs {
				bound += coeff * planted[k]
			}
			m.Add(model.Le(model.WeightedSum(coeffs, vars), model.Const(bound)))
			constraints = append(constraints, weighted(linear.AtMost, bound, coeffs...))
		}
		post := posts[rapid.IntRange(0, len(posts)-1).Draw(t, "algorithm")]
		harness.Check(t, harness.Case{Model: m, Post: func(b *core.Builder, _ []trail.Var) {
			if err := post(b, constraints); err != nil {
				t.Fatal(err)
			}
		}})
	})
}
