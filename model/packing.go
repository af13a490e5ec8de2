package model

import (
	"cmp"
	"errors"
	"slices"
)

// NoOverlap is the constraint that no two boxes overlap: for every two, there is a
// dimension in which one ends where the other starts, or before. Origins and Lengths
// hold one list for each dimension, with one entry for each box. No length is negative.
type NoOverlap struct {
	Origins, Lengths [][]Expr
	// IgnoreZero lets a box with a length of 0 lie anywhere, even inside another.
	IgnoreZero bool
}

// Disjunctive returns the constraint that no two tasks run at once. A task of length
// 0 takes no time, and may lie anywhere.
func Disjunctive(starts, lengths []Expr) NoOverlap {
	return NoOverlap{[][]Expr{slices.Clone(starts)}, [][]Expr{slices.Clone(lengths)}, true}
}

func (c NoOverlap) operands() [][]Expr { return slices.Concat(c.Origins, c.Lengths) }

func (c NoOverlap) validate() error {
	if len(c.Origins) == 0 || len(c.Origins) != len(c.Lengths) {
		return errors.New("origins and lengths need the same number of dimensions, at least one")
	}
	var lengths []int
	for _, list := range c.operands() {
		lengths = append(lengths, len(list))
	}
	return sameLength("origins and lengths", lengths...)
}

func (c NoOverlap) holds(values []int64) bool {
	lists, ok := evalLists(c, values)
	if !ok {
		return false
	}
	origins, lengths := lists[:len(c.Origins)], lists[len(c.Origins):]
	apart := func(i, j int) bool {
		for d := range origins {
			if endsBy(origins[d][i], lengths[d][i], origins[d][j]) || endsBy(origins[d][j], lengths[d][j], origins[d][i]) ||
				c.IgnoreZero && (lengths[d][i] == 0 || lengths[d][j] == 0) {
				return true
			}
		}
		return false
	}
	order := ascending(origins[0])
	for k, i := range order {
		for _, j := range order[k+1:] {
			if endsBy(origins[0][i], lengths[0][i], origins[0][j]) {
				break // So it does for all the later ones.
			}
			if !apart(i, j) {
				return false
			}
		}
	}
	return !anyNegative(lengths...)
}

// ascending returns the positions of a list in the order of their values.
func ascending(list []int64) []int {
	order := make([]int, len(list))
	for i := range order {
		order[i] = i
	}
	slices.SortFunc(order, func(i, j int) int { return cmp.Compare(list[i], list[j]) })
	return order
}

// endsBy reports whether start + length ≤ time.
func endsBy(start, length, time int64) bool {
	return number{small: start}.add(number{small: length}).compare(number{small: time}) <= 0
}

func anyNegative(lists ...[]int64) bool {
	return slices.ContainsFunc(slices.Concat(lists...), func(v int64) bool { return v < 0 })
}

// Cumulative is the constraint that, at every time, the Heights of the tasks that
// are running add up to at most Capacity. A task runs from its start until just
// before its start plus its length. No length, height or capacity is negative.
type Cumulative struct {
	Starts, Lengths, Heights []Expr
	Capacity                 Expr
}

func (c Cumulative) operands() [][]Expr {
	return [][]Expr{c.Starts, c.Lengths, c.Heights, {c.Capacity}}
}

func (c Cumulative) validate() error {
	return sameLength("starts, lengths and heights", len(c.Starts), len(c.Lengths), len(c.Heights))
}

func (c Cumulative) holds(values []int64) bool {
	lists, ok := evalLists(c, values)
	if !ok || anyNegative(lists[1:]...) {
		return false
	}
	starts, lengths, heights, capacity := lists[0], lists[1], lists[2], number{small: lists[3][0]}
	var running []int
	for _, next := range ascending(starts) { // the load rises nowhere else
		running = slices.DeleteFunc(append(running, next), func(i int) bool { return endsBy(starts[i], lengths[i], starts[next]) })
		var load number
		for _, i := range running {
			load = load.add(number{small: heights[i]})
		}
		if load.compare(capacity) > 0 {
			return false
		}
	}
	return true
}

// BinPacking is the constraint that item i goes in bin Bins[i], counted from 0, and
// that the Sizes of the items in bin j add up to Loads[j]. No size is negative.
type BinPacking struct {
	Bins  []Expr
	Sizes []int64
	Loads []Expr
	// AtMost makes Loads capacities, which the bins need not reach.
	AtMost bool
}

func (c BinPacking) operands() [][]Expr { return [][]Expr{c.Bins, c.Loads} }

func (c BinPacking) validate() error {
	if anyNegative(c.Sizes) {
		return errors.New("an item has a negative size")
	}
	return errors.Join(sameLength("bins and sizes", len(c.Bins), len(c.Sizes)), checkValues(c.Sizes...))
}

func (c BinPacking) holds(values []int64) bool {
	lists, ok := evalLists(c, values)
	if !ok {
		return false
	}
	totals := make([]number, len(c.Loads))
	for i, bin := range lists[0] {
		if bin < 0 || bin >= int64(len(totals)) {
			return false
		}
		totals[bin] = totals[bin].add(number{small: c.Sizes[i]})
	}
	for bin, load := range lists[1] {
		if order := totals[bin].compare(number{small: load}); order > 0 || order < 0 && !c.AtMost {
			return false
		}
	}
	return true
}
