package trail

import "math/bits"

// A Log records why each atom became true, so that a conflict can be analysed. It
// is separate from the trail, and a store without one pays a predictable branch for
// each change. Nothing is recorded at level 0, where every fact is final.
//
// A level that grows too long is only summarised from there on: each bound gets one more
// entry, which is kept up to date, and whose reason is the decisions.
type Log struct {
	// Entries holds the changes since level 0, in order. The caller must not change them.
	Entries []Entry

	store     *Store
	root      *Store // the domains at level 0
	rootStale bool
	marks     []logMark

	levelLimit   int32 // the entries of a level that are not summarised
	summaryFrom  int32 // the position from which those of this level are
	summaryNotes int32 // the length of the notes that the entries before that may refer to

	lastBound []int32         // by Var: its latest AtLeast entry
	equalAt   []int32         // by index: its Equal entry, if that is still there
	holeAt    []int32         // by firstHole and bit: its Unequal entry, if that is still there
	firstHole []int32         // by index
	looseAt   map[Atom]int32  // the same for variables that are not enumerated
	chains    map[Var][]int32 // see Log.chain

	cause    Cause
	notes    []int64 // each note: its length, then its numbers
	noteUsed bool    // some entry refers to the last note
	refusal  refusal
}

// An Entry is one change.
type Entry struct {
	Atom
	Cause
	Level    int32
	previous int32 // AtLeast: the entry that set the bound before, or Root
	old      int64 // AtLeast: that bound
}

// A Cause tells who made a change. Sources from 0 up are for the caller to define.
type Cause struct {
	Source int32
	Detail int32 // for the source to define, unless it calls Store.Note
}

// The sources that the log itself knows.
const (
	Decided    int32 = -1 - iota
	skipped          // a bound moved past values that were already gone
	equated          // a bound of a variable that was assigned
	summarised       // a change in a level that is too long
)

// minLevelLimit is what a level may take besides a few entries for each value and variable.
const minLevelLimit = 1 << 17

// Root is the position of an atom that holds at level 0.
const Root = -1

type logMark struct{ entries, notes int32 }

// A refusal is the first change since the cause was set that would have emptied a domain.
type refusal struct {
	happened bool
	whole    bool // it would have removed each value of atom.Var
	atom     Atom
	cause    Cause
}

// StartLog gives s, which must be at level 0, a log.
func (s *Store) StartLog() *Log {
	l := &Log{
		store: s, root: s.Clone(), looseAt: map[Atom]int32{}, chains: map[Var][]int32{},
		lastBound: make([]int32, len(s.lower)), equalAt: make([]int32, len(s.domains)), firstHole: make([]int32, len(s.domains)),
	}
	holes := 0
	for i := range s.domains {
		l.lastBound[2*i], l.lastBound[2*i+1], l.firstHole[i] = Root, Root, int32(holes)
		if x := VarAt(i); s.Enumerated(x) {
			holes += s.BitOf(x, s.Max(x)) + 1
		}
	}
	l.holeAt, s.log = make([]int32, holes), l
	l.levelLimit = int32(min(minLevelLimit+holes+8*len(s.domains), 1<<28))
	l.markSummary()
	return l
}

// SetCause names the cause of the changes that follow.
func (l *Log) SetCause(c Cause) { l.cause, l.refusal.happened = c, false }

// Logging reports whether s has a log, for a propagator that takes more care over the
// order of its changes when they will be explained.
func (s *Store) Logging() bool { return s.log != nil }

// Note attaches numbers to the changes that the running propagator makes next, for
// it to read in a [Reason]. Without a log it does nothing.
func (s *Store) Note(numbers ...int64) {
	if s.log != nil {
		s.log.note(numbers)
	}
}

func (l *Log) note(numbers []int64) {
	// Notes that no entry refers to are overwritten.
	if l.cause.Detail > 0 && !l.noteUsed && !l.refusal.happened {
		l.notes = l.notes[:l.cause.Detail-1]
	}
	if (l.store.level == 0 || len(l.Entries) > int(l.summaryFrom)) && !l.refusal.happened {
		l.notes = l.notes[:l.summaryNotes]
	}
	l.notes = append(l.notes, int64(len(numbers)))
	l.cause.Detail, l.noteUsed = int32(len(l.notes)), false
	l.notes = append(l.notes, numbers...)
}

func (l *Log) push() {
	if len(l.marks) == 0 {
		if l.notes = l.notes[:0]; l.rootStale {
			copy(l.root.lower, l.store.lower)
			copy(l.root.domains, l.store.domains)
			copy(l.root.cells, l.store.cells)
		}
		l.rootStale = false
	}
	l.marks = append(l.marks, logMark{int32(len(l.Entries)), int32(len(l.notes))})
	l.markSummary()
}

// markSummary must follow each change of level.
func (l *Log) markSummary() {
	l.summaryFrom = l.levelLimit
	l.summaryNotes = 0
	if len(l.marks) > 0 {
		l.summaryFrom += l.marks[len(l.marks)-1].entries
		l.summaryNotes = int32(len(l.notes))
	}
}

func (l *Log) backtrack(level int) {
	m := l.marks[level]
	for i := len(l.Entries) - 1; i >= int(m.entries); i-- {
		if e := &l.Entries[i]; e.Relation == AtLeast {
			l.lastBound[e.Var] = e.previous
		} else if len(l.looseAt) > 0 {
			delete(l.looseAt, e.Atom)
		}
	}
	l.cutChains(m.entries)
	l.Entries, l.notes, l.marks = l.Entries[:m.entries], l.notes[:m.notes], l.marks[:level]
	l.cause.Detail, l.refusal.happened = 0, false
	l.markSummary()
}

// add appends an entry and returns its position.
func (l *Log) add(a Atom, cause Cause, previous int32, old int64) int32 {
	level := l.store.level
	if level == 0 {
		l.rootStale = true
		return Root
	}
	if len(l.Entries) >= int(l.summaryFrom) {
		cause = l.summarise()
	}
	e := extend(&l.Entries)
	e.Value, e.Var, e.Relation, e.Cause, e.Level, e.previous, e.old = a.Value, a.Var, a.Relation, cause, level, previous, old
	l.noteUsed = true
	return int32(len(l.Entries) - 1)
}

// summarise returns the cause of an entry of a summary.
func (l *Log) summarise() Cause {
	if len(l.Entries) == int(l.summaryFrom) {
		l.summaryNotes = int32(len(l.notes))
	}
	return Cause{Source: summarised}
}

func (l *Log) addBound(x Var, old, v int64, cause Cause) {
	if last := l.lastBound[x]; last >= l.summaryFrom {
		l.Entries[last].Value = v
		return
	}
	l.lastBound[x] = l.add(Ge(x, v), cause, l.lastBound[x], old)
}

// addSkip records that the bound of x has moved on from old, if it has.
func (l *Log) addSkip(x Var, old int64) {
	if v := l.store.Min(x); v > old {
		l.addBound(x, old, v, Cause{Source: skipped})
	}
}

func (l *Log) addSkips(x Var, oldMin, oldMax int64) {
	l.addSkip(x, oldMin)
	l.addSkip(x.Neg(), -oldMax)
}

func (l *Log) addHole(x Var, bit int) {
	l.holeAt[int(l.firstHole[x>>1])+bit] = l.add(Ne(x, l.store.ValueAt(x, bit)), l.cause, Root, 0)
}

// addHoles records the removal of the bits in word w of x.
func (l *Log) addHoles(x Var, w int, lost uint64) {
	for ; lost != 0; lost &= lost - 1 {
		l.addHole(x, w*wordBits+bits.TrailingZeros64(lost))
	}
}

// refuse records a change that cannot be made, if there is a log, and returns false.
func (s *Store) refuse(a Atom, whole bool) bool {
	if l := s.log; l != nil && !l.refusal.happened {
		l.refusal = refusal{true, whole, a, l.cause}
	}
	return false
}

// assign is Store.Assign for one of several values.
func (l *Log) assign(x Var, v int64) bool {
	if !l.store.Enumerated(x) {
		if _, removed := l.looseAt[Ne(x, v)]; removed {
			return l.store.refuse(Eq(x, v), false)
		}
	}
	cause := l.cause
	l.equalAt[x>>1] = l.add(Eq(x, v), cause, Root, 0)
	l.cause = Cause{Source: equated}
	l.store.SetMin(x, v)
	l.store.SetMax(x, v)
	l.cause = cause
	return true
}

// remove is Store.Remove for one of several values. It records the hole even if the
// domain cannot.
func (l *Log) remove(x Var, v int64) {
	s, cause, a := l.store, l.cause, Ne(x, v)
	if s.Enumerated(x) {
		l.addHole(a.Var, s.BitOf(a.Var, a.Value))
	} else if _, known := l.looseAt[a]; !known {
		l.looseAt[a] = l.add(a, cause, Root, 0)
	}
	l.cause = Cause{Source: skipped}
	s.remove(x, v)
	l.cause = cause
}

// Position returns the entry that made a true, or Root. An equality that no entry
// states holds through its two bounds; then ok is false.
func (l *Log) Position(a Atom) (position int32, ok bool) {
	switch a.Relation {
	case AtLeast:
		return l.boundPosition(a.Var, a.Value), true
	case Equal:
		return l.equalAt[a.Var>>1], l.states(l.equalAt[a.Var>>1], a)
	default:
		return l.holePosition(a), true
	}
}

func (l *Log) states(position int32, a Atom) bool {
	return uint(position) < uint(len(l.Entries)) && l.Entries[position].Atom == a
}

func (l *Log) holePosition(a Atom) int32 {
	s, x, v := l.store, a.Var, a.Value
	if !l.root.Contains(x, v) {
		return Root
	}
	if !s.Enumerated(x) {
		if at, ok := l.looseAt[a]; ok {
			return at
		}
	} else if at := l.holeAt[int(l.firstHole[x>>1])+s.BitOf(x, v)]; l.states(at, a) {
		return at
	}
	if v < s.Min(x) {
		return l.boundPosition(x, v+1)
	}
	return l.boundPosition(x.Neg(), 1-v)
}

// Weakest returns the weakest atom that the entry can be asked to explain and that
// implies a, which the entry made true.
func (e *Entry) Weakest(a Atom) Atom {
	if e.Relation == AtLeast && a.Relation == Unequal {
		return Ge(e.Var, e.Var.orient(a.Value)+1)
	}
	return a
}
