package arith_test

import (
	"testing"

	"pgregory.net/rapid"

	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/internal/testkit/seeded"
	"github.com/psolve/psolve/model"
	"github.com/psolve/psolve/propagators"
	"github.com/psolve/psolve/propagators/internal/arith"
	"github.com/psolve/psolve/trail"
)

// A rationed propagator fails the test once it has used up its calls.
type rationed struct {
	core.Propagator
	t     *rapid.T
	calls int
}

func (r *rationed) Propagate(s *trail.Store, changed []int32) core.Status {
	if r.calls--; r.calls < 0 {
		r.t.Fatal("the bounds creep")
	}
	return r.Propagator.Propagate(s, changed)
}

// No range here is both narrow and large, which would ask for a factorisation.
func TestHugeDomainsConvergeQuickly(t *testing.T) {
	ranges := [][2]int64{{-top, top}, {0, top}, {1, top}, {2, top}, {1 << 40, top}, {-1 << 40, 1 << 50}, {0, 0}, {1, 1}, {0, 1}, {3, 7}}
	maxOf := func(b *core.Builder, x, y, z trail.Var) { arith.Max(b, []trail.Var{x, y}, z) }
	absOf := func(b *core.Builder, x, _, z trail.Var) { arith.Abs(b, x, z) }
	posts := []func(b *core.Builder, x, y, z trail.Var){arith.Mul, arith.Div, arith.Mod, arith.Pow, maxOf, absOf}
	seeded.Check(t, 5000, func(t *rapid.T) {
		b := new(core.Builder)
		var vars []trail.Var
		for range 3 {
			r := rapid.SampledFrom(ranges).Draw(t, "range")
			x := b.NewVar(model.Interval(r[0], r[1]))
			vars = append(vars, x, x.Neg())
		}
		pick := rapid.SampledFrom(vars)
		posts[rapid.IntRange(0, len(posts)-1).Draw(t, "operator")](b, pick.Draw(t, "x"), pick.Draw(t, "y"), pick.Draw(t, "z"))
		for i, e := range b.Entries {
			if _, forks := e.Propagator.(core.Forker); !forks {
				b.Entries[i].Propagator = &rationed{e.Propagator, t, 500}
			}
		}
		propagators.Assemble(b).Root().Clone().Propagate()
	})
}
