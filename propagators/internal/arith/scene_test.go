package arith_test

import (
	"fmt"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/internal/num"
	"github.com/psolve/psolve/internal/testkit/harness"
	"github.com/psolve/psolve/internal/testkit/seeded"
	"github.com/psolve/psolve/model"
	"github.com/psolve/psolve/propagators"
	"github.com/psolve/psolve/trail"
)

// A scene is a small model whose operands may be negated, repeated or extreme.
type scene struct {
	t        *rapid.T
	m        *model.Model
	vars     []model.Expr
	repeated bool
}

// An operand is a variable of a scene, or its negation.
type operand struct {
	model.Expr
	index   int
	negated bool
}

func (o operand) in(vars []trail.Var) trail.Var {
	if o.negated {
		return vars[o.index].Neg()
	}
	return vars[o.index]
}

// checkScenes runs a property on n fresh scenes.
func checkScenes(t *testing.T, n int, property func(*scene)) {
	t.Helper()
	seeded.Check(t, n, func(t *rapid.T) { property(&scene{t: t, m: model.New()}) })
}

func (sc *scene) oneIn(n int) bool { return rapid.IntRange(1, n).Draw(sc.t, "chance") == n }

// add makes an operand of a new variable or, at times, of an earlier one instead.
func (sc *scene) add(newVar func() model.Expr) operand {
	var v model.Expr
	if len(sc.vars) > 0 && sc.oneIn(8) {
		v, sc.repeated = harness.Pick(sc.t, sc.vars, 1)[0], true
	} else {
		v = newVar()
		sc.vars = append(sc.vars, v)
	}
	if sc.oneIn(3) {
		return operand{model.Neg(v), v.Index(), true}
	}
	return operand{v, v.Index(), false}
}

func (sc *scene) between(size int, lo, hi int64) operand {
	return sc.add(func() model.Expr { return harness.Vars(sc.t, sc.m, 1, size, lo, hi)[0] })
}

func (sc *scene) over(d model.Domain) operand {
	return sc.add(func() model.Expr { return sc.m.NewVar(fmt.Sprint("x", sc.m.NumVars()), d) })
}

// mixed returns an operand that is mostly near zero, and at times extreme.
func (sc *scene) mixed(size int, reach int64) operand {
	if sc.oneIn(4) {
		return sc.add(func() model.Expr { return harness.ExtremeVars(sc.t, sc.m, 1, size)[0] })
	}
	return sc.between(size, -reach, reach)
}

// resultOf returns an operand with some of the values that e takes, and neighbours.
func (sc *scene) resultOf(e model.Expr) operand {
	var ranges []model.Range
	for range 3 {
		values := make([]int64, len(sc.vars))
		for i := range values {
			values[i] = rapid.SampledFrom(slices.Collect(sc.m.Domain(i).All())).Draw(sc.t, "value")
		}
		v, ok := e.Eval(values)
		if !ok {
			v = 0
		}
		slack := rapid.Int64Range(0, 2).Draw(sc.t, "slack")
		ranges = append(ranges, model.Range{Min: max(num.Sub(v, slack), model.MinValue), Max: min(num.Add(v, slack), model.MaxValue)})
	}
	// The harness lists all that lies between the bounds, so they must be close.
	near := model.Interval(num.Sub(ranges[0].Min, 300), num.Add(ranges[0].Max, 300))
	return sc.over(model.Ranges(ranges...).Intersect(near))
}

// atom returns a condition on a small operand, and the way to make its atom.
func (sc *scene) atom() (model.Expr, func([]trail.Var) trail.Atom) {
	x, v := sc.between(3, -1, 1), rapid.Int64Range(-1, 1).Draw(sc.t, "pivot")
	kind, c := rapid.IntRange(0, 2).Draw(sc.t, "relation"), model.Const(v)
	return [...]model.Expr{model.Ge(x.Expr, c), model.Eq(x.Expr, c), model.Ne(x.Expr, c)}[kind],
		func(vars []trail.Var) trail.Atom {
			return [...]trail.Atom{trail.Ge(x.in(vars), v), trail.Eq(x.in(vars), v), trail.Ne(x.in(vars), v)}[kind]
		}
}

// check compares what post posts with the definition. The strength is claimed
// only for distinct variables.
func (sc *scene) check(definition model.Expr, strength harness.Strength, post func(*core.Builder, []trail.Var)) {
	if sc.repeated {
		strength = harness.Sound
	}
	sc.m.Add(definition)
	harness.Check(sc.t, harness.Case{Model: sc.m, Strength: strength, Post: post, Huge: true})
}

// An operator is a binary operator of the model, with its entry point.
type operator struct {
	define func(x, y model.Expr) model.Expr
	post   func(b *core.Builder, x, y, z trail.Var)
}

func newOperator(define func(x, y model.Expr) model.Expr, post func(b *core.Builder, x, y, z trail.Var)) operator {
	return operator{define, post}
}

func (op operator) check(sc *scene, x, y, z operand, strength harness.Strength) {
	sc.check(model.Eq(op.define(x.Expr, y.Expr), z.Expr), strength, func(b *core.Builder, vars []trail.Var) {
		op.post(b, x.in(vars), y.in(vars), z.in(vars))
	})
}

// checkMixed tries op on all kinds of operands.
func (op operator) checkMixed(t *testing.T, strength harness.Strength) {
	t.Helper()
	checkScenes(t, 1000, func(sc *scene) {
		x, y := sc.mixed(6, 20), sc.mixed(5, 6)
		op.check(sc, x, y, sc.resultOf(op.define(x.Expr, y.Expr)), strength)
	})
}

// checkFixedDivisor tries op with a constant y, on x of one word or several.
func (op operator) checkFixedDivisor(t *testing.T) {
	t.Helper()
	checkScenes(t, 150, func(sc *scene) {
		x, y := sc.between(100, -120, 120), sc.between(1, -9, 9)
		op.check(sc, x, y, sc.resultOf(op.define(x.Expr, y.Expr)), harness.Domain)
	})
}

// A narrowing gives the bounds of x, y and z before and after propagation.
type narrowing struct{ before, after [3][2]int64 }

const top = model.MaxValue

func (op operator) checkNarrowings(t *testing.T, cases ...narrowing) {
	t.Helper()
	for _, c := range cases {
		b := new(core.Builder)
		var vars [3]trail.Var
		for i, r := range c.before {
			vars[i] = b.NewVar(model.Interval(r[0], r[1]))
		}
		op.post(b, vars[0], vars[1], vars[2])
		state := propagators.Assemble(b).Root().Clone()
		if state.Propagate() != propagators.Consistent {
			t.Fatalf("%v is wiped out", c.before)
		}
		for i, x := range vars {
			if got := [2]int64{state.Store().Min(x), state.Store().Max(x)}; got != c.after[i] {
				t.Errorf("%v narrows variable %d to %v, want %v", c.before, i, got, c.after[i])
			}
		}
	}
}
