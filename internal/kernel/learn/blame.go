package learn

import (
	"slices"

	"github.com/psolve/psolve/trail"
)

// levelsBehind follows the reasons for atoms that hold back to decisions, and returns
// their levels, highest first. No analysis may be under way.
func (an *Analyser) levelsBehind(atoms ...trail.Atom) (levels []int) {
	entries, reason := an.log.Entries, &an.reasons[0]
	an.states = slices.Grow(an.states[:0], len(entries))[:len(entries)]
	an.needed = an.needed[:0]
	an.top = 0 // so that nothing counts as open
	an.needAll(atoms)
	for at := int32(len(entries)) - 1; at >= 0; at-- {
		switch st, entry := &an.states[at], &entries[at]; {
		case st.mark != needed:
		case entry.Source == trail.Decided:
			levels = append(levels, int(entry.Level))
		default:
			an.log.Explain(reason, an.witness, at, entry.Weakest(st.need))
			an.needAll(reason.Atoms)
		}
		an.states[at].mark = unseen
	}
	an.touched = an.touched[:0]
	return slices.Compact(levels)
}
