package predicate_test

import (
	"testing"

	"pgregory.net/rapid"

	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/internal/num"
	"github.com/psolve/psolve/internal/testkit/harness"
	"github.com/psolve/psolve/internal/testkit/randmodel"
	"github.com/psolve/psolve/internal/testkit/seeded"
	"github.com/psolve/psolve/model"
	"github.com/psolve/psolve/propagators"
	"github.com/psolve/psolve/propagators/internal/predicate"
	"github.com/psolve/psolve/trail"
)

func drawExpr(t *rapid.T, vars []model.Expr, depth int) model.Expr {
	constant := rapid.SampledFrom([]int64{0, 1, -1, 2, -3, 5, 70, 1500, 40000, model.MinValue, model.MaxValue})
	if depth == 0 {
		if rapid.IntRange(0, 3).Draw(t, "leaf") == 3 {
			return model.Const(constant.Draw(t, "constant"))
		}
		return harness.Pick(t, vars, 1)[0]
	}
	operand := rapid.Custom(func(t *rapid.T) model.Expr {
		return drawExpr(t, vars, depth-rapid.IntRange(1, depth).Draw(t, "descent"))
	})
	next := func() model.Expr { return operand.Draw(t, "operand") }
	switch rapid.IntRange(0, 9).Draw(t, "shape") {
	case 0, 1, 2:
		ops := randmodel.Operators(model.Pow, model.Mod, model.Div, model.Mul, model.Sub)
		return rapid.SampledFrom(ops).Draw(t, "arithmetic")(next(), next())
	case 3, 4:
		return drawComparison(t)(next(), next())
	case 5:
		ops := []func(...model.Expr) model.Expr{model.Sum, model.Min, model.Max, model.And, model.Or, model.Xor}
		return rapid.SampledFrom(ops).Draw(t, "variadic")(rapid.SliceOfN(operand, 0, 3).Draw(t, "operands")...)
	case 6:
		return rapid.SampledFrom([]func(model.Expr) model.Expr{model.Abs, model.Not}).Draw(t, "unary")(next())
	case 7:
		return model.If(next(), next(), next())
	case 8:
		return model.In(next(), model.Values(rapid.SliceOfN(constant, 0, 5).Draw(t, "set")...))
	default: // sometimes a square
		terms := []model.Expr{next()}
		scaled := func() model.Expr { return model.WeightedSum([]int64{constant.Draw(t, "coefficient")}, terms) }
		return model.Mul(scaled(), scaled())
	}
}

func drawComparison(t *rapid.T) func(a, b model.Expr) model.Expr {
	ops := randmodel.Operators(model.Eq, model.Ne, model.Le, model.Lt, model.Ge, model.Gt)
	return rapid.SampledFrom(ops).Draw(t, "comparison")
}

func drawCondition(t *rapid.T, vars []model.Expr) model.Constraint {
	e := drawComparison(t)(drawExpr(t, vars, 3), drawExpr(t, vars, 1))
	if rapid.Bool().Draw(t, "negate") {
		return model.Not(e)
	}
	return e
}

// check tests random constraints on vars. The harness may number the variables
// of the solver differently, so each constraint is drawn twice from one seed.
func check(t *rapid.T, c harness.Case, vars []model.Expr, n int, draw func(*rapid.T, []model.Expr) model.Constraint) {
	seed := rapid.IntRange(0, 1<<30).Draw(t, "seed")
	constraint := func(i int, vars []model.Expr) model.Constraint {
		return rapid.Custom(func(t *rapid.T) model.Constraint { return draw(t, vars) }).Example(seed + i)
	}
	for i := range n {
		c.Model.Add(constraint(i, vars))
	}
	c.Huge = true
	c.Post = func(b *core.Builder, solverVars []trail.Var) {
		byIndex := model.New().IntVars("v", b.NumVars(), 0, 0)
		var renamed []model.Expr
		for _, x := range solverVars {
			renamed = append(renamed, byIndex[x.Index()])
		}
		for i := range n {
			predicate.Post(b, constraint(i, renamed))
		}
	}
	harness.Check(t, c)
}

func TestExpressions(t *testing.T) {
	seeded.Check(t, 1000, func(t *rapid.T) {
		m := model.New()
		vars := append(harness.Vars(t, m, 2, 5, -4, 4), harness.ExtremeVars(t, m, 1, 3)...)
		check(t, harness.Case{Model: m}, vars, 1, drawCondition)
	})
}

func TestLastVariableIsDomainConsistent(t *testing.T) {
	seeded.Check(t, 100, func(t *rapid.T) {
		m := model.New()
		vars := append(harness.Vars(t, m, 1, 90, -100, 100), harness.Vars(t, m, 1, 1, -4, 4)...)
		check(t, harness.Case{Model: m, Strength: harness.Domain}, vars, 1, drawCondition)
	})
}

func TestGlobals(t *testing.T) {
	seeded.Check(t, 200, func(t *rapid.T) {
		m := model.New()
		check(t, harness.Case{Model: m}, harness.Vars(t, m, 4, 4, -2, 3), 2, func(t *rapid.T, vars []model.Expr) model.Constraint {
			return model.AllDifferent(harness.Pick(t, vars, rapid.IntRange(0, 3).Draw(t, "arity"))...)
		})
	})
}

// One call on wide domains around a point must keep that point if it is a
// solution, and must not report entailment along with it otherwise.
func TestWideDomainsAroundAPoint(t *testing.T) {
	seeded.Check(t, 1500, func(t *rapid.T) {
		b := new(core.Builder)
		margin := rapid.SampledFrom([]int64{0, 3, 5000, 1 << 40, num.Inf})
		point := rapid.SliceOfN(rapid.Int64Range(model.MinValue, model.MaxValue), 3, 3).Draw(t, "point")
		for _, v := range point {
			lo, hi := num.Sub(v, margin.Draw(t, "below")), num.Add(v, margin.Draw(t, "above"))
			b.NewVar(model.Interval(max(lo, model.MinValue), min(hi, model.MaxValue)))
		}
		c := drawCondition(t, model.New().IntVars("v", len(point), 0, 0))
		predicate.Post(b, c)
		s := b.Store(b.Poll)
		status := b.Entries[0].Propagator.(core.Forker).Fork().Propagate(s, nil)
		kept := status != core.Failed
		for i, v := range point {
			kept = kept && s.Contains(trail.VarAt(i), v)
		}
		if holds := model.Holds(c, point); holds && !kept || !holds && kept && status == core.Entailed {
			t.Fatalf("holds: %v, kept: %v, status: %v", holds, kept, status)
		}
	})
}

// A counter counts solutions by trying the smallest value of each variable in
// turn, which would never end on a large domain without shaving.
type counter struct {
	t                *testing.T
	state            *propagators.State
	nodes, solutions int
}

func (c *counter) search() {
	if c.nodes++; c.nodes > 2000 {
		c.t.Fatal("the search enumerates a large domain")
	}
	if c.state.Propagate() != propagators.Consistent {
		return
	}
	s := c.state.Store()
	for i := range s.NumVars() {
		if x := trail.VarAt(i); !s.Fixed(x) {
			level, smallest := s.Level(), trail.Le(x, s.Min(x))
			for _, a := range []trail.Atom{smallest, smallest.Not()} {
				c.state.Push()
				s.Post(a)
				c.search()
				c.state.Backtrack(level)
			}
			return
		}
	}
	c.solutions++
}

func TestLargeDomains(t *testing.T) {
	c, mul := model.Const, model.Mul[model.Expr, model.Expr]
	v := model.New().IntVars("v", 4, 0, 0)
	x, y, z, w := v[0], v[1], v[2], v[3]
	natural, full := model.Interval(0, 1<<40), model.Interval(model.MinValue, model.MaxValue)
	for name, test := range map[string]struct {
		expr      model.Expr
		domain    model.Domain
		solutions int
	}{
		"product":         {model.Eq(mul(mul(x, y), z), c(1001)), natural, 27},
		"signed product":  {model.Eq(mul(mul(x, y), z), c(15)), full, 36},
		"shifted product": {model.Eq(model.Sum(mul(x, y), c(5)), c(11)), full, 8},
		"circle":          {model.Eq(model.Sum(mul(x, x), mul(y, y)), c(25)), full, 12},
		"shifted square":  {model.Le(model.Sum(mul(model.Sub(x, c(9)), model.Sub(x, c(9))), mul(y, y)), c(1)), full, 5},
		"two products":    {model.Le(model.Sum(mul(x, y), c(1<<40)), mul(z, w)), model.Interval(-1<<19, 1<<19), 0},
		"power":           {model.Eq(model.Pow(x, y), c(64)), full, 6},
		"immense power":   {model.Gt(model.Pow(c(2), x), c(0)), model.Interval(1<<20, 1<<40), 0},
		"remainder":       {model.Eq(model.Mod(x, c(1<<38)), c(5)), natural, 4},
		"undefined":       {model.Not(model.Le(model.Div(c(1), x), c(1))), full, 1},
	} {
		t.Run(name, func(t *testing.T) {
			b := new(core.Builder)
			for range model.Scope(test.expr) {
				b.NewVar(test.domain)
			}
			predicate.Post(b, test.expr)
			count := counter{t: t, state: propagators.Assemble(b).Root().Clone()}
			if count.search(); count.solutions != test.solutions {
				t.Errorf("found %d solutions, want %d", count.solutions, test.solutions)
			}
		})
	}
}
