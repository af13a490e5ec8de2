package simplex

import (
	"math"
	"math/bits"
)

const (
	maxUpdates = 128
	// minUpdates is how many are made however dense they are.
	minUpdates = 24
	denseShare = 0.15
)

// factors is the basis as L U, with its rows and slots both renumbered as positions, in the
// order of the pivots.
//
// An update retires the position of a slot, and gives its row and the new column the next
// position at the end. What U still holds of a retired position is ignored, since its
// inverse pivot is 0. A solve finds the positions that are not zero by a bit for each, so
// it costs little more than the entries that it uses.
type factors struct {
	elimination elimination

	slotAt         []int32
	positionOfSlot []int32
	inverses       []float64 // of the pivots
	lColumns       lists
	lRows          lists
	uColumns       lists
	uRows          [][]Entry
	etas           lists   // by update: the multiples of other rows that were added to its row
	retired        []int32 // by update: the position that its row had

	values []float64 // by position; zero between solves
	marks  []uint64
	dense  bool // all are marked

	spike   []Entry // the entering column, before U
	partial []Entry // the leaving row, after U

	work  int64 // the entries touched since the program last asked
	cost  int64 // of the factorisation
	waste int64 // the work that solves have spent on updates
	added int64 // the entries that updates have added
}

// adopt takes over the result of the elimination.
func (f *factors) adopt() {
	el := &f.elimination
	size := len(el.rowAt)
	f.slotAt = append(f.slotAt[:0], el.slotAt...)
	f.positionOfSlot = append(f.positionOfSlot[:0], el.positionOfSlot...)
	f.inverses = append(f.inverses[:0], el.inverses...)
	f.lColumns, el.multipliers = el.multipliers, f.lColumns
	for i := range f.lColumns.entries {
		e := &f.lColumns.entries[i]
		e.Index = el.positionOfRow[e.Index]
	}
	f.lRows.transpose(&f.lColumns, size)
	f.uColumns.reset()
	f.uRows = emptied(f.uRows, size+maxUpdates)
	for _, slot := range f.slotAt {
		f.appendToU(el.finished[slot])
	}
	f.etas.reset()
	f.retired = f.retired[:0]
	f.values = zeroed(f.values, size+maxUpdates)
	f.marks = zeroed(f.marks, (size+maxUpdates)/64+1)
	f.cost = el.work + int64(20*size+4*len(f.uColumns.entries))
	f.work += f.cost
	f.waste = 0
	f.added = 0
}

func (f *factors) appendToU(column []Entry) {
	position := int32(f.uColumns.len())
	for _, e := range column {
		f.uRows[e.Index] = append(f.uRows[e.Index], Entry{position, e.Value})
	}
	f.uColumns.entries = append(f.uColumns.entries, column...)
	f.uColumns.close()
}

func (f *factors) updates() int { return len(f.retired) }

// load moves v into the positions given for its indexes. Where results of its kind tend to
// be dense, it marks every position, which spares marking each entry.
func (f *factors) load(v *vector, positions []int32) {
	for _, i := range v.nonzeros {
		f.set(positions[i], v.values[i])
	}
	v.clear()
	f.dense = v.usual > denseShare*float64(len(positions))
	if f.dense {
		words := len(f.slotAt) / 64
		for w := range words {
			f.marks[w] = math.MaxUint64
		}
		f.marks[words] = 1<<(len(f.slotAt)%64) - 1
		f.work += int64(len(f.slotAt))
	}
}

func (f *factors) set(position int32, x float64) {
	f.values[position] = x
	f.marks[position>>6] |= 1 << (position & 63)
}

func (f *factors) subtract(entries []Entry, factor float64) {
	values, marks := f.values, f.marks
	f.work += int64(2 + len(entries))
	if f.dense {
		for _, e := range entries {
			values[e.Index] -= factor * e.Value
		}
		return
	}
	for _, e := range entries {
		values[e.Index] -= factor * e.Value
		marks[e.Index>>6] |= 1 << (e.Index & 63)
	}
}

// next returns the first marked position from the given one on, or -1.
func (f *factors) next(from int) int {
	w := from >> 6
	if rest := f.marks[w] >> (from & 63); rest != 0 {
		return from + bits.TrailingZeros64(rest)
	}
	for w++; w < len(f.marks); w++ {
		if f.marks[w] != 0 {
			return w<<6 + bits.TrailingZeros64(f.marks[w])
		}
	}
	return -1
}

// takeLast clears the last marked position of a word, and returns it with its value.
func (f *factors) takeLast(w int) (position int, x float64) {
	bit := bits.Len64(f.marks[w]) - 1
	f.marks[w] &^= 1 << bit
	position = w<<6 + bit
	x = f.values[position]
	f.values[position] = 0
	return position, x
}

// solve multiplies v, which is by row, by the inverse of the basis. The result is by slot.
// If v is to enter the basis, what the update needs is kept.
func (f *factors) solve(v *vector, entering bool) {
	f.load(v, f.elimination.positionOfRow)
	if len(f.lColumns.entries) > 0 {
		for p := f.next(f.elimination.firstMultiplied); p >= 0 && p < f.lColumns.len(); p = f.next(p + 1) {
			if x := f.values[p]; math.Abs(x) > negligible {
				f.subtract(f.lColumns.at(p), x)
			}
		}
	}
	f.applyEtas()
	if entering {
		f.spike = f.appendMarked(f.spike[:0])
	}
	for w := len(f.marks) - 1; w >= 0; w-- {
		for f.marks[w] != 0 {
			p, x := f.takeLast(w)
			x *= f.inverses[p]
			if math.Abs(x) > negligible {
				v.put(f.slotAt[p], x)
				f.subtract(f.uColumns.at(p), x)
			}
		}
	}
	v.noteDensity()
}

func (f *factors) applyEtas() {
	size := len(f.positionOfSlot)
	for k, old := range f.retired {
		x := f.values[old]
		f.values[old] = 0
		for _, e := range f.etas.at(k) {
			x += e.Value * f.values[e.Index]
		}
		if math.Abs(x) > negligible {
			f.set(int32(size+k), x)
		}
	}
	f.work += int64(len(f.retired) + len(f.etas.entries))
}

func (f *factors) appendMarked(list []Entry) []Entry {
	for p := f.next(0); p >= 0; p = f.next(p + 1) {
		if x := f.values[p]; math.Abs(x) > negligible {
			list = append(list, Entry{int32(p), x})
		}
	}
	return list
}

// solveTransposed multiplies the inverse of the basis by v, which is by slot. The result is by row.
func (f *factors) solveTransposed(v *vector) {
	f.load(v, f.positionOfSlot)
	f.partial = f.partial[:0]
	for p := f.next(0); p >= 0; p = f.next(p + 1) {
		x := f.values[p] * f.inverses[p]
		if math.Abs(x) <= negligible {
			f.values[p] = 0
			continue
		}
		f.values[p] = x
		f.partial = append(f.partial, Entry{int32(p), x})
		f.subtract(f.uRows[p], x)
	}
	size := len(f.positionOfSlot)
	for k := len(f.retired) - 1; k >= 0; k-- {
		if x := f.values[size+k]; x != 0 {
			f.values[size+k] = 0
			f.set(f.retired[k], x)
			f.subtract(f.etas.at(k), -x)
		}
	}
	for w := len(f.marks) - 1; w >= 0; w-- {
		for f.marks[w] != 0 {
			p, x := f.takeLast(w)
			if math.Abs(x) > negligible {
				v.put(f.elimination.rowAt[p], x)
				f.subtract(f.lRows.at(p), x)
			}
		}
	}
	v.noteDensity()
}

// update replaces the column of a slot by the one last solved as entering. The last transposed
// solve must have been for that slot. It returns false if it is time to factorise again.
func (f *factors) update(slot int32, pivot float64) bool {
	old := f.positionOfSlot[slot]
	oldPivot := 1 / f.inverses[old]
	for _, e := range f.partial {
		if e.Index != old {
			f.etas.add(e.Index, e.Value*oldPivot)
		}
	}
	f.etas.close()
	f.retired = append(f.retired, old)
	f.inverses[old] = 0
	f.positionOfSlot[slot] = int32(len(f.slotAt))
	f.slotAt = append(f.slotAt, slot)
	f.inverses = append(f.inverses, 1/(oldPivot*pivot))
	f.appendToU(f.spike)
	f.added += int64(len(f.partial) + len(f.spike))
	f.waste += f.added
	return f.updates() < minUpdates || f.updates() < maxUpdates && f.waste < 2*f.cost
}
