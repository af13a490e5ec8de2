package harness

import (
	"slices"
	"strings"
	"testing"

	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/propagators"
	"github.com/psolve/psolve/trail"
)

// Failure stands for a wipeout where an atom is expected.
const Failure = "failure"

// ReasonFor takes decisions all at once, and returns the reason for an atom that follows
// or for the failure, without what holds at the root.
func ReasonFor(t *testing.T, b *core.Builder, decisions []trail.Atom, atom string) string {
	t.Helper()
	st := propagators.Assemble(b).Root().Clone()
	if st.Propagate() != propagators.Consistent {
		t.Fatal("the root fails")
	}
	root := st.Clone().Store()
	learner := propagators.NewLearner(st)
	for _, a := range decisions {
		learner.Decide(a)
	}
	var cited []string
	learner.Audit(st.Propagate() == propagators.Wipeout, func(reason []trail.Atom, implied ...trail.Atom) {
		if len(implied) == 0 && atom == Failure || len(implied) == 1 && implied[0].String() == atom {
			for _, a := range slices.DeleteFunc(slices.Clone(reason), root.True) {
				cited = append(cited, a.String())
			}
		}
	})
	slices.Sort(cited)
	return strings.Join(slices.Compact(cited), ", ")
}
