// This file explains a table that is too large for a greedy cover. Its fixed columns
// strike out most of the tuples in question, in O(words) each; the rest are read row by row.
//
// Where tuples have no pattern, nearly every loss is needed and a sweep is wasted. So it is
// rationed: each request for a reason pays off a few steps of the last sweep.

package table

import (
	"math"
	"slices"

	"github.com/psolve/psolve/internal/kernel/words"
	"github.com/psolve/psolve/internal/num"
	"github.com/psolve/psolve/trail"
)

// discount divides the debt for a cover that leaves out half of the columns with a loss.
const discount = 32

// A sweep answers an inquiry on a relation with rows.
type sweep struct {
	*inquiry
	sieve sieve
	// By column, sets of masks. That of the stars is in neither.
	absent  [][]uint64 // those of the values that are gone, also at the root
	settled [][]uint64 // those of them that are cited, or need not be

	suspects []int     // the columns with an absent value
	pins     []pin     // the fixed columns
	tallies  [][]int32 // by column and bit, for conflicts: the tuples that lack only that
	debt     int       // the steps not yet paid for
}

// A pin is a fixed column.
type pin struct {
	column, bit int
	cited       bool
}

func newSweep(q *inquiry) *sweep {
	s := &sweep{inquiry: q, sieve: sieve{relation: q.relation}}
	for i := range q.columns {
		masks := q.columns[i].numBits() + 1
		s.absent = append(s.absent, words.New(masks))
		s.settled = append(s.settled, words.New(masks))
		if q.conflicts {
			s.tallies = append(s.tallies, make([]int32, masks))
		}
	}
	return s
}

// answer sweeps if the last sweep is paid for, and otherwise cites every lost value.
func (s *sweep) answer(r *trail.Reason) {
	s.debt = max(s.debt-s.effort.allowance, 0)
	if s.debt > 0 {
		s.citeAll()
		return
	}
	s.begin(r)
	if s.conflicts {
		s.widen()
	} else {
		s.cover()
	}
	s.debt = s.sieve.steps
	if !s.conflicts && 2*nonempty(s.cited) <= nonempty(s.lost) {
		s.debt /= discount
	}
}

func nonempty(sets [][]uint64) (n int) {
	for _, set := range sets {
		if slices.Max(set) != 0 {
			n++
		}
	}
	return n
}

// cover cites a lost value of each tuple: first those that are the only one of some
// tuple, and so in every reason, and then one of each tuple that is left.
func (s *sweep) cover() {
	s.gatherNear()
	for row := range s.sieve.all() {
		if s.spent() {
			s.citeAll()
			return
		}
		if i := s.soleAbsence(row); i != none {
			s.cite(i, int(row[i]))
		}
	}
	if s.uncitedPins() > 1 { // a tuple that is not near may disagree with just those
		s.gatherAgreeing()
	}
	for row := range s.sieve.all() {
		if s.spent() {
			s.citeAll()
			return
		}
		s.account(row)
	}
}

func (s *sweep) spent() bool { return s.sieve.steps > s.effort.steps }

// gatherAgreeing fills the sieve with the tuples in question that agree with the cited pins.
func (s *sweep) gatherAgreeing() {
	s.sieve.fill(s.column, s.bit)
	for _, p := range s.pins {
		if p.cited {
			s.sieve.require(p.column, p.bit)
		}
	}
}

// gatherNear is like gatherAgreeing, without the tuples that disagree with two other pins.
func (s *sweep) gatherNear() {
	s.gatherAgreeing()
	for _, p := range s.pins {
		if !p.cited {
			s.sieve.prefer(p.column, p.bit)
		}
	}
}

func (s *sweep) uncitedPins() (n int) {
	for _, p := range s.pins {
		if !p.cited {
			n++
		}
	}
	return n
}

// account cites an absent value of a row, unless one of them is settled. It prefers a pin.
func (s *sweep) account(row []int32) {
	for _, i := range s.suspects {
		if words.Has(s.settled[i], int(row[i])) {
			return
		}
	}
	if i := s.strongestPin(row); i != none {
		s.cite(i, int(row[i]))
		return
	}
	for _, i := range s.suspects {
		if words.Has(s.absent[i], int(row[i])) {
			s.cite(i, int(row[i]))
			return
		}
	}
}

// strongestPin returns the column of the pin that strikes out a row and the most other
// tuples, or none.
func (s *sweep) strongestPin(row []int32) int {
	strongest, fewest := none, math.MaxInt
	for _, p := range s.pins {
		if !words.Has(s.absent[p.column], int(row[p.column])) {
			continue
		}
		if left := s.sieve.count(p.column, p.bit); left < fewest {
			strongest, fewest = p.column, left
		}
	}
	return strongest
}

// cite cites an absent bit or, since that takes one atom too, the value of a fixed column.
func (s *sweep) cite(column, bit int) {
	if words.Has(s.settled[column], bit) {
		return
	}
	if p := s.pinOf(column); p != nil {
		p.cited = true
		s.sieve.require(column, p.bit)
		copy(s.cited[column], s.lost[column])
		copy(s.settled[column], s.absent[column])
		return
	}
	words.Add(s.cited[column], bit)
	words.Add(s.settled[column], bit)
}

func (s *sweep) pinOf(column int) *pin {
	for k := range s.pins {
		if s.pins[k].column == column {
			return &s.pins[k]
		}
	}
	return nil
}

// widen cites every lost value, and then grows the box of the others, one column at a time.
func (s *sweep) widen() {
	s.citeAll()
	s.tally()
	for _, i := range s.suspects {
		grown := s.grow(i)
		if !grown {
			continue
		}
		if s.spent() {
			return
		}
		s.pins = slices.DeleteFunc(s.pins, func(p pin) bool { return p.column == i })
		s.tally()
	}
}

// tally counts the conflicts that lie just outside the box. It may miss some once the
// steps are spent, which only keeps the box smaller.
func (s *sweep) tally() {
	for _, tally := range s.tallies {
		clear(tally)
	}
	s.gatherNear()
	for row := range s.sieve.all() {
		if s.spent() {
			return
		}
		if i := s.soleAbsence(row); i != none {
			s.tallies[i][row[i]]++
		}
	}
}

// grow takes back the values of a column that would add only conflicts to the box, and
// reports whether there were any.
func (s *sweep) grow(column int) (grown bool) {
	volume := int64(1)
	for i := range s.columns {
		if i != column && i != s.column {
			volume = num.Mul(volume, int64(s.size(i)))
		}
	}
	for bit := range words.All(s.cited[column]) {
		if int64(s.tallies[column][bit]) == volume {
			words.Remove(s.cited[column], bit)
			words.Remove(s.absent[column], bit)
			grown = true
		}
	}
	return grown
}

// size returns the number of values of a column that are not absent.
func (s *sweep) size(column int) int {
	return s.columns[column].numBits() - words.Count(s.absent[column])
}

// begin reads the domains.
func (s *sweep) begin(r *trail.Reason) {
	s.sieve.steps = 0
	s.suspects, s.pins = s.suspects[:0], s.pins[:0]
	for i, x := range s.scope {
		if i == s.column {
			continue
		}
		s.readColumn(r.Root(), i)
		if words.Count(s.absent[i]) > 0 {
			s.suspects = append(s.suspects, i)
		}
		if r.Fixed(x) {
			s.pins = append(s.pins, pin{column: i, bit: r.Root().BitOf(x, r.Min(x)), cited: r.Root().Fixed(x)})
		}
	}
}

// readColumn settles the values that are gone at the root, and finds the absent ones.
func (s *sweep) readColumn(root *trail.Store, i int) {
	settled, numBits := s.settled[i], s.columns[i].numBits()
	clear(settled)
	for w, word := range root.Words(s.scope[i]) {
		settled[w] = ^word
	}
	settled[numBits/wordBits] &= 1<<(numBits%wordBits) - 1
	copy(s.absent[i], settled)
	words.AddAll(s.absent[i], s.lost[i])
}

// soleAbsence returns the column of the only absent value of a row, or none.
func (s *sweep) soleAbsence(row []int32) int {
	sole := none
	for _, i := range s.suspects {
		if !words.Has(s.absent[i], int(row[i])) {
			continue
		}
		if sole != none {
			return none
		}
		sole = i
	}
	return sole
}
