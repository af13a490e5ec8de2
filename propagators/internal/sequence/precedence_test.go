package sequence_test

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/internal/testkit/harness"
	"github.com/psolve/psolve/internal/testkit/seeded"
	"github.com/psolve/psolve/model"
	"github.com/psolve/psolve/propagators/internal/sequence"
	"github.com/psolve/psolve/trail"
)

func TestPrecedence(t *testing.T) {
	seeded.Check(t, 1500, func(t *rapid.T) {
		m := model.New()
		terms, values, strength := drawTerms(t, m, 5-rapid.IntRange(0, 5).Draw(t, "fewer"))
		chain := rapid.SliceOfN(rapid.SampledFrom(values), 0, 4).Draw(t, "chain")
		switch rapid.IntRange(0, 2).Draw(t, "order") {
		case 0:
			chain = []int64{-1, 0, 1, 2, 3}[rapid.IntRange(0, 1).Draw(t, "lo"):rapid.IntRange(3, 5).Draw(t, "hi")]
		case 1:
			chain = rapid.Permutation([]int64{-1, 0, 1, 2}).Draw(t, "permutation")[:3]
		}
		k := model.Precedence{Terms: slices.Clone(terms), Values: chain, Covered: rapid.Bool().Draw(t, "covered")}
		negated := len(terms) > 0 && rapid.IntRange(0, 3).Draw(t, "negated") == 3
		if negated {
			k.Terms[len(terms)-1] = model.Neg(terms[len(terms)-1])
		}
		m.Add(k)
		harness.Check(t, harness.Case{Model: m, Strength: strength, Huge: true, Post: func(b *core.Builder, vars []trail.Var) {
			list := harness.Lookup(vars, terms...)
			if negated {
				list[len(list)-1] = list[len(list)-1].Neg()
			}
			sequence.Precedence(b, list, chain, k.Covered)
		}})
	})
}

func TestLongPrecedence(t *testing.T) {
	m, chain := model.New(), slices.Collect(model.Interval(0, 99).All())
	m.Add(model.Precedence{Terms: m.IntVars("x", 1000, 0, 99), Values: chain, Covered: true})
	st := propagated(t, m)
	wantBounds(t, st, 70, 0, 70)
	for i := range 901 {
		decide(t, st, trail.Eq(trail.VarAt(i), 0))
	}
	for i := range 100 {
		wantBounds(t, st, 900+i, int64(i), int64(i))
	}
}
