package cite

import (
	"math/bits"

	"github.com/psolve/psolve/trail"
)

// Bits cites the absence of some bits of x, which is enumerated and not negated.
// It ignores those that are gone at the root, and returns what Absence.Bounds does.
func Bits(r *trail.Reason, x trail.Var, lacked []uint64) (lo, hi int64) {
	root, gone := r.Root(), AbsentFrom(r, x)
	for w, word := range root.Words(x) {
		for word &= lacked[w]; word != 0; word &= word - 1 {
			gone.Known(root.ValueAt(x, w<<6+bits.TrailingZeros64(word)))
		}
	}
	return gone.Bounds()
}
