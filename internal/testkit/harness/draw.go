package harness

import (
	"fmt"

	"pgregory.net/rapid"

	"github.com/psolve/psolve/model"
	"github.com/psolve/psolve/trail"
)

// Vars adds n variables to m, each with one to size values from lo to hi. Half
// of the domains are intervals.
func Vars(t *rapid.T, m *model.Model, n, size int, lo, hi int64) []model.Expr {
	vars := make([]model.Expr, n)
	for i := range vars {
		values := rapid.SliceOfN(rapid.Int64Range(lo, hi), 1, size).Draw(t, "values")
		domain := model.Values(values...)
		if rapid.Bool().Draw(t, "interval") {
			extra := min(uint64(size-1), uint64(hi-values[0]))
			domain = model.Interval(values[0], values[0]+int64(extra-rapid.Uint64Range(0, extra).Draw(t, "cut")))
		}
		vars[i] = m.NewVar(fmt.Sprint("x", m.NumVars()), domain)
	}
	return vars
}

// ExtremeVars is like Vars, with each domain near zero, near a 32-bit limit or
// near a 64-bit limit.
func ExtremeVars(t *rapid.T, m *model.Model, n, size int) []model.Expr {
	vars := make([]model.Expr, n)
	for i := range vars {
		lo := rapid.SampledFrom([]int64{
			-2, 1<<31 - 2, -1<<32 - 2, 1<<62 - 2, -1<<62 - 2, model.MinValue, model.MaxValue - 4,
		}).Draw(t, "region")
		vars[i] = Vars(t, m, 1, size, lo, lo+4)[0]
	}
	return vars
}

// Pick draws n of vars, with repeats.
func Pick(t *rapid.T, vars []model.Expr, n int) []model.Expr {
	picked := make([]model.Expr, n)
	for i := range picked {
		picked[i] = vars[rapid.IntRange(0, len(vars)-1).Draw(t, "pick")]
	}
	return picked
}

// Lookup returns the solver's variable for each of the model variables in exprs.
func Lookup(vars []trail.Var, exprs ...model.Expr) []trail.Var {
	found := make([]trail.Var, len(exprs))
	for i, e := range exprs {
		found[i] = vars[e.Index()]
	}
	return found
}
