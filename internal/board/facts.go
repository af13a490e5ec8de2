package board

import (
	"slices"

	"github.com/psolve/psolve/trail"
)

// A factLog lists facts in the order they came. A bound takes the place of the weaker one
// before it, so the log does not grow while a bound creeps.
type factLog struct {
	entries []fact
	latest  map[subject]fact
	added   int
}

type fact struct {
	posting
	serial int // how many came before it
}

// A subject is what a fact is about: for a bound, its atom without the value.
type subject struct {
	atom    trail.Atom
	dialect dialect
}

func subjectOf(p posting) subject {
	s := subject{p.atoms[0], p.dialect}
	if s.atom.Relation == trail.AtLeast {
		s.atom.Value = 0
	}
	return s
}

func (l *factLog) add(p posting) {
	about := subjectOf(p)
	if known, ok := l.latest[about]; ok && known.atoms[0].Value >= p.atoms[0].Value {
		return
	}
	if l.latest == nil {
		l.latest = map[subject]fact{}
	}
	l.latest[about] = fact{p, l.added}
	l.entries = append(l.entries, l.latest[about])
	l.added++
	if len(l.entries) > 2*len(l.latest) {
		l.entries = slices.DeleteFunc(l.entries, l.superseded)
	}
}

func (l *factLog) superseded(f fact) bool { return l.latest[subjectOf(f.posting)].serial != f.serial }

// since returns the facts that still stand, from the given serial number on.
func (l *factLog) since(serial int) (news []posting) {
	first, _ := slices.BinarySearchFunc(l.entries, serial, func(f fact, serial int) int { return f.serial - serial })
	for _, f := range l.entries[first:] {
		if !l.superseded(f) {
			news = append(news, f.posting)
		}
	}
	return news
}
