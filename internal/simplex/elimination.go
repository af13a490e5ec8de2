package simplex

import (
	"math"
	"slices"
)

const (
	// threshold is the least that a pivot may be of the largest entry in its column.
	threshold = 0.1
	// smallestPivot is the magnitude below which a column counts as dependent.
	smallestPivot = 1e-9
	// searchedLines is the number of rows and columns in which a pivot is looked for.
	searchedLines = 4
	unplaced      = -1
)

// An elimination factorises a basis, choosing pivots that cause little fill, after
// Markowitz. It can be interrupted between two pivots.
type elimination struct {
	// The result, by position.
	rowAt, slotAt   []int32
	inverses        []float64
	multipliers     lists // each by row
	firstMultiplied int   // the positions before it have none

	positionOfRow, positionOfSlot []int32
	finished                      [][]Entry // by slot: its entries in the rows that are placed, by position

	// What is left to eliminate.
	columns                     [][]Entry // by slot
	rows                        [][]int32 // the slots in each
	columnsByCount, rowsByCount buckets

	pending []float64 // by row: scratch for the multipliers at hand
	work    int64
}

func (el *elimination) start(size int) {
	el.rowAt = el.rowAt[:0]
	el.slotAt = el.slotAt[:0]
	el.inverses = el.inverses[:0]
	el.multipliers.reset()
	el.firstMultiplied = 0
	el.positionOfRow = filled(el.positionOfRow, size, unplaced)
	el.positionOfSlot = filled(el.positionOfSlot, size, unplaced)
	el.finished = emptied(el.finished, size)
	el.columns = emptied(el.columns, size)
	el.rows = emptied(el.rows, size)
	el.pending = zeroed(el.pending, size)
	el.work = 0
}

// addLogical places a unit column. All come before the other columns.
func (el *elimination) addLogical(slot, row int32) { el.place(slot, row, 1) }

func (el *elimination) addColumn(slot int32, entries []Entry) {
	for _, e := range entries {
		if position := el.positionOfRow[e.Index]; position != unplaced {
			el.finished[slot] = append(el.finished[slot], Entry{position, e.Value})
			continue
		}
		el.columns[slot] = append(el.columns[slot], e)
		el.rows[e.Index] = append(el.rows[e.Index], slot)
	}
	el.work += int64(4 * len(entries))
}

// rank must follow the last column.
func (el *elimination) rank() {
	size := len(el.rows)
	el.columnsByCount.reset(size)
	el.rowsByCount.reset(size)
	for i := range int32(size) {
		if el.positionOfSlot[i] == unplaced {
			el.columnsByCount.insert(i, len(el.columns[i]))
		}
		if el.positionOfRow[i] == unplaced {
			el.rowsByCount.insert(i, len(el.rows[i]))
		}
	}
}

// place gives the next position to a pivot, whose multipliers have been added.
func (el *elimination) place(slot, row int32, pivot float64) {
	position := int32(len(el.rowAt))
	el.positionOfSlot[slot] = position
	el.positionOfRow[row] = position
	el.rowAt = append(el.rowAt, row)
	el.slotAt = append(el.slotAt, slot)
	el.inverses = append(el.inverses, 1/pivot)
	el.multipliers.close()
	if len(el.multipliers.entries) == 0 {
		el.firstMultiplied = len(el.rowAt)
	}
}

// run pivots until no pivot is left, and reports whether it got there.
func (el *elimination) run(interrupted func() bool) bool {
	for el.singular() {
		best := el.findPivot()
		if best.slot == unplaced {
			break
		}
		el.eliminate(best.slot, best.Entry)
		if interrupted() {
			return false
		}
	}
	return true
}

// singular reports whether some position is empty.
func (el *elimination) singular() bool { return len(el.rowAt) < len(el.rows) }

// A choice is the best pivot so far.
type choice struct {
	Entry
	slot int32
	fill int
}

// findPivot looks at the shortest columns and rows.
func (el *elimination) findPivot() choice {
	best := choice{slot: unplaced, fill: math.MaxInt}
	searched := 0
	for count := 1; count <= len(el.rows)-len(el.rowAt); count++ {
		for slot := el.columnsByCount.first[count]; slot != unplaced; slot = el.columnsByCount.next[slot] {
			el.consider(&best, slot, unplaced)
			searched++
			if best.settles(count, searched) {
				return best
			}
		}
		for row := el.rowsByCount.first[count]; row != unplaced; row = el.rowsByCount.next[row] {
			for _, slot := range el.rows[row] {
				el.consider(&best, slot, row)
			}
			searched++
			if best.settles(count, searched) {
				return best
			}
		}
	}
	return best
}

func (c *choice) settles(count, searched int) bool {
	return c.slot != unplaced && (searched >= searchedLines || c.fill <= (count-1)*(count-1))
}

// consider offers the entries of a column: that in the given row, or all if that is unplaced.
func (el *elimination) consider(best *choice, slot, row int32) {
	column := el.columns[slot]
	least := smallestPivot
	for _, e := range column {
		if bar := threshold * math.Abs(e.Value); bar > least {
			least = bar
		}
	}
	for _, e := range column {
		fill := (len(column) - 1) * (len(el.rows[e.Index]) - 1)
		if (row == unplaced || e.Index == row) && math.Abs(e.Value) >= least && fill < best.fill {
			*best = choice{e, slot, fill}
		}
	}
	el.work += int64(2 * len(column))
}

func (el *elimination) eliminate(slot int32, pivot Entry) {
	el.columnsByCount.remove(slot)
	el.rowsByCount.remove(pivot.Index)
	for _, e := range el.columns[slot] {
		el.dropFromRow(e.Index, slot)
		if e.Index != pivot.Index {
			el.multipliers.add(e.Index, e.Value/pivot.Value)
		}
	}
	position := len(el.rowAt)
	el.place(slot, pivot.Index, pivot.Value)
	multipliers := el.multipliers.at(position)
	for _, other := range el.rows[pivot.Index] {
		value := el.takeFromColumn(other, pivot.Index)
		el.finished[other] = append(el.finished[other], Entry{int32(position), value})
		if len(multipliers) > 0 {
			el.subtract(other, multipliers, value)
		}
		el.columnsByCount.remove(other)
		el.columnsByCount.insert(other, len(el.columns[other]))
	}
	for _, e := range multipliers {
		el.rowsByCount.remove(e.Index)
		el.rowsByCount.insert(e.Index, len(el.rows[e.Index]))
	}
}

func (el *elimination) dropFromRow(row, slot int32) {
	slots := el.rows[row]
	slots[slices.Index(slots, slot)] = slots[len(slots)-1]
	el.rows[row] = slots[:len(slots)-1]
	el.work += int64(4 + len(slots)/2)
}

func (el *elimination) takeFromColumn(slot, row int32) float64 {
	column := el.columns[slot]
	at := 0
	for column[at].Index != row {
		at++
	}
	value := column[at].Value
	column[at] = column[len(column)-1]
	el.columns[slot] = column[:len(column)-1]
	el.work += int64(8 + at)
	return value
}

// subtract takes a multiple of the multipliers from a column.
func (el *elimination) subtract(slot int32, multipliers []Entry, factor float64) {
	for _, e := range multipliers {
		el.pending[e.Index] = factor * e.Value
	}
	column := el.columns[slot]
	for i := range column {
		e := &column[i]
		e.Value -= el.pending[e.Index]
		el.pending[e.Index] = 0
	}
	for _, e := range multipliers {
		if fill := el.pending[e.Index]; fill != 0 {
			column = append(column, Entry{e.Index, -fill})
			el.rows[e.Index] = append(el.rows[e.Index], slot)
			el.pending[e.Index] = 0
		}
	}
	el.columns[slot] = column
	el.work += int64(len(column) + 2*len(multipliers))
}
