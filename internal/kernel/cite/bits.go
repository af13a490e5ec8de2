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

// Remaining returns, at the start of space, the bits that x had. It is enumerated
// and not negated.
func Remaining(r *trail.Reason, x trail.Var, space []uint64) []uint64 {
	root := r.Root()
	all := root.Words(x)
	words := space[:len(all)]
	clear(words)
	for bit, last := root.BitOf(x, r.Min(x)), root.BitOf(x, r.Max(x)); bit <= last; bit++ {
		if w, mask := bit>>6, uint64(1)<<(bit&63); all[w]&mask != 0 && r.Contains(x, root.ValueAt(x, bit)) {
			words[w] |= mask
		}
	}
	return words
}
