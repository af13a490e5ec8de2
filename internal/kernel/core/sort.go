package core

import (
	"cmp"
	"slices"

	"github.com/psolve/psolve/model"
	"github.com/psolve/psolve/trail"
)

// maxUnpolledSort is the length up to which a list is sorted in a few milliseconds.
const maxUnpolledSort = 1 << 15

// Sort is slices.SortFunc for a list that may be long: it polls b.
func Sort[T any](b *Builder, list []T, compare func(x, y T) int) {
	b.Poll(ItemWork * len(list))
	if len(list) <= maxUnpolledSort {
		slices.SortFunc(list, compare)
		return
	}
	slices.SortFunc(list, func(x, y T) int {
		b.Poll(1)
		return compare(x, y)
	})
}

// DomainOf is model.Values for a list that may be long: it polls. It overwrites values.
func (b *Builder) DomainOf(values []int64) model.Domain {
	if b.Poll(ItemWork * len(values)); len(values) > maxUnpolledSort {
		Sort(b, values, cmp.Compare)
		values = slices.Compact(values)
	}
	return model.Values(values...)
}

// Union returns the values that any of vars[i] + offsets[i] has at the root. Nil offsets
// are zeros. Its memory follows the result, however many variables have many holes.
func (b *Builder) Union(vars []trail.Var, offsets []int64) model.Domain {
	var ranges, previous []model.Range
	limit, offset := maxUnpolledSort, int64(0)
	for i, x := range vars {
		own := b.Domain(x).Ranges()
		if (offsets == nil || offsets[i] == offset) && slices.Equal(own, previous) {
			continue
		}
		if previous = own; offsets != nil {
			offset = offsets[i]
		}
		for _, r := range own {
			ranges = append(ranges, model.Range{Min: r.Min + offset, Max: r.Max + offset})
		}
		if len(ranges) > limit {
			Sort(b, ranges, func(x, y model.Range) int { return cmp.Compare(x.Min, y.Min) })
			ranges = append(ranges[:0], model.Ranges(ranges...).Ranges()...)
			limit = maxUnpolledSort + 2*len(ranges)
		}
	}
	return model.Ranges(ranges...)
}
