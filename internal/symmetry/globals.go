package symmetry

import (
	"slices"

	"github.com/psolve/psolve/internal/num"
	"github.com/psolve/psolve/model"
)

// constraint draws one. Of a kind that is not known here, it keeps the variables where they are.
func (d *drawing) constraint(c model.Constraint) {
	switch k := c.(type) {
	case model.Expr:
		d.link(d.required, k, 0)
	case model.Tuned:
		d.constraint(k.Constraint)
	case model.Distinct:
		d.unordered(d.vertex(aDistinct, d.set(k.Except)), k.Terms)
	case model.Table:
		d.table(k)
	case model.Cardinality:
		own := d.vertex(aCardinality, d.list(k.Values), num.Bit(k.Closed))
		d.unordered(own, k.Terms)
		d.ordered(own, k.AtLeast, k.AtMost)
	case model.Regular:
		d.ordered(d.vertex(aRegular, d.automaton(k), int64(len(k.Finals)), int64(k.Start)), k.Terms)
	case model.NoOverlap:
		d.items(d.vertex(aNoOverlap, num.Bit(k.IgnoreZero)), slices.Concat(k.Origins, k.Lengths)...)
	case model.Cumulative:
		own := d.vertex(aCumulative)
		d.items(own, k.Starts, k.Lengths, k.Heights)
		d.link(own, k.Capacity, 1)
	case model.BinPacking:
		own := d.vertex(aBinPacking, num.Bit(k.AtMost))
		d.ordered(own, k.Loads)
		for i, bin := range k.Bins {
			d.link(own, bin, -k.Sizes[i])
		}
	default:
		for _, i := range model.Scope(c) {
			d.link(d.landmark(), d.model.Var(i), 0)
		}
	}
}

// items draws things that can swap, each with an attribute in every list.
func (d *drawing) items(own vertex, attributes ...[]model.Expr) {
	for i := 0; len(attributes) > 0 && i < len(attributes[0]); i++ {
		item := d.part(own, anItem)
		for place, list := range attributes {
			d.link(item, list[i], int64(place))
		}
	}
}

func (d *drawing) automaton(k model.Regular) int64 {
	numbers := make([]int64, 0, len(k.Finals)+3*len(k.Transitions))
	for _, state := range k.Finals {
		numbers = append(numbers, int64(state))
	}
	for _, t := range k.Transitions {
		numbers = append(numbers, int64(t.From), t.Value, int64(t.To))
	}
	d.work += len(numbers)
	return d.lists.enter(numbers)
}

// table lets the halves of a table swap if it is a symmetric relation between them.
func (d *drawing) table(k model.Table) {
	key := [2]int64{d.list(k.Rows), int64(len(k.Terms))}
	own := d.vertex(aTable, key[0], key[1], num.Bit(k.Conflicts))
	if _, known := d.mirrored[key]; !known {
		d.mirrored[key] = d.isMirrored(k.Rows, len(k.Terms))
	}
	if !d.mirrored[key] {
		d.ordered(own, k.Terms)
		return
	}
	for half := range slices.Chunk(k.Terms, len(k.Terms)/2) {
		d.ordered(d.part(own, aSide), half)
	}
}

// isMirrored reports whether swapping the halves of each row leaves the same rows.
func (d *drawing) isMirrored(rows []int64, width int) bool {
	const maxRows = 1 << 17
	if width == 0 || width%2 != 0 || len(rows)/width > maxRows {
		return false
	}
	d.work += len(rows) / 4
	var imbalance uint64 // a quick refusal
	for row := range slices.Chunk(rows, width) {
		imbalance += hash(row[:width/2]) - hash(row[width/2:])
	}
	if imbalance != 0 {
		return false
	}
	d.work += 2 * len(rows)
	tuples := slices.Collect(slices.Chunk(rows, width))
	if !slices.IsSortedFunc(tuples, slices.Compare) {
		slices.SortFunc(tuples, slices.Compare)
	}
	swapped := make([]int64, 0, width)
	return !slices.ContainsFunc(tuples, func(row []int64) bool {
		swapped = append(append(swapped[:0], row[width/2:]...), row[:width/2]...)
		_, found := slices.BinarySearchFunc(tuples, swapped, slices.Compare)
		return !found || d.stopped.Load()
	})
}
