package arith_test

import (
	"testing"

	"pgregory.net/rapid"

	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/internal/testkit/harness"
	"github.com/psolve/psolve/model"
	"github.com/psolve/psolve/propagators/internal/arith"
	"github.com/psolve/psolve/trail"
)

func TestParity(t *testing.T) {
	checkScenes(t, 600, func(sc *scene) {
		n, odd := rapid.IntRange(0, 9).Draw(sc.t, "n"), rapid.Bool().Draw(sc.t, "odd")
		conds, makers := make([]model.Expr, n), make([]func([]trail.Var) trail.Atom, n)
		for i := range n {
			conds[i], makers[i] = sc.atom()
		}
		definition := model.Xor(conds...)
		if !odd {
			definition = model.Not(definition)
		}
		sc.check(definition, harness.Domain, func(b *core.Builder, vars []trail.Var) {
			atoms := make([]trail.Atom, n)
			for i, atom := range makers {
				atoms[i] = atom(vars)
			}
			arith.Parity(b, atoms, odd)
		})
	})
}
