package sequence_test

import (
	"math/rand/v2"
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

func drawAutomaton(t *rapid.T, terms []model.Expr, values []int64, states, transitions int) model.Regular {
	random := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
	k := model.Regular{Terms: terms}
	for i := range transitions {
		from := random.IntN(states)
		if i%8 == 0 {
			from = k.Start
		}
		k.Transitions = append(k.Transitions, model.Transition{From: from, Value: values[random.IntN(len(values))], To: random.IntN(states)})
	}
	for range 1 + random.IntN(states) {
		k.Finals = append(k.Finals, random.IntN(states))
	}
	return k
}

func TestRegular(t *testing.T) {
	seeded.Check(t, 600, func(t *rapid.T) {
		m := model.New()
		terms, values, strength := drawTerms(t, m, 5-rapid.IntRange(0, 5).Draw(t, "fewer"))
		states := rapid.IntRange(1, 8).Draw(t, "states")
		k := drawAutomaton(t, terms, values, states, states*(5-rapid.IntRange(0, 5).Draw(t, "sparser")))
		m.Add(k)
		harness.Check(t, harness.Case{Model: m, Strength: strength, Huge: true, Post: func(b *core.Builder, vars []trail.Var) {
			if !new(sequence.Automata).Regular(b, harness.Lookup(vars, terms...), k.Transitions, k.Start, k.Finals) {
				t.Fatal("refused")
			}
		}})
	})
}

func TestRegularOnSeveralWords(t *testing.T) {
	seeded.Check(t, 20, func(t *rapid.T) {
		m := model.New()
		terms := append(m.IntVars("x", 2, -1, 1), model.Neg(m.NewVar("y", model.Interval(-70, 1))))
		k := drawAutomaton(t, rapid.Permutation(terms).Draw(t, "terms"), []int64{-1, 0, 1, -1, 0, 1, 2, 69}, 150, 1200)
		k.Finals = k.Finals[:min(len(k.Finals), rapid.SampledFrom([]int{1, 150}).Draw(t, "finals"))]
		m.Add(k)
		harness.Check(t, harness.Case{Model: m, Strength: harness.Domain})
	})
}

// The reasons in a long word come from the stages near a removal.
func TestRegularOnALongWord(t *testing.T) {
	seeded.Check(t, 150, func(t *rapid.T) {
		m := model.New()
		k := drawAutomaton(t, nil, []int64{0, 1, 2}, 4, 8)
		for state := range 4 {
			k.Transitions = append(k.Transitions, model.Transition{From: state, Value: 3, To: (state + rapid.IntRange(0, 1).Draw(t, "step")) % 4})
		}
		k.Terms = model.Consts(slices.Repeat([]int64{3}, 70)...)
		for _, x := range m.IntVars("x", 5, 0, 2) {
			k.Terms[rapid.IntRange(0, 23).Draw(t, "place")*3] = x
		}
		m.Add(k)
		harness.Check(t, harness.Case{Model: m, Strength: harness.Domain})
	})
}

func TestRegularsOnOneAutomaton(t *testing.T) {
	seeded.Check(t, 200, func(t *rapid.T) {
		m := model.New()
		vars := harness.Vars(t, m, 5, 3, -1, 1)
		k := drawAutomaton(t, vars[:3], []int64{-1, 0, 1}, 4, 14)
		m.Add(k)
		k.Terms, k.Start = []model.Expr{vars[3], model.Neg(vars[4])}, rapid.IntRange(0, 4).Draw(t, "start")
		m.Add(k)
		harness.Check(t, harness.Case{Model: m, Strength: harness.Domain})
	})
}

// The first automaton is a diagram, with each state on one layer. The second has
// too many different layers to trim.
func TestLargeRegular(t *testing.T) {
	const n = 2500
	for _, layered := range []bool{true, false} {
		m := model.New()
		k := model.Regular{Terms: m.IntVars("x", n, 0, 1), Finals: []int{3}}
		for state := range 10 * n {
			stay := state
			if layered {
				stay, k.Finals[0] = state+10, 10*n+3
			} else if state == n {
				break
			}
			k.Transitions = append(k.Transitions, model.Transition{From: state, Value: 0, To: stay})
			if !layered || state%10 < 9 {
				k.Transitions = append(k.Transitions, model.Transition{From: state, Value: 1, To: stay + 1})
			}
		}
		m.Add(k)
		st := propagated(t, m)
		decide(t, st, trail.Eq(trail.VarAt(5), 1), trail.Eq(trail.VarAt(n-1), 1))
		wantBounds(t, st, 0, 0, 1)
		decide(t, st, trail.Eq(trail.VarAt(n/2), 1))
		wantBounds(t, st, 0, 0, 0)
		wantBounds(t, st, n-2, 0, 0)
	}
}
