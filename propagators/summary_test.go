package propagators_test

import (
	"slices"
	"testing"

	"github.com/psolve/psolve/internal/kernel/learn"
	"github.com/psolve/psolve/model"
	"github.com/psolve/psolve/propagators"
	"github.com/psolve/psolve/trail"
)

// TestALongLevelIsSummarised lets a bound creep through remainders, which no rule covers.
func TestALongLevelIsSummarised(t *testing.T) {
	m := model.New()
	a, b, x := m.BoolVar("a"), m.BoolVar("b"), m.IntVar("x", 0, 4_000_000)
	m.Add(model.Eq(model.Mod(x, 4), a), model.Eq(model.Mod(x, 6), model.Mul(2, b)))
	network, err := propagators.Compile(t.Context(), m, propagators.Consistency{})
	if err != nil {
		t.Fatal(err)
	}
	st := network.Root().Clone()
	learner := propagators.NewLearner(st)
	odd, even := trail.Ge(trail.VarAt(0), 1), trail.Ge(trail.VarAt(1), 1)
	for _, decision := range []trail.Atom{even, odd} {
		if st.Propagate() != propagators.Consistent {
			t.Fatalf("there is a wipeout before %v", decision)
		}
		learner.Decide(decision)
	}
	if st.Propagate() != propagators.Wipeout {
		t.Fatal("a number is both odd and even")
	}
	if entries := len((*learn.Learner)(learner).Entries()); entries > 200_000 {
		t.Errorf("the log has %d entries", entries)
	}
	learner.Analyse()
	if clause, _ := learner.Learn(); !slices.Equal(clause, []trail.Atom{odd.Not(), even.Not()}) {
		t.Errorf("it learns %v", clause)
	}
}
