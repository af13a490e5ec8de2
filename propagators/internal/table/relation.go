package table

import (
	"math/bits"
	"slices"

	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/model"
	"github.com/psolve/psolve/trail"
)

const (
	wordBits = 64
	// denseRatio is the share of its words, as one in so many, from which a mask
	// is stored whole. It bounds a column to that many words for each tuple.
	denseRatio = 8
	// bitsPerTuple is how much larger than its table a wide domain may be, and
	// still be enumerated.
	bitsPerTuple = 4
)

// A relation holds, for each value of each column, the mask of the tuples that
// have it. It is read-only, and shared by tables and by workers.
type relation struct {
	columns   []column
	small     []smallColumn // the same masks, if they and the domains are single words
	numTuples int
	conflicts bool

	effort effort
	rows   []int32 // by tuple and column, the index of its mask; only in a table that is swept
}

// A column keeps its masks end to end: one for each bit of the variable, then
// one for the tuples with a star. A mask is either whole, or its nonzero words.
type column struct {
	starts []int32 // by mask, and one more
	words  []uint64
	places []int32 // the position of each word in its whole mask

	starred  bool
	most     int64         // the largest number of tuples that share a value
	segments []model.Range // if set, bit i stands for segments[i] through a channel
}

func (r *relation) numMasks() (n int) {
	for i := range r.columns {
		n += r.columns[i].numBits() + 1
	}
	return n
}

// wordOfAll returns one word of the set of all the tuples.
func (r *relation) wordOfAll(place int) uint64 {
	return ^uint64(0) >> max((place+1)*wordBits-r.numTuples, 0)
}

func (c *column) numBits() int { return len(c.starts) - 2 }

// star returns the index of the mask of the starred tuples.
func (c *column) star() int { return c.numBits() }

func (c *column) mask(index int) (words []uint64, places []int32) {
	lo, hi := c.starts[index], c.starts[index+1]
	return c.words[lo:hi], c.places[lo:hi]
}

// count returns the number of tuples of a set that are in a mask. Active lists at
// least the nonzero words of the set.
func (c *column) count(index int, tuples []uint64, active []int32) int64 {
	words, places := c.mask(index)
	count := 0
	if len(words) == len(tuples) {
		for _, place := range active {
			count += bits.OnesCount64(words[place] & tuples[place])
		}
		return int64(count)
	}
	for k, place := range places {
		count += bits.OnesCount64(words[k] & tuples[place])
	}
	return int64(count)
}

func newRelation(b *core.Builder, scope []trail.Var, tuples []tuple, conflicts bool, e effort) *relation {
	r := &relation{columns: make([]column, len(scope)), numTuples: len(tuples), conflicts: conflicts, effort: e}
	if len(tuples) > e.covered {
		r.rows = make([]int32, len(tuples)*len(scope))
	}
	small := !conflicts && len(tuples) <= wordBits
	for i, x := range scope {
		c := &r.columns[i]
		c.starred = slices.ContainsFunc(tuples, func(t tuple) bool {
			b.Poll(1)
			return t[i] == model.Star
		})
		var values []int64
		if b.Size(x) <= max(core.MaxHoles, bitsPerTuple*int64(len(tuples))) {
			values = b.BitValues(x)
		} else {
			c.segments = segment(b.Domain(x), valuesAt(b, tuples, i), conflicts || c.starred)
			for _, segment := range c.segments {
				values = append(values, segment.Min)
			}
		}
		groups := groupByBit(b, tuples, i, values)
		c.layOut(b, groups, trail.WordsFor(len(tuples)))
		if r.rows != nil {
			r.fillRows(b, i, groups)
		}
		small = small && len(values) <= wordBits
	}
	if small {
		r.small = smallColumns(r.columns)
	}
	return r
}

// row returns the index of the mask that has a tuple, for each column.
func (r *relation) row(number int) []int32 {
	return r.rows[number*len(r.columns):][:len(r.columns)]
}

// fillRows fills one column of the rows.
func (r *relation) fillRows(b *core.Builder, column int, groups [][]int32) {
	for index, group := range groups {
		b.Poll(1 + len(group))
		for _, number := range group {
			r.row(int(number))[column] = int32(index)
		}
	}
}

// groupByBit returns the numbers of the tuples that have each of values in a
// column, and then of those that have a star.
func groupByBit(b *core.Builder, tuples []tuple, column int, values []int64) [][]int32 {
	groups := make([][]int32, len(values)+1)
	for number, t := range tuples {
		b.Poll(core.ItemWork)
		bit := len(values)
		if t[column] != model.Star {
			bit, _ = slices.BinarySearch(values, t[column])
		}
		groups[bit] = append(groups[bit], int32(number))
	}
	return groups
}

// layOut makes a mask of each group of tuples.
func (c *column) layOut(b *core.Builder, groups [][]int32, numWords int) {
	c.starts = make([]int32, 1, len(groups)+1)
	whole := make([]uint64, numWords)
	var places []int32
	for _, group := range groups {
		b.Poll(1 + denseRatio*len(group))
		c.most, places = max(c.most, int64(len(group))), places[:0]
		for _, number := range group {
			if whole[number/wordBits] == 0 {
				places = append(places, number/wordBits)
			}
			whole[number/wordBits] |= 1 << (number % wordBits)
		}
		if len(places)*denseRatio >= numWords {
			places = places[:0]
			for place := range int32(numWords) {
				places = append(places, place)
			}
		}
		for _, place := range places {
			c.words, whole[place] = append(c.words, whole[place]), 0
		}
		c.places = append(c.places, places...)
		c.starts = append(c.starts, int32(len(c.words)))
	}
}

// newFullSet adds cells in which the first n bits are set.
func newFullSet(b *core.Builder, n int) trail.Cell {
	words := slices.Repeat([]uint64{^uint64(0)}, trail.WordsFor(n))
	words[len(words)-1] >>= len(words)*wordBits - n
	return b.NewCells(words...)
}
