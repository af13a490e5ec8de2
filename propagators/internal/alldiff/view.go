package alldiff

import (
	"math/bits"
	"slices"

	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/model"
	"github.com/psolve/psolve/trail"
)

// A view translates between the bits of a variable and a set, in which all the
// values of the constraint are numbered in ascending order.
type view struct {
	numbers []int32   // by bit; nil if bit k is simply shift + k
	x       trail.Var // not negated
	shift   uint32
}

// newViews returns a view of each term and the number of values, or nothing if
// those exceed maxValues.
func newViews(b *core.Builder, terms []term) (views []view, numValues int) {
	if countValues(b, terms) > maxValues {
		return nil, 0
	}
	var ranges []model.Range
	for _, t := range terms {
		values := t.bitValues(b)
		if lo, hi := slices.Min(values), slices.Max(values); hi-lo == int64(len(values)-1) {
			ranges = append(ranges, model.Range{Min: lo, Max: hi})
		} else {
			ranges = append(ranges, model.Values(values...).Ranges()...)
		}
		if len(ranges) > 2*maxValues {
			ranges = append(ranges[:0], model.Ranges(ranges...).Ranges()...)
		}
	}
	union := model.Ranges(ranges...)
	if union.Size() > maxValues {
		return nil, 0
	}
	all := slices.Collect(union.All())
	for _, t := range terms {
		views = append(views, newView(t.x.Abs(), t.bitValues(b), all))
	}
	return views, len(all)
}

// bitValues returns the value of t for each bit of its variable.
func (t term) bitValues(b *core.Builder) []int64 {
	values := b.BitValues(t.x.Abs())
	for bit, v := range values {
		if t.x.Negated() {
			v = -v
		}
		values[bit] = v + t.offset
	}
	return values
}

func newView(x trail.Var, values, all []int64) view {
	shift, _ := slices.BinarySearch(all, values[0])
	if slices.Equal(values, all[shift:min(shift+len(values), len(all))]) {
		return view{x: x, shift: uint32(shift)}
	}
	numbers := make([]int32, len(values))
	for bit, v := range values {
		number, _ := slices.BinarySearch(all, v)
		numbers[bit] = int32(number)
	}
	return view{numbers: numbers, x: x}
}

// number returns the member of a set that a bit stands for.
func (v *view) number(bit int) int32 {
	if v.numbers == nil {
		return int32(v.shift) + int32(bit)
	}
	return v.numbers[bit]
}

// load sets domain to the values of v.
func load[S set](s *trail.Store, v *view, domain *S) {
	if len(*domain) == 1 && v.numbers == nil {
		(*domain)[0] = s.Word(v.x) << (v.shift % wordBits)
		return
	}
	loadWords(s.Words(v.x), v, domain)
}

// loadWords sets domain to the values that some bits of v stand for.
func loadWords[S set](words []uint64, v *view, domain *S) {
	var empty S
	*domain = empty
	for w, word := range words {
		if v.numbers != nil {
			for ; word != 0; word &= word - 1 {
				add(domain, v.numbers[w*wordBits+bits.TrailingZeros64(word)])
			}
			continue
		}
		at, shift := w+int(v.shift/wordBits), v.shift%wordBits
		(*domain)[at] |= word << shift
		if carry := word >> (wordBits - shift); carry != 0 {
			(*domain)[at+1] |= carry
		}
	}
}

// keep removes the values of v that are not in allowed, and reports whether any
// is left. It overwrites masks.
func keep[S set](s *trail.Store, v *view, allowed *S, masks []uint64) bool {
	if len(*allowed) == 1 && v.numbers == nil {
		return s.KeepWord(v.x, (*allowed)[0]>>(v.shift%wordBits))
	}
	for w, word := range s.Words(v.x) {
		if v.numbers != nil {
			for masks[w] = 0; word != 0; word &= word - 1 {
				if has(allowed, v.numbers[w*wordBits+bits.TrailingZeros64(word)]) {
					masks[w] |= word & -word
				}
			}
			continue
		}
		at, shift := w+int(v.shift/wordBits), v.shift%wordBits
		if masks[w] = (*allowed)[at] >> shift; at+1 < len(*allowed) {
			masks[w] |= (*allowed)[at+1] << (wordBits - shift)
		}
	}
	return s.Keep(v.x, masks)
}
