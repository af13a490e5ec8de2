package ilp

import (
	"cmp"
	"slices"
	"sort"

	"github.com/psolve/psolve/internal/num"
)

// maxCapacity keeps the arithmetic of lifting within 64 bits.
const maxCapacity = 1 << 40

// A weight is an item of a knapsack: a binary column, or its complement.
type weight struct {
	literal Literal
	size    int64
	value   float64
}

// Cover reads each of rows as a knapsack, and looks for items that the point nearly takes
// and that do not fit together. It lifts them as Letchford and Souli do.
func (s *Separator) Cover(rows []*Row) {
	var items []weight
	for _, r := range rows {
		if r.Plain() || s.Stopped() || r.Slack(s.Values) >= float64(r.largest) {
			continue
		}
		var capacity int64
		items, capacity = s.knapsack(items[:0], r)
		s.Work += int64(8 * len(r.Terms))
		if capacity < 0 || capacity > maxCapacity {
			continue
		}
		if size := frontCover(items, capacity); size > 1 {
			s.lift(items, size, capacity)
		}
	}
}

// knapsack relaxes the columns of r that are not binary.
func (s *Separator) knapsack(items []weight, r *Row) (_ []weight, capacity int64) {
	for _, t := range r.Terms {
		if s.program.Binary(t.Column) {
			l := literalOf(t)
			items = append(items, weight{l, num.Abs(t.Coeff), l.value(s.Values)})
		}
	}
	least, _ := s.program.Range(r.Terms)
	if !num.Finite(least) {
		return items, -1
	}
	return items, num.Sub(r.Bound, least)
}

// frontCover moves a minimal cover to the front of items, largest first, and returns its
// length. That is 0 if the items that the point takes all fit.
func frontCover(items []weight, capacity int64) (length int) {
	taken := 0
	for i, it := range items {
		if it.value > Epsilon && it.size <= capacity {
			items[i], items[taken] = items[taken], it
			taken++
		}
	}
	slices.SortFunc(items[:taken], func(a, b weight) int {
		return cmp.Compare((1-a.value)*float64(b.size), (1-b.value)*float64(a.size))
	})
	total := int64(0)
	for ; length < taken && total <= capacity; length++ {
		total += items[length].size
	}
	if total <= capacity {
		return 0
	}
	slices.SortFunc(items[:length], func(a, b weight) int { return cmp.Or(cmp.Compare(b.value, a.value), cmp.Compare(b.size, a.size)) })
	for i := length - 1; i >= 0; i-- {
		if total-items[i].size > capacity {
			total -= items[i].size
			length--
			items[i], items[length] = items[length], items[i]
		}
	}
	slices.SortFunc(items[:length], func(a, b weight) int { return cmp.Compare(b.size, a.size) })
	return length
}

// lift emits the cut of the cover at the front of items. Its largest items are cut down to one
// level, at which the cover just fills the knapsack. Any other item then counts for as many
// of those of the cover as it outweighs.
func (s *Separator) lift(items []weight, length int, capacity int64) {
	// The level is shared/large.
	large, shared := length, capacity
	for large > 1 && items[large-1].size*int64(large) <= shared {
		large--
		shared -= items[large].size
	}
	totals := make([]int64, length) // of the first items, times large
	for i, it := range items[:length] {
		totals[i] = min(it.size*int64(large), shared)
		if i > 0 {
			totals[i] += totals[i-1]
		}
	}
	s.sum.Reset(len(s.Values))
	s.sum.Bound = num.Widen(int64(length - 1))
	violation := float64(1 - length)
	for i, it := range items {
		size := num.Mul(it.size, int64(large))
		coeff := int64(sort.Search(length, func(k int) bool { return totals[k] >= size }))
		if i < length {
			coeff = max(coeff, 1)
		}
		violation += float64(coeff) * it.value
		s.sum.addLiteral(it.literal, coeff)
	}
	if violation > minEfficacy {
		s.emit()
	}
}
