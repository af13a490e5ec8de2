// Package words handles sets of small integers that are kept as slices of words,
// as the domain of an enumerated variable is.
package words

import (
	"iter"
	"math/bits"

	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/trail"
)

// Bits is the number of members that one word holds.
const Bits = 64

// New returns an empty set with room for 0 to n-1.
func New(n int) []uint64 { return make([]uint64, trail.WordsFor(n)) }

// Has reports whether i is in set.
func Has(set []uint64, i int) bool { return set[uint(i)/Bits]>>(uint(i)%Bits)&1 != 0 }

// Add puts i in set.
func Add(set []uint64, i int) { set[uint(i)/Bits] |= 1 << (uint(i) % Bits) }

// Remove takes i out of set.
func Remove(set []uint64, i int) { set[uint(i)/Bits] &^= 1 << (uint(i) % Bits) }

// AddAll puts the members of other in set.
func AddAll(set, other []uint64) {
	for w, word := range other {
		set[w] |= word
	}
}

// Meet reports whether two sets have a member in common.
func Meet(a, b []uint64) bool {
	for w, word := range a {
		if word&b[w] != 0 {
			return true
		}
	}
	return false
}

// FirstOutside returns the smallest member of set that other lacks, or -1.
func FirstOutside(set, other []uint64) int {
	for w, word := range set {
		if word &^= other[w]; word != 0 {
			return w*Bits + bits.TrailingZeros64(word)
		}
	}
	return -1
}

// Count returns the size of set.
func Count(set []uint64) (n int) {
	for _, word := range set {
		n += bits.OnesCount64(word)
	}
	return n
}

// All yields the members of set in ascending order. It reads each word once, when
// it gets there.
func All(set []uint64) iter.Seq[int] {
	return func(yield func(int) bool) {
		for w, word := range set {
			for ; word != 0; word &= word - 1 {
				if !yield(w*Bits + bits.TrailingZeros64(word)) {
					return
				}
			}
		}
	}
}

// Window returns the 64 bits of set from the given one on. That may lie outside
// the set, even below 0; the bits there are 0.
func Window(set []uint64, from int) (word uint64) {
	w, shift := from>>6, uint(from)%Bits
	if uint(w) < uint(len(set)) {
		word = set[w] >> shift
	}
	if uint(w+1) < uint(len(set)) {
		word |= set[w+1] << (Bits - shift)
	}
	return word
}

// Consecutive enumerates x, and reports whether its bit i stands for its root
// minimum plus i. That is never so if x is negated.
func Consecutive(b *core.Builder, x trail.Var) bool {
	if b.Enumerate(x); x.Negated() {
		return false
	}
	span := b.Max(x) - b.Min(x)
	return span == b.Size(x)-1 || span == int64(len(b.BitValues(x)))-1
}

// From is like All, from the given member on.
func From(set []uint64, start int) iter.Seq[int] {
	return func(yield func(int) bool) {
		for w, skip := start>>6, start&63; w < len(set); w, skip = w+1, 0 {
			for word := set[w] >> skip << skip; word != 0; word &= word - 1 {
				if !yield(w*Bits + bits.TrailingZeros64(word)) {
					return
				}
			}
		}
	}
}
