package core

import (
	"cmp"
	"slices"

	"github.com/psolve/psolve/model"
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
