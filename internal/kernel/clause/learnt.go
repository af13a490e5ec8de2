package clause

import (
	"cmp"
	"slices"

	"github.com/psolve/psolve/trail"
)

// Source is the source of the changes that clauses make, in a trail.Cause. The detail
// is the clause or, for a binary one, the complement of its other literal.
const Source = 1<<31 - 1

// The tiers of learnt clauses, by glue: the number of levels that a clause spans.
const (
	permanent = 0 // not learnt
	coreGlue  = 2 // deleted last
	midGlue   = 6 // deleted only when long unused
)

// minHalvedPairs is the number of learnt clauses of two literals up to which none is deleted.
const minHalvedPairs = 1 << 15

// A lateLiteral was created above the level where it became true.
type lateLiteral struct {
	lit   Literal
	level int
}

// SetLog has db name itself as the cause of its changes in log.
func (db *DB) SetLog(s *trail.Store, log *trail.Log) {
	db.log = log
	for lit, a := range db.atoms {
		if db.truths[lit] == isTrue && !s.True(a) {
			s.Post(a) // A hole that the domain could not record, and the log can.
		}
	}
}

// NumLiterals returns a bound on the literals so far.
func (db *DB) NumLiterals() int { return len(db.atoms) }

// Atom returns the meaning of a literal.
func (db *DB) Atom(lit Literal) trail.Atom { return db.atoms[lit] }

// Open reports whether a literal is neither true nor false.
func (db *DB) Open(lit Literal) bool { return db.truths[lit] == unknown }

// AssignedAbove returns the literals that backtracking to a level would open.
func (db *DB) AssignedAbove(level int) []Literal { return db.assigned[db.marks[level]:] }

// Holding returns the literal for an atom that has held since the given level.
func (db *DB) Holding(a trail.Atom, level int) Literal {
	lit := db.intern(a)
	if db.truths[lit] == unknown {
		db.assign(lit)
		db.late = append(db.late, lateLiteral{lit, level})
	}
	return lit
}

// restoreLate assigns again the late literals that still hold at a level.
func (db *DB) restoreLate(level int) {
	kept := db.late[:0]
	for _, late := range db.late {
		if late.level <= level && db.truths[late.lit] == unknown {
			db.assign(late.lit)
		}
		if late.level < level {
			kept = append(kept, late)
		}
	}
	db.late = kept
}

// Learn adds a clause, and posts its first literal. The others are false, and the
// second became so last.
func (db *DB) Learn(s *trail.Store, lits []Literal, glue int) bool {
	if len(lits) == 1 {
		return db.imply(s, lits[0], noClause)
	}
	clause := db.attach(lits, max(glue, 1))
	if db.now++; clause.isPair() {
		clause = ^ref(lits[1])
	}
	return db.imply(s, lits[0], clause)
}

// Explain adds the other literals of the clause that made a change.
func (db *DB) Explain(r *trail.Reason, cause trail.Cause) {
	if cause.Detail < 0 {
		r.Add(db.atoms[Literal(^cause.Detail).Not()])
		return
	}
	db.arena[cause.Detail+usedField] = db.now
	for _, lit := range db.literals(ref(cause.Detail))[1:] {
		r.Add(db.atoms[lit.Not()])
	}
}

// ExplainFailure adds the negations of the literals of the clause that has just failed.
func (db *DB) ExplainFailure(r *trail.Reason) {
	for _, lit := range db.failed {
		r.Add(db.atoms[lit.Not()])
	}
}

// Learnt returns the number of learnt clauses that could be deleted, and of their literals.
// A clause of two counts only for the latter.
func (db *DB) Learnt() (clauses, literals int) { return db.learnt, db.learntLits + 2*db.learntPairs }

// Reduce deletes the less useful half of the learnt clauses, and every clause that
// holds. Those of two literals go only once they outweigh the others. It must be called at a fixpoint at level 0.
func (db *DB) Reduce(s *trail.Store) {
	var kept, learnt []ref
	for clause := ref(0); int(clause) < len(db.arena); clause += headerSize + ref(db.arena[clause]) {
		switch {
		case slices.ContainsFunc(db.literals(clause), func(lit Literal) bool { return db.truths[lit] == isTrue }):
		case db.arena[clause+fateField] == replaced:
		case db.arena[clause+glueField] == permanent:
			kept = append(kept, clause)
		default:
			learnt = append(learnt, clause)
		}
	}
	slices.SortFunc(learnt, func(a, b ref) int { return cmp.Compare(db.staleness(a), db.staleness(b)) })
	kept = append(kept, learnt[:len(learnt)/2]...)
	slices.Sort(kept)
	db.compact(kept)
	db.releaseLiterals(s)
}

// staleness is the conflicts since a clause was used, discounted for a better tier.
func (db *DB) staleness(clause ref) int64 {
	age := int64(db.now - db.arena[clause+usedField])
	switch glue := db.arena[clause+glueField]; {
	case glue <= coreGlue:
		return age / 64
	case glue <= midGlue:
		return age / 4
	default:
		return age + int64(db.arena[clause])
	}
}

// compact keeps the given clauses, which ascend, without their false literals.
func (db *DB) compact(kept []ref) {
	db.keepPairs()
	old := &DB{arena: db.arena}
	db.arena, db.learnt, db.learntLits = db.arena[:0], 0, 0 // writing stays behind reading
	for _, clause := range kept {
		header := [headerSize]Literal(old.arena[clause:])
		db.scratch = slices.DeleteFunc(append(db.scratch[:0], old.literals(clause)...), func(lit Literal) bool { return db.truths[lit] == isFalse })
		moved := db.attach(db.scratch, int(header[glueField]))
		if !moved.isPair() {
			copy(db.arena[moved+glueField:], header[glueField:])
		}
	}
	if cap(db.arena) > 4*len(db.arena) {
		db.arena = slices.Clone(db.arena)
	}
}

// keepPairs drops all watches but those of the open clauses of two literals. If the learnt
// ones are too many, it drops half of those, by a hash that both watches agree on.
func (db *DB) keepPairs() {
	halve := db.learntPairs > max(db.learntLits/2, minHalvedPairs)
	salt := uint32(2*db.learntPairs+1) * 0xc2b2ae35 // so that survivors are not lucky again
	kept := 0
	for i, list := range db.watches {
		lit := Literal(i).Not()
		db.watches[i] = slices.DeleteFunc(list, func(w watch) bool {
			unlucky := (uint32(lit+w.blocker)*0x9e3779b1+uint32(lit^w.blocker)*0x85ebca6b)*salt>>31 == 1
			dropped := !w.clause.isPair() || !db.Open(lit) || !db.Open(w.blocker) || w.clause == learntPair && halve && unlucky
			if !dropped && w.clause == learntPair {
				kept++
			}
			return dropped
		})
		if cap(list) > 4*len(list)+16 {
			db.watches[i] = slices.Clone(db.watches[i])
		}
	}
	db.learntPairs = kept / 2
}

// releaseLiterals frees the literals that are in no clause, once there are many more
// than the last time. Large domains would otherwise breed them without end.
func (db *DB) releaseLiterals(s *trail.Store) {
	if len(db.atoms)/2-len(db.spare) < 2*db.literalsKept+1<<16 {
		return
	}
	used := make([]bool, len(db.atoms)/2)
	for lit, list := range db.watches {
		// A literal alone remembers a hole that its domain could not record.
		loose := db.truths[lit] == isTrue && !s.True(db.atoms[lit])
		used[lit/2] = used[lit/2] || len(list) > 0 || loose
	}
	for clause := ref(0); int(clause) < len(db.arena); clause += headerSize + ref(db.arena[clause]) {
		for _, lit := range db.literals(clause) {
			used[lit/2] = true
		}
	}
	release := func(p point) bool {
		if !used[p.lit/2] {
			db.spare = append(db.spare, p.lit)
			db.truths[p.lit], db.truths[p.lit.Not()] = isTrue, isFalse // so that no one picks it
		}
		return !used[p.lit/2]
	}
	for i, entry := range db.index {
		dict := &db.dictionaries[entry.dictionary]
		dict.atLeast, dict.equal = slices.DeleteFunc(dict.atLeast, release), slices.DeleteFunc(dict.equal, release)
		db.reindex(i)
	}
	db.assigned, db.visited, db.literalsKept = db.assigned[:0], 0, len(db.atoms)/2-len(db.spare)
}
