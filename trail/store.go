// Package trail holds the domains of one worker, and undoes changes to them.
//
// The state is flat and free of pointers. A level copies a domain or a cell the
// first time it writes there, so backtracking costs what changed.
//
// A small domain is a set of bits. A large one is just its bounds, over a root
// domain that all workers share; it cannot record a new hole, and ignores the
// removal of an inner value. A propagator that relies on such a removal must
// either have the variable enumerated, or check again once it is fixed.
//
// Every method that shrinks a domain returns false, and leaves the domain as it
// was, if no value would remain.
//
// Programs that only want to solve a model use package engine.
package trail

import (
	"slices"
	"sync/atomic"

	"github.com/psolve/psolve/model"
)

// A Store is the state of one worker. Goroutines may share one only to read it.
type Store struct {
	lower   []int64  // by Var; the upper bound of x is -lower[x.Neg()]
	domains []domain // by index
	cells   []uint64 // the words of wide domains, and the state of propagators

	level        int32
	cellStamps   []int32 // the level that last copied each cell
	segment              // of the trail, for the latest levels
	marks        []mark  // by level, within its segment
	older, spare []segment
	changes      []Change

	alarm *atomic.Bool
	log   *Log // nil unless the search learns

	// Read-only, and shared with clones.
	shapes []*shape // by index; set for sparse and gapped domains
	values []int64  // the values of all sparse shapes, end to end
}

// A form says how a domain is stored. The zero form is a plain interval.
type form uint8

const (
	bitset form = 1 << iota // one bit for each value
	wide                    // with bitset: several words, kept in cells
	sparse                  // with bitset: bit i is values[base+i], not base+i
	gapped                  // bounds over a root domain with holes
)

type domain struct {
	word    [1]uint64 // the bits; if wide, the number of words
	base    int64
	size    int32 // of a bitset
	stamp   int32 // the level that last copied this domain
	first   Cell  // of a wide bitset
	form    form
	pending bool   // is in changes
	holed   Events // Hole, if it may have lost an inner value while pending
}

// A shape is what workers share about a root domain with holes.
type shape struct {
	offset int64         // sparse: of values in Store.values
	values []int64       // sparse: by bit
	ranks  []uint16      // sparse, optional: by v - values[0], the first bit that is at least v
	ranges []model.Range // gapped
}

type savedDomain struct {
	min, negMax int64
	word        uint64
	index       int32
	size        int32
	stamp       int32
}

type savedCell struct {
	content uint64
	cell    Cell
	stamp   int32
}

// A segment is the part of the two trails that starts at some level. One long trail
// would be copied as it grows, and hundreds of megabytes of that cannot be interrupted.
type segment struct {
	savedDomains []savedDomain
	savedCells   []savedCell
	firstLevel   int32
}

// segmentLength is the number of entries from which the next level starts a new segment.
const segmentLength = 1 << 17

// A mark holds the lengths of the two trails at the start of a level.
type mark struct{ domains, cells int32 }

// Clone returns a private copy of s, whose level 0 has the present domains.
func (s *Store) Clone() *Store {
	clone := &Store{
		lower:      slices.Clone(s.lower),
		domains:    slices.Clone(s.domains),
		cells:      slices.Clone(s.cells),
		cellStamps: make([]int32, len(s.cells)),
		changes:    slices.Clone(s.changes),
		shapes:     s.shapes,
		values:     s.values,
	}
	for i := 0; s.level > 0 && i < len(clone.domains); i++ {
		clone.domains[i].stamp = 0
	}
	clone.SetAlarm(nil)
	return clone
}

// SetAlarm names the flag by which another goroutine interrupts propagation.
// Nil means that there is none.
func (s *Store) SetAlarm(alarm *atomic.Bool) {
	if s.alarm = alarm; alarm == nil {
		s.alarm = new(atomic.Bool)
	}
}

// Interrupted reports whether the alarm is raised. Long loops must ask.
func (s *Store) Interrupted() bool { return s.alarm.Load() }

// NumVars returns the number of variables.
func (s *Store) NumVars() int { return len(s.domains) }

// AddVar adds a variable to s alone, which must be at level 0. Its domain is just its bounds.
func (s *Store) AddVar(lo, hi int64) Var {
	s.lower = append(s.lower, lo, -hi)
	s.domains = append(s.domains, domain{})
	if l := s.log; l != nil {
		l.root.AddVar(lo, hi)
		l.lastBound = append(l.lastBound, Root, Root)
		l.equalAt = append(l.equalAt, 0)
		l.firstHole = append(l.firstHole, 0)
	}
	return VarAt(len(s.domains) - 1)
}

// Level returns the number of levels above the root.
func (s *Store) Level() int { return int(s.level) }

// Push starts a new level.
func (s *Store) Push() {
	if s.log != nil {
		s.log.push()
	}
	if len(s.savedDomains)+len(s.savedCells) >= segmentLength {
		s.startSegment()
	}
	s.marks = append(s.marks, mark{int32(len(s.savedDomains)), int32(len(s.savedCells))})
	s.level++
}

func (s *Store) startSegment() {
	s.older, s.segment = append(s.older, s.segment), segment{}
	if last := len(s.spare) - 1; last >= 0 {
		s.segment, s.spare = s.spare[last], s.spare[:last]
	}
	s.firstLevel = s.level
}

// Backtrack undoes every level above the given one, and forgets pending changes.
func (s *Store) Backtrack(level int) {
	if level == s.Level() {
		return
	}
	if s.ClearChanges(); s.log != nil {
		s.log.backtrack(level)
	}
	for level < int(s.firstLevel) {
		s.undo(mark{})
		last := len(s.older) - 1
		s.spare, s.segment, s.older = append(s.spare, s.segment), s.older[last], s.older[:last]
	}
	s.undo(s.marks[level])
	s.marks, s.level = s.marks[:level], int32(level)
}

// undo restores what the segment holds from a mark on.
func (s *Store) undo(m mark) {
	lower, domains := s.lower, s.domains
	for saved := s.savedDomains[m.domains:]; len(saved) > 0; saved = saved[:len(saved)-1] {
		old := &saved[len(saved)-1]
		lower[2*old.index+1], lower[2*old.index] = old.negMax, old.min
		d := &domains[old.index]
		d.word[0], d.size, d.stamp = old.word, old.size, old.stamp
	}
	for saved := s.savedCells[m.cells:]; len(saved) > 0; saved = saved[:len(saved)-1] {
		old := &saved[len(saved)-1]
		s.cells[old.cell], s.cellStamps[old.cell] = old.content, old.stamp
	}
	s.savedDomains, s.savedCells = s.savedDomains[:m.domains], s.savedCells[:m.cells]
}

// willChange must precede every write to the domain d of x.
func (s *Store) willChange(x Var, d *domain) {
	negHi, lo := s.lower[x|1], s.lower[x&^1]
	if d.stamp != s.level {
		old := extend(&s.savedDomains)
		old.min, old.negMax, old.word, old.index, old.size, old.stamp = lo, negHi, d.word[0], int32(x>>1), d.size, d.stamp
		d.stamp = s.level
	}
	if !d.pending {
		c := extend(&s.changes)
		c.OldMin, c.OldMax, c.oldWord, c.Var = lo, -negHi, d.word[0], x&^1
		d.pending = true
	}
}

// extend lengthens a list by one element, for the caller to fill in. Appending a
// struct would build it field by field and then copy it whole, which stalls the CPU.
func extend[T any](list *[]T) *T {
	n := len(*list)
	if n == cap(*list) {
		*list = append(*list, *new(T))
	}
	*list = (*list)[:n+1]
	return &(*list)[n]
}

// A Cell is a word of state that backtracking restores.
type Cell int32

// Cell returns the content of c.
func (s *Store) Cell(c Cell) uint64 { return s.cells[c] }

// Cells returns n cells from first on. The caller must not write to them.
func (s *Store) Cells(first Cell, n int) []uint64 { return s.cells[first : int(first)+n] }

// SetCell changes the content of c.
func (s *Store) SetCell(c Cell, content uint64) {
	if stamp := s.cellStamps[c]; stamp != s.level {
		s.savedCells = append(s.savedCells, savedCell{s.cells[c], c, stamp})
		s.cellStamps[c] = s.level
	}
	s.cells[c] = content
}

// Int returns the content of c as an integer.
func (s *Store) Int(c Cell) int64 { return int64(s.cells[c]) }

// SetInt changes the content of c to an integer.
func (s *Store) SetInt(c Cell, v int64) { s.SetCell(c, uint64(v)) }
