package clause

import (
	"cmp"
	"slices"

	"github.com/psolve/psolve/trail"
)

// triedGlue is the glue up to which a clause is worth shortening.
const triedGlue = 8

// What has become of a learnt clause, in its header.
const (
	untried = iota
	tried
	replaced
)

// A Handle names a learnt clause until the next Reduce.
type Handle ref

// Untried returns the learnt clauses of low glue that have not been passed to Try, the most useful last.
func (db *DB) Untried() (clauses []Handle) {
	for clause := ref(0); int(clause) < len(db.arena); clause += headerSize + ref(db.arena[clause]) {
		if glue := db.arena[clause+glueField]; glue != permanent && glue <= triedGlue && db.arena[clause+fateField] == untried {
			clauses = append(clauses, Handle(clause))
		}
	}
	slices.SortFunc(clauses, func(a, b Handle) int { return cmp.Compare(db.staleness(ref(b)), db.staleness(ref(a))) })
	return clauses
}

// Try returns the atoms of a clause, for an attempt to shorten it.
func (db *DB) Try(h Handle) (atoms []trail.Atom) {
	db.arena[h+fateField] = tried
	for _, lit := range db.literals(ref(h)) {
		atoms = append(atoms, db.atoms[lit])
	}
	return atoms
}

// Replace is like Add, for some of the atoms of a clause. The next Reduce deletes that.
func (db *DB) Replace(s *trail.Store, h Handle, atoms []trail.Atom) bool {
	db.arena[h+fateField] = replaced
	end := len(db.arena)
	possible := db.Add(s, atoms, max(min(int(db.arena[h+glueField]), len(atoms)-1), 1))
	if len(db.arena) > end {
		db.arena[end+fateField] = tried
	}
	return possible
}
