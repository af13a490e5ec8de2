package propagators_test

import (
	"testing"

	"github.com/psolve/psolve/model"
	"github.com/psolve/psolve/propagators"
	"github.com/psolve/psolve/trail"
)

// learnerWithLooseHole returns a learner on x ≠ 5, which the domain of x is too large to
// record, and on a clause of the given length.
func learnerWithLooseHole(t *testing.T, literals int) (*propagators.Learner, *propagators.State, trail.Var) {
	t.Helper()
	m := model.New()
	x := m.IntVar("x", 0, 100_000)
	m.Add(model.Ne(model.Sum(x, model.Const(1)), model.Const(6)), model.Or(m.IntVars("b", literals, 0, 1)...))
	network, err := propagators.Compile(t.Context(), m, propagators.Consistency{})
	if err != nil {
		t.Fatal(err)
	}
	st := network.Root().Clone()
	l := propagators.NewLearner(st)
	if st.Propagate() != propagators.Consistent {
		t.Fatal("the root is wiped out")
	}
	return l, st, trail.VarAt(x.Index())
}

func TestALooseHoleCannotBeAssigned(t *testing.T) {
	_, st, x := learnerWithLooseHole(t, 2)
	if st.Push(); st.Store().Assign(x, 5) {
		t.Error("x = 5 was accepted")
	}
}

func TestALooseHoleOutlivesTheReleaseOfLiterals(t *testing.T) {
	l, st, x := learnerWithLooseHole(t, 70_000)
	l.Reduce()
	l.Decide(trail.Ge(x, 5))
	if l.Decide(trail.Le(x, 5)); st.Propagate() != propagators.Wipeout {
		t.Error("x = 5 was accepted")
	}
}
