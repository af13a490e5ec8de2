package sequence_test

import (
	"testing"

	"pgregory.net/rapid"

	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/internal/testkit/harness"
	"github.com/psolve/psolve/internal/testkit/seeded"
	"github.com/psolve/psolve/model"
	"github.com/psolve/psolve/propagators/internal/sequence"
	"github.com/psolve/psolve/trail"
)

func TestLex(t *testing.T) {
	seeded.Check(t, 600, func(t *rapid.T) {
		m, n := model.New(), 6-rapid.IntRange(0, 6).Draw(t, "fewer")
		terms, _, strength := drawTerms(t, m, n)
		cut := min(n/2+rapid.IntRange(0, 1).Draw(t, "longer"), n)
		k := model.Lex{Left: terms[:cut], Right: terms[cut:], Strict: rapid.Bool().Draw(t, "strict")}
		m.Add(k)
		harness.Check(t, harness.Case{Model: m, Strength: strength, Huge: true, Post: func(b *core.Builder, vars []trail.Var) {
			sequence.Lex(b, harness.Lookup(vars, k.Left...), harness.Lookup(vars, k.Right...), k.Strict)
		}})
	})
}

// Ties are common on two values, and so is a variable in both lists.
func TestLexOnBits(t *testing.T) {
	seeded.Check(t, 600, func(t *rapid.T) {
		m := model.New()
		terms, strength := harness.Vars(t, m, 8, 2, -1, 0), harness.Domain
		if rapid.Bool().Draw(t, "repeat") {
			terms, strength = harness.Pick(t, terms[:4], 8), harness.Sound
			for i := range terms {
				if rapid.Bool().Draw(t, "negate") {
					terms[i] = model.Neg(terms[i])
				}
			}
		}
		m.Add(model.Lex{Left: terms[:4], Right: terms[4:], Strict: rapid.Bool().Draw(t, "strict")})
		harness.Check(t, harness.Case{Model: m, Strength: strength})
	})
}
