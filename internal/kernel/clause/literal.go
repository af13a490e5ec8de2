package clause

import (
	"math/bits"
	"slices"

	"github.com/psolve/psolve/internal/grow"
	"github.com/psolve/psolve/trail"
)

// A Literal is an atom that occurs in some clause. Flipping the low bit negates it.
type Literal int32

// Not returns the negation of l.
func (l Literal) Not() Literal { return l ^ 1 }

// A truth is the value of a literal.
type truth uint8

const (
	unknown truth = iota
	isTrue
	isFalse
)

// A point ties a value of a variable to a literal.
type point struct {
	value int64
	lit   Literal
}

// A dictionary holds the literals on one variable, ascending by value.
type dictionary struct {
	atLeast []point // x ≥ value
	equal   []point // x = value
	// byBit holds the literals of equal by value modulo 64. That tells them apart if the
	// domain is one word, which is when it is used.
	byBit *[64]Literal
}

// An indexEntry finds the literals on one variable.
type indexEntry struct {
	dictionary int32   // 0 if there are none
	only       Literal // if there is just one, a bound; otherwise noLiteral
}

// reindex brings the shortcuts to the literals on variable i up to date.
func (db *DB) reindex(i int) {
	entry := &db.index[i]
	dict := &db.dictionaries[entry.dictionary]
	if entry.only, dict.byBit = noLiteral, nil; len(dict.atLeast) == 1 && len(dict.equal) == 0 {
		entry.only = dict.atLeast[0].lit
	}
	if n := len(dict.equal); n > 0 && uint64(dict.equal[n-1].value-dict.equal[0].value) < 64 {
		dict.byBit = (*[64]Literal)(slices.Repeat([]Literal{noLiteral}, 64)) // never changed, so clones can share it
		for _, p := range dict.equal {
			dict.byBit[p.value&63] = p.lit
		}
	}
}

// firstFrom returns the position of the first point whose value is at least v.
func firstFrom(points []point, v int64) int {
	lo, hi := 0, len(points)
	for lo < hi {
		if mid := int(uint(lo+hi) >> 1); points[mid].value < v {
			lo = mid + 1
		} else {
			hi = mid
		}
	}
	return lo
}

// intern returns the literal for a, which it creates if need be.
func (db *DB) intern(a trail.Atom) Literal {
	if a.Relation == trail.Unequal || a.Var.Negated() {
		return db.intern(a.Not()).Not()
	}
	if db.index[a.Var.Index()].dictionary == 0 {
		db.index[a.Var.Index()].dictionary = int32(len(db.dictionaries))
		db.dictionaries = grow.Append(db.dictionaries, dictionary{})
	}
	dict := &db.dictionaries[db.index[a.Var.Index()].dictionary]
	points := &dict.atLeast
	if a.Relation == trail.Equal {
		points = &dict.equal
	}
	at := firstFrom(*points, a.Value)
	if at == len(*points) || (*points)[at].value != a.Value {
		*points = slices.Insert(*points, at, point{a.Value, db.newLiteral(a)})
		db.reindex(a.Var.Index())
	}
	return (*points)[at].lit
}

func (db *DB) newLiteral(a trail.Atom) Literal {
	if last := len(db.spare) - 1; last >= 0 {
		lit := db.spare[last]
		db.atoms[lit], db.atoms[lit.Not()], db.spare = a, a.Not(), db.spare[:last]
		db.truths[lit], db.truths[lit.Not()] = unknown, unknown
		return lit
	}
	db.atoms = grow.Append(db.atoms, a, a.Not())
	db.truths = append(db.truths, unknown, unknown)
	db.watches = grow.Append(db.watches, nil, nil)
	return Literal(len(db.atoms) - 2)
}

// Concerns reports whether some clause mentions x.
func (db *DB) Concerns(x trail.Var) bool { return db.index[x>>1].dictionary != 0 }

// Observe assigns the literals that a change to a domain has decided.
func (db *DB) Observe(s *trail.Store, c *trail.Change, events trail.Events) {
	entry := db.index[c.Var>>1]
	if lit := entry.only; lit == noLiteral {
		db.observeAll(s, c, events, &db.dictionaries[entry.dictionary])
	} else if db.truths[lit] == unknown {
		if v := db.atoms[lit].Value; s.Min(c.Var) >= v {
			db.assign(lit)
		} else if s.Max(c.Var) < v {
			db.assign(lit.Not())
		}
	}
}

func (db *DB) observeAll(s *trail.Store, c *trail.Change, events trail.Events, dict *dictionary) {
	lo, hi := s.Min(c.Var), s.Max(c.Var)
	if len(dict.atLeast) > 0 {
		if events&trail.Lower != 0 {
			db.assignBetween(dict.atLeast, c.OldMin+1, lo, 0)
		}
		if events&trail.Upper != 0 {
			db.assignBetween(dict.atLeast, hi+1, c.OldMax, 1)
		}
	}
	if len(dict.equal) == 0 {
		return
	}
	if lost, base, ok := s.Lost(c); ok && dict.byBit != nil {
		for ; lost != 0; lost &= lost - 1 {
			if lit := dict.byBit[(base+int64(bits.TrailingZeros64(lost)))&63]; lit != noLiteral && db.truths[lit] == unknown {
				db.assign(lit.Not())
			}
		}
		if lit := dict.byBit[lo&63]; lo == hi && lit != noLiteral && db.truths[lit] == unknown {
			db.assign(lit)
		}
		return
	}
	if events&trail.Lower != 0 {
		db.assignBetween(dict.equal, c.OldMin, lo-1, 1)
	}
	if events&trail.Upper != 0 {
		db.assignBetween(dict.equal, hi+1, c.OldMax, 1)
	}
	if events&trail.Fix != 0 {
		db.assignBetween(dict.equal, lo, lo, 0)
	} else if events&trail.Hole != 0 {
		for _, p := range dict.equal[firstFrom(dict.equal, lo+1):] {
			if p.value >= hi {
				break
			}
			if db.truths[p.lit] == unknown && !s.Contains(c.Var, p.value) {
				db.assign(p.lit.Not())
			}
		}
	}
}

// assignBetween assigns the literals, or with sign 1 their negations, of the
// points from lo to hi.
func (db *DB) assignBetween(points []point, lo, hi int64, sign Literal) {
	for _, p := range points[firstFrom(points, lo):] {
		if p.value > hi {
			break
		}
		switch lit := p.lit ^ sign; db.truths[lit] {
		case unknown:
			db.assign(lit)
		case isFalse:
			// A clause removed an inner value, but the domain could not record it.
			db.contradicted = lit
		}
	}
}

func (db *DB) assign(lit Literal) {
	db.truths[lit], db.truths[lit.Not()] = isTrue, isFalse
	db.assigned = append(db.assigned, lit)
}
