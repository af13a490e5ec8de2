package cycle_test

import (
	"context"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/internal/testkit/harness"
	"github.com/psolve/psolve/internal/testkit/randmodel"
	"github.com/psolve/psolve/internal/testkit/seeded"
	"github.com/psolve/psolve/model"
	"github.com/psolve/psolve/propagators"
	"github.com/psolve/psolve/trail"
)

// creeping draws a model on a few times up to a horizon, in which cycles are common. Each
// constraint depends on a switch, so that they also close below the root.
func creeping(t *rapid.T, times int, horizon int64) *model.Model {
	m := model.New()
	switches := m.BoolVars("on", 2)
	d := randmodel.Drawer{T: t}
	for range times {
		d.Vars = append(d.Vars, m.IntVar("", d.Int(0, 1)*d.Int(0, horizon/2), horizon))
	}
	for range d.Int(2, 5) {
		var bound model.Expr
		switch x, y := d.Var(), d.Var(); d.Int(0, 9) {
		case 8:
			bound = model.Mul(model.Add(switches[1], 1), x)
		case 9:
			bound = model.Div(x, d.Int(1, 3))
		case 0:
			bound = model.Min(x, y, model.Const(d.Int(0, horizon)))
		case 1:
			bound = model.Max(x, y)
		case 2:
			bound = model.Element([]model.Expr{x, y}, switches[0])
		case 3:
			bound = model.WeightedSum(d.Ints(2, -1, 2), []model.Expr{x, y})
		default:
			bound = x
		}
		coeffs := []int64{1, 1}
		if d.Int(0, 3) == 3 {
			coeffs = d.Ints(2, 1, 4)
		}
		relation := randmodel.Operators(model.Ge, model.Le, model.Gt, model.Eq)[d.Int(0, 3)]
		c := relation(model.Mul(coeffs[0], d.Var()), model.Add(model.Mul(coeffs[1], bound), d.Int(-1, 2)))
		if at := d.Int(0, 2); at < 2 {
			c = model.Implies(switches[at], c)
		}
		m.Add(c)
	}
	return m
}

func TestAgainstBruteForce(t *testing.T) {
	seeded.Check(t, 80, func(t *rapid.T) { harness.Check(t, harness.Case{Model: creeping(t, 2, 24)}) })
	seeded.Check(t, 20, func(t *rapid.T) { harness.Check(t, harness.Case{Model: creeping(t, 3, 9)}) })
}

func compile(t rapid.TB, m *model.Model, inspect func(*core.Builder)) *propagators.State {
	network, err := propagators.Compile(core.WithInspector(context.Background(), inspect), m, propagators.Consistency{})
	if err != nil {
		t.Fatal(err)
	}
	return network.Root().Clone()
}

// fixpoint posts atoms, and returns the lower bounds that then hold, or nil.
func fixpoint(root *propagators.State, atoms []trail.Atom) []trail.Atom {
	st := root.Clone()
	s := st.Store()
	if slices.ContainsFunc(atoms, func(a trail.Atom) bool { return !s.Post(a) }) || st.Propagate() != propagators.Consistent {
		return nil
	}
	return boundsOf(s)
}

// TestLeapsAreWhatCreepingWouldReach takes plain propagation as the oracle, for the fixpoint
// and for each reason, on domains too large for brute force.
func TestLeapsAreWhatCreepingWouldReach(t *testing.T) {
	leaps := 0
	seeded.Check(t, 800, func(t *rapid.T) {
		m := creeping(t, 3, 300)
		randmodel.Log(t, m)
		slow := compile(t, m, harness.WithoutBreaker)
		fast := compile(t, m, func(b *core.Builder) { b.Impatient = true })
		profile := fast.StartProfile()
		learner := propagators.NewLearner(fast)
		var decisions []trail.Atom
		for i := range 3 {
			wipedOut := fast.Propagate() == propagators.Wipeout
			learner.Audit(wipedOut, func(reason []trail.Atom, implied ...trail.Atom) {
				if len(implied) == 0 && fixpoint(slow, reason) != nil {
					t.Fatalf("%v is no conflict", reason)
				}
				if len(implied) > 0 && fixpoint(slow, append(slices.Clip(reason), implied[0].Not())) != nil {
					t.Fatalf("%v does not imply %v", reason, implied)
				}
			})
			want := fixpoint(slow, decisions)
			if wipedOut != (want == nil) || !wipedOut && !slices.Equal(boundsOf(fast.Store()), want) {
				t.Fatalf("under %v, the fixpoint is %v, want %v", decisions, boundsOf(fast.Store()), want)
			}
			on := trail.Ge(trail.VarAt(i%2), 1)
			if wipedOut || fast.Store().False(on) {
				break
			}
			decisions = append(decisions, on)
			learner.Decide(on)
		}
		if breaker := profile["cycle"]; breaker != nil {
			leaps += int(breaker.Prunings + breaker.Failures)
		}
	})
	if leaps == 0 {
		t.Error("no cycle was broken")
	}
}

func boundsOf(s *trail.Store) (bounds []trail.Atom) {
	for x := range trail.VarAt(s.NumVars()) {
		bounds = append(bounds, trail.Ge(x, s.Min(x)))
	}
	return bounds
}

func TestWideCyclesEndAtOnce(t *testing.T) {
	const conflict, horizon = -1, 1 << 50
	type vars = []model.Expr
	for name, c := range map[string]struct {
		post  func(x vars, i model.Expr) vars
		least int64 // of x[0]
	}{
		"two": {func(x vars, _ model.Expr) vars { return vars{model.Lt(x[0], x[1]), model.Lt(x[1], x[0])} }, conflict},
		"ring": {func(x vars, _ model.Expr) vars {
			return vars{model.Increasing(x...), model.Lt(x[len(x)-1], x[0])}
		}, conflict},
		"equations": {func(x vars, i model.Expr) vars {
			return vars{model.Eq(x[0], model.Sum(x[1], i)), model.Eq(x[1], model.Add(x[0], 1))}
		}, conflict},
		"coefficients": {func(x vars, _ model.Expr) vars {
			return vars{model.Lt(model.Mul(2, x[0]), model.Mul(3, x[1])), model.Le(model.Mul(3, x[1]), model.Mul(2, x[0]))}
		}, conflict},
		"mean": {func(x vars, _ model.Expr) vars {
			return vars{model.Ge(model.Mul(2, x[0]), model.Sum(x[1], x[2])), model.Gt(x[1], x[0]), model.Gt(x[2], x[0])}
		}, conflict},
		"three means": {func(x vars, _ model.Expr) (means vars) {
			for i := range 3 {
				means = append(means, model.Gt(model.Mul(2, x[i]), model.Sum(x[(i+1)%3], x[(i+2)%3])))
			}
			return means
		}, conflict},
		"a scaled minimum": {func(x vars, _ model.Expr) vars {
			twice := model.Mul(2, x[0])
			return vars{model.Gt(twice, model.Min(x[1], x[2])), model.Ge(x[1], twice), model.Ge(x[2], twice)}
		}, conflict},
		"product": {func(x vars, i model.Expr) vars { return vars{model.Gt(x[0], model.Mul(model.Add(i, 1), x[0]))} }, conflict},
		"quotient": {func(x vars, _ model.Expr) vars {
			return vars{model.Gt(x[0], model.Add(model.Mul(2, model.Div(x[0], 2)), 1))}
		}, conflict},
		"rounding": {func(x vars, _ model.Expr) vars {
			return vars{model.Eq(x[0], model.Add(model.Mul(3, x[1]), 1)), model.Eq(x[0], model.Add(model.Mul(3, x[2]), 2))}
		}, conflict},
		"above every operand of a maximum": {func(x vars, _ model.Expr) vars {
			return vars{model.Eq(x[0], model.Max(x[1:4]...)), model.Lt(x[1], x[0]), model.Lt(x[2], x[0]), model.Lt(x[3], x[0])}
		}, conflict},
		"below every term of an element": {func(x vars, i model.Expr) vars {
			return vars{model.Eq(x[0], model.Element(x[1:3], i)), model.Gt(x[1], x[0]), model.Gt(x[2], x[0])}
		}, conflict},
		"a minimum lets it out": {func(x vars, _ model.Expr) vars {
			return vars{model.Gt(x[0], model.Min(x[0], x[1])), model.Ge(x[1], 1<<40)}
		}, 1<<40 + 1},
		"nested minima": {func(x vars, _ model.Expr) vars {
			return vars{model.Gt(x[0], model.Min(x[0], x[1])), model.Gt(x[1], model.Min(x[0], x[1], model.Const(1<<40)))}
		}, 1<<40 + 2},
		"a gain below one": {func(x vars, _ model.Expr) vars {
			return vars{model.Ge(model.Mul(1000, x[0]), model.Add(model.Mul(999, x[1]), 1<<30)), model.Ge(x[1], x[0])}
		}, 1 << 30},
	} {
		m := model.New()
		m.Add(model.And(c.post(m.IntVars("x", 40, 0, horizon), m.BoolVar("i"))...))
		st := compile(t, m, func(b *core.Builder) {
			b.Post("ration", core.Constant, ration{t, name, new(int)}).Watch(trail.Bounds, trail.VarAt(0))
		})
		least := int64(conflict)
		if st.Propagate() == propagators.Consistent {
			least = st.Store().Min(trail.VarAt(0))
		}
		if least != c.least {
			t.Errorf("%s: the least value is %d, want %d", name, least, c.least)
		}
	}
}

// A ration ends a test whose first variable changes too often.
type ration struct {
	t     *testing.T
	name  string
	calls *int
}

func (r ration) Propagate(*trail.Store, []int32) core.Status {
	*r.calls++
	if *r.calls > 1000 {
		r.t.Fatalf("%s: the bounds creep", r.name)
	}
	return core.Fixpoint
}
