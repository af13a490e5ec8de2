package table

import (
	"iter"
	"math/bits"
	"slices"

	"github.com/psolve/psolve/trail"
)

// rowSteps is the cost of reading a row, where a word costs one step.
const rowSteps = 8

// A sieve is a set of tuples from which fixed columns strike out the others, a word at a time.
type sieve struct {
	relation *relation
	batches  []batch
	spread   []uint64 // a mask made whole
	steps    int      // the work done, for the user of the sieve to reset
}

// A batch is some tuples of one word.
type batch struct {
	tuples uint64
	missed uint64 // those that have disagreed with one column
	place  int32
}

// fill starts from the tuples that match a bit of a column, or from all if that is none.
func (s *sieve) fill(column, bit int) {
	s.batches = s.batches[:0]
	if column == none {
		for place := range trail.WordsFor(s.relation.numTuples) {
			s.batches = append(s.batches, batch{tuples: s.relation.wordOfAll(place), place: int32(place)})
		}
		s.steps += len(s.batches)
		return
	}
	c := &s.relation.columns[column]
	for _, index := range [...]int{bit, c.star()} {
		words, places := c.mask(index)
		for k, word := range words {
			if word != 0 {
				s.batches = append(s.batches, batch{tuples: word, place: places[k]})
			}
		}
		s.steps += len(words)
	}
}

// require strikes out the tuples that do not match a bit of a column. It may be called during all.
func (s *sieve) require(column, bit int) {
	matching := s.matching(column, bit)
	for k := range s.batches {
		s.batches[k].tuples &= matching[s.batches[k].place]
	}
	s.steps += len(s.batches)
}

// prefer is like require, but spares a tuple the first time.
func (s *sieve) prefer(column, bit int) {
	matching, kept := s.matching(column, bit), 0
	for _, b := range s.batches {
		misses := ^matching[b.place]
		b.tuples &^= b.missed & misses
		b.missed |= misses
		s.batches[kept] = b
		if b.tuples != 0 {
			kept++
		}
	}
	s.steps += len(s.batches)
	s.batches = s.batches[:kept]
}

// count returns the number of tuples that match a bit of a column.
func (s *sieve) count(column, bit int) (n int) {
	matching := s.matching(column, bit)
	for _, b := range s.batches {
		n += bits.OnesCount64(b.tuples & matching[b.place])
	}
	s.steps += len(s.batches)
	return n
}

// matching returns the whole mask of the tuples that have a bit of a column, or a star there.
func (s *sieve) matching(column, bit int) []uint64 {
	c, numWords := &s.relation.columns[column], trail.WordsFor(s.relation.numTuples)
	if words, _ := c.mask(bit); len(words) == numWords && !c.starred {
		return words
	}
	s.spread = slices.Grow(s.spread[:0], numWords)[:numWords]
	clear(s.spread)
	for _, index := range [...]int{bit, c.star()} {
		words, places := c.mask(index)
		for k, place := range places {
			s.spread[place] |= words[k]
		}
		s.steps += len(words)
	}
	return s.spread
}

// all yields the row of each tuple.
func (s *sieve) all() iter.Seq[[]int32] {
	return func(yield func([]int32) bool) {
		for k := range s.batches {
			b := &s.batches[k]
			for rest := b.tuples; rest != 0; rest &= (rest - 1) & b.tuples {
				s.steps += rowSteps
				if !yield(s.relation.row(int(b.place)*wordBits + bits.TrailingZeros64(rest))) {
					return
				}
			}
		}
	}
}
