package linear_test

import (
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/internal/testkit/harness"
	"github.com/psolve/psolve/internal/testkit/seeded"
	"github.com/psolve/psolve/model"
	"github.com/psolve/psolve/propagators"
	"github.com/psolve/psolve/propagators/internal/linear"
	"github.com/psolve/psolve/trail"
)

// failure stands for a wipeout where an atom is expected.
const failure = "failure"

// reasonFor takes decisions all at once, and returns the reason for an atom that follows
// or for the failure, without what holds at the root.
func reasonFor(t *testing.T, b *core.Builder, decisions []trail.Atom, atom string) string {
	t.Helper()
	st := propagators.Assemble(b).Root().Clone()
	if st.Propagate() != propagators.Consistent {
		t.Fatal("the root fails")
	}
	root, learner := st.Clone().Store(), propagators.NewLearner(st)
	for _, a := range decisions {
		learner.Decide(a)
	}
	var cited []string
	learner.Audit(st.Propagate() == propagators.Wipeout, func(reason []trail.Atom, implied ...trail.Atom) {
		if len(implied) == 0 && atom == failure || len(implied) == 1 && implied[0].String() == atom {
			for _, a := range slices.DeleteFunc(slices.Clone(reason), root.True) {
				cited = append(cited, a.String())
			}
		}
	})
	slices.Sort(cited)
	return strings.Join(slices.Compact(cited), ", ")
}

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
		if got := reasonFor(t, b, c.decisions, c.atom); got != c.want {
			t.Errorf("%s: the reason for %s is %q, want %q", name, c.atom, got, c.want)
		}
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
