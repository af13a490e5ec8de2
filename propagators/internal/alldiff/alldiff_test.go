package alldiff_test

import (
	"fmt"
	"slices"
	"sync/atomic"
	"testing"

	"pgregory.net/rapid"

	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/internal/testkit/harness"
	"github.com/psolve/psolve/internal/testkit/seeded"
	"github.com/psolve/psolve/model"
	"github.com/psolve/psolve/propagators"
	"github.com/psolve/psolve/propagators/internal/alldiff"
	"github.com/psolve/psolve/trail"
)

type level struct {
	name     string
	strength alldiff.Strength
	claim    harness.Strength
}

func levels() []level {
	return []level{
		{"auto", alldiff.Auto, harness.Sound},
		{"value", alldiff.Value, harness.Sound},
		{"bounds", alldiff.Bounds, harness.Bounds},
		{"domain", alldiff.Domain, harness.Domain},
	}
}

func atEachLevel(t *testing.T, cases int, property func(*rapid.T, level)) {
	t.Helper()
	for _, l := range levels() {
		t.Run(l.name, func(t *testing.T) {
			seeded.Check(t, cases, func(t *rapid.T) { property(t, l) })
		})
	}
}

// shifted returns a case in which each of xs has a random sign and offset.
func shifted(t *rapid.T, m *model.Model, xs []model.Expr, strength alldiff.Strength) harness.Case {
	terms, offsets, negated := slices.Clone(xs), make([]int64, len(xs)), make([]bool, len(xs))
	for i := range terms {
		offsets[i] = rapid.Int64Range(-1, 1).Draw(t, "offset")
		if negated[i] = rapid.IntRange(0, 3).Draw(t, "sign") == 3; negated[i] {
			terms[i] = model.Neg(terms[i])
		}
		terms[i] = model.Sum(terms[i], model.Const(offsets[i]))
	}
	m.Add(model.AllDifferent(terms...))
	return harness.Case{Model: m, Post: func(b *core.Builder, vars []trail.Var) {
		vars = harness.Lookup(vars, xs...)
		for i := range vars {
			if negated[i] {
				vars[i] = vars[i].Neg()
			}
		}
		alldiff.Post(b, vars, offsets, strength)
	}}
}

func plain(m *model.Model, xs []model.Expr, l level) harness.Case {
	m.Add(model.AllDifferent(xs...))
	return harness.Case{Model: m, Strength: l.claim, Huge: true, Post: func(b *core.Builder, vars []trail.Var) {
		alldiff.Post(b, vars, nil, l.strength)
	}, Also: fixedValuesAreRemoved}
}

func fixedValuesAreRemoved(t *rapid.T, domains []model.Domain) {
	for i, fixed := range domains {
		for j, other := range domains {
			if i != j && fixed.Size() == 1 && other.Contains(fixed.Min()) {
				t.Fatalf("x%d keeps the value of x%d in %v", j, i, domains)
			}
		}
	}
}

func TestTight(t *testing.T) {
	atEachLevel(t, 300, func(t *rapid.T, l level) {
		m, n := model.New(), rapid.IntRange(0, 7).Draw(t, "n")
		xs := make([]model.Expr, n)
		for i := range xs {
			values := rapid.SliceOfNDistinct(rapid.Int64Range(-1, int64(n)), 2, 3, rapid.ID).Draw(t, "values")
			xs[i] = m.NewVar(fmt.Sprint("x", i), model.Values(values...))
		}
		harness.Check(t, plain(m, xs, l))
	})
}

func TestSignsAndOffsets(t *testing.T) {
	atEachLevel(t, 300, func(t *rapid.T, l level) {
		m := model.New()
		c := shifted(t, m, harness.Vars(t, m, rapid.IntRange(1, 5).Draw(t, "n"), 4, -2, 2), l.strength)
		c.Strength = l.claim
		harness.Check(t, c)
	})
}

func TestRepeats(t *testing.T) {
	atEachLevel(t, 200, func(t *rapid.T, l level) {
		m := model.New()
		xs := harness.Pick(t, harness.Vars(t, m, 4, 4, -2, 2), rapid.IntRange(2, 5).Draw(t, "n"))
		harness.Check(t, shifted(t, m, xs, l.strength))
	})
}

func TestExtremeValues(t *testing.T) {
	atEachLevel(t, 200, func(t *rapid.T, l level) {
		m := model.New()
		harness.Check(t, plain(m, harness.ExtremeVars(t, m, 5, 3), l))
	})
}

func TestSparseDomains(t *testing.T) {
	pool := []int64{model.MinValue, -1000, 0, 1, 500, model.MaxValue}
	atEachLevel(t, 200, func(t *rapid.T, l level) {
		m, xs := model.New(), make([]model.Expr, 5)
		for i := range xs {
			values := rapid.SliceOfNDistinct(rapid.SampledFrom(pool), 2, 4, rapid.ID).Draw(t, "values")
			xs[i] = m.NewVar(fmt.Sprint("x", i), model.Values(values...))
		}
		c := plain(m, xs, l)
		c.Narrow = true
		harness.Check(t, c)
	})
}

// TestManyWords narrows wide domains to a few values around the end of a word.
func TestManyWords(t *testing.T) {
	seeded.Check(t, 300, func(t *rapid.T) {
		m, width := model.New(), rapid.SampledFrom([]int64{70, 130, 300, 600, 1100}).Draw(t, "width")
		xs := harness.Vars(t, m, 5, 4, 61, 66)
		c := plain(m, xs, level{strength: alldiff.Domain, claim: harness.Domain})
		c.Narrow = true
		c.Post = func(b *core.Builder, vars []trail.Var) {
			wide, offsets := make([]trail.Var, len(vars)), make([]int64, len(vars))
			for i, x := range vars {
				lo, offset := rapid.Int64Range(0, 61).Draw(t, "lo"), rapid.Int64Range(-9, 9).Draw(t, "offset")
				wide[i], offsets[i] = b.NewVar(model.Interval(lo-offset, width-offset)), offset
				b.Enumerate(wide[i])
				b.Restrict(wide[i], model.Interval(b.Min(x)-offset, b.Max(x)-offset))
				for v := b.Min(x); v <= b.Max(x); v++ {
					b.Clause(trail.Ne(x, v), trail.Eq(wide[i], v-offset))
					b.Clause(trail.Eq(x, v), trail.Ne(wide[i], v-offset))
				}
			}
			alldiff.Post(b, wide, offsets, alldiff.Domain)
		}
		harness.Check(t, c)
	})
}

// TestStaircase has many terms in the worst order, which nested Hall sets
// confine to two values each.
func TestStaircase(t *testing.T) {
	const n = 150
	for _, strength := range []alldiff.Strength{alldiff.Bounds, alldiff.Domain} {
		b := new(core.Builder)
		vars := make([]trail.Var, n)
		for i := range vars {
			vars[i] = b.NewVar(model.Interval(0, int64(n-1-i)|1))
		}
		alldiff.Post(b, vars, nil, strength)
		st := propagators.Assemble(b).Root().Clone()
		if st.Propagate() != propagators.Consistent {
			t.Fatalf("strength %d fails", strength)
		}
		for i, x := range vars {
			if got, want := st.Store().Min(x), int64(n-1-i)&^1; got != want {
				t.Fatalf("strength %d: x%d starts at %d, want %d", strength, i, got, want)
			}
		}
	}
}

func TestTooManyValuesToMatch(t *testing.T) {
	b := new(core.Builder)
	wide := b.NewVar(model.Interval(0, 4000))
	vars := []trail.Var{wide, b.NewVar(model.Interval(0, 1)), b.NewVar(model.Interval(0, 1)), b.NewVar(model.Interval(5000, 9000))}
	alldiff.Post(b, vars, nil, alldiff.Domain)
	if st := propagators.Assemble(b).Root().Clone(); st.Propagate() != propagators.Consistent || st.Store().Min(wide) != 2 {
		t.Fatalf("the wide variable is in %v, want 2..4000", st.Store().Domain(wide))
	}
}

func TestResumesAfterInterruption(t *testing.T) {
	b := new(core.Builder)
	x := b.NewVar(model.Interval(0, 3))
	alldiff.Post(b, []trail.Var{b.Const(0), b.Const(1), b.Const(2), x}, nil, alldiff.Value)
	s, p, alarm := b.Store(b.Poll), b.Entries[0].Propagator, new(atomic.Bool)
	alarm.Store(true)
	s.SetAlarm(alarm)
	if status := p.Propagate(s, []int32{0, 1, 2, 3}); status != core.Unfinished {
		t.Fatalf("the status is %d, want Unfinished", status)
	}
	alarm.Store(false)
	if p.Propagate(s, nil); s.Min(x) != 3 {
		t.Fatalf("x is in %v, want 3", s.Domain(x))
	}
}
