package sequence_test

import (
	"context"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/psolve/psolve/internal/testkit/harness"
	"github.com/psolve/psolve/internal/testkit/randmodel"
	"github.com/psolve/psolve/internal/testkit/seeded"
	"github.com/psolve/psolve/model"
	"github.com/psolve/psolve/propagators"
	"github.com/psolve/psolve/trail"
)

// drawTerms draws n terms over new variables, the values they can take, and the
// strength to expect on them.
func drawTerms(t *rapid.T, m *model.Model, n int) (terms []model.Expr, values []int64, strength harness.Strength) {
	switch strength = harness.Domain; rapid.IntRange(0, 4).Draw(t, "kind") {
	case 0:
		terms, strength = harness.Pick(t, harness.Vars(t, m, 4, 4, -1, 2), n), harness.Sound
	case 1:
		terms = harness.ExtremeVars(t, m, n, 3)
	default:
		terms = harness.Vars(t, m, n, 4, -1, 3)
	}
	values = []int64{0}
	for _, x := range terms {
		values = slices.AppendSeq(values, m.Domain(x.Index()).All())
	}
	return terms, values, strength
}

// propagated returns m after propagation at the root, which must succeed.
func propagated(t *testing.T, m *model.Model) *propagators.State {
	t.Helper()
	var automatic propagators.Consistency
	network, err := propagators.Compile(context.Background(), m, automatic)
	if err != nil {
		t.Fatal(err)
	}
	st := network.Root().Clone()
	decide(t, st)
	return st
}

func decide(t *testing.T, st *propagators.State, atoms ...trail.Atom) {
	t.Helper()
	for _, a := range atoms {
		if !st.Store().Post(a) {
			t.Fatalf("%v is ruled out", a)
		}
	}
	if st.Propagate() != propagators.Consistent {
		t.Fatalf("wipeout under %v", atoms)
	}
}

func wantBounds(t *testing.T, st *propagators.State, i int, lo, hi int64) {
	t.Helper()
	if got := st.Store().Domain(trail.VarAt(i)); got.Min() != lo || got.Max() != hi {
		t.Fatalf("x%d is in %v, want %d..%d", i, got, lo, hi)
	}
}

func TestCompiled(t *testing.T) {
	seeded.Check(t, 1000, func(t *rapid.T) {
		m := model.New()
		d := randmodel.Drawer{T: t, Vars: harness.Vars(t, m, 4, 4, -2, 3)}
		extreme := d.Int(0, 5) == 5
		if extreme {
			d.Vars[0] = harness.ExtremeVars(t, m, 1, 2)[0]
		}
		m.Add(d.Sequence())
		harness.Check(t, harness.Case{Model: m, Huge: extreme})
	})
}
