// Package packing propagates the packing of items into bins (Shaw, "A Constraint
// for Bin Packing").
package packing

import (
	"cmp"
	"slices"

	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/internal/num"
	"github.com/psolve/psolve/model"
	"github.com/psolve/psolve/propagators/internal/arith"
	"github.com/psolve/psolve/trail"
)

// An Item goes in the bin numbered Bin + Offset, counted from 0. Its size is not
// negative.
type Item struct {
	Bin    trail.Var
	Offset int64
	Size   int64
}

// A Constraint makes the sizes of the items in each bin add up to its load.
type Constraint struct {
	Items []Item
	Loads []trail.Var
	// AtMost makes Loads capacities, which the bins need not reach.
	AtMost bool
}

const (
	// maxVolume bounds the total size times the number of bins.
	maxVolume = 1 << 61
	// maxPlacements bounds the items times the bins, as each worker has a bit for each.
	maxPlacements = 1 << 28
)

// Fits reports whether c is small enough to be propagated.
func (c Constraint) Fits() bool {
	bins := int64(len(c.Loads))
	return num.Mul(c.totalSize(), bins) <= maxVolume && int64(len(c.Items))*bins <= maxPlacements
}

func (c Constraint) totalSize() (total int64) {
	for _, item := range c.Items {
		total = num.Add(total, item.Size)
	}
	return total
}

// Post posts c, which must fit.
func Post(b *core.Builder, c Constraint) {
	var items []Item
	for _, item := range c.Items {
		allowed := item.allowed(b, len(c.Loads))
		if b.Restrict(item.Bin, allowed); allowed.Empty() {
			return
		}
		if item.Size > 0 {
			item.Bin = enumerable(b, item.Bin, allowed)
			items = append(items, item)
		}
	}
	slices.SortStableFunc(items, func(x, y Item) int { return cmp.Compare(y.Size, x.Size) })
	c.Items = items
	postLoads(b, c)
	postBound(b, c)
}

// allowed returns the values of item.Bin that name one of the bins.
func (item Item) allowed(b *core.Builder, bins int) model.Domain {
	return b.Domain(item.Bin).Intersect(model.Interval(-item.Offset, num.Sub(int64(bins-1), item.Offset)))
}

// enumerable returns a variable equal to x, which is restricted to allowed, that is
// not negated and can have a bit for each value.
func enumerable(b *core.Builder, x trail.Var, allowed model.Domain) trail.Var {
	if !x.Negated() && b.Size(x) <= max(allowed.Size(), core.MaxHoles) {
		return x
	}
	twin := b.NewVar(allowed)
	arith.Equal(b, twin, x, 0)
	return twin
}
