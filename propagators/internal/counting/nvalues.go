// The relation: total is the number of values that the terms take, but for some
// excepted ones. It is at least the number taken already plus a greedy set of terms
// with disjoint domains, as in "Filtering Algorithms for the NValue Constraint" by
// Bessiere, Hebrard, Hnich, Kiziltan and Walsh. It is at most the number taken plus
// the fresh values, or the terms that have one. The terms are pruned at either limit.
//
// Full consistency is NP-hard. Woken by any removal from a term and by the bounds of
// the total, O(n) set operations and a sort a call, not idempotent.

package counting

import (
	"math/bits"
	"slices"

	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/internal/kernel/words"
	"github.com/psolve/psolve/model"
	"github.com/psolve/psolve/trail"
)

// maxSurvey caps the steps in which a call reads the domains, since it cannot be
// interrupted. Beyond that, only the bounds are used.
const maxSurvey = 1 << 22

type nValues struct {
	*palette
	total trail.Var

	rows   []uint64
	taken  []uint64 // the values of fixed terms; the others are fresh
	fresh  []uint64 // those that a term has
	shared []uint64 // those that several terms have
	enough []uint64 // the values that the fewest possible are among
	open   []int    // the terms that have a fresh value
	needy  []uint64 // those that have no other, each as its size times 2^32 plus itself

	disjoint []int64  // a note: the tag atMaximum, then the needy terms that share no value
	allowed  []uint64 // scratch space for reasons
}

// The note of a change to a term starts with the limit of the total that forced it.
const (
	atMinimum = iota
	atMaximum
)

// NValues requires total to be the number of values that terms take outside except.
func NValues(b *core.Builder, terms []trail.Var, except model.Domain, total trail.Var) {
	values := b.Union(terms, nil).Intersect(except.Complement())
	if values.Empty() {
		b.Clause(trail.Eq(total, 0))
		return
	}
	var p core.Propagator = &wideNValues{terms: slices.Clone(terms), except: except.Ranges(), counted: except.Complement().Ranges(), total: total}
	events := trail.Bounds
	if values.Size() <= core.MaxHoles {
		if pal := newPalette(b, terms, slices.Collect(values.All())); pal.loadCost(b) <= maxSurvey {
			p, events = &nValues{palette: pal, total: total}, trail.Shrink
		}
	}
	b.Post("nvalues", core.LogLinear, p).Watch(events, terms...).Watch(trail.Bounds, total)
}

func (p *nValues) Fork() core.Propagator {
	m := len(p.values)
	return &nValues{
		palette: p.palette, total: p.total, rows: make([]uint64, len(p.terms)*p.width),
		taken: words.New(m), fresh: words.New(m), shared: words.New(m), enough: words.New(m), allowed: words.New(m),
	}
}

func (p *nValues) Propagate(s *trail.Store, _ []int32) core.Status {
	p.survey(s)
	taken, open, fresh := int64(words.Count(p.taken)), int64(len(p.open)), int64(words.Count(p.fresh))
	least := taken + p.fewestFresh()
	if !s.SetMin(p.total, least) || !s.SetMax(p.total, taken+min(open, fresh)) {
		return core.Failed
	}
	if open == 0 {
		return core.Entailed
	}
	return core.Progress.If((s.Max(p.total) > least || p.keepEnough(s)) &&
		(s.Min(p.total) < taken+open || p.useEveryTerm(s)) &&
		(s.Min(p.total) < taken+fresh || p.useEveryValue(s)))
}

// survey reads the domains.
func (p *nValues) survey(s *trail.Store) {
	clear(p.taken)
	clear(p.fresh)
	clear(p.shared)
	for i, x := range p.terms {
		if s.Fixed(x) {
			if k := p.number(s, i); k != none {
				words.Add(p.taken, k)
			}
		}
	}
	p.open, p.needy = p.open[:0], p.needy[:0]
	for i, x := range p.terms {
		if s.Fixed(x) {
			continue
		}
		row, size := p.row(p.rows, i), 0
		p.load(s, i, row)
		for w, word := range row {
			word &^= p.taken[w]
			p.shared[w] |= p.fresh[w] & word
			p.fresh[w] |= word
			size += bits.OnesCount64(word)
		}
		if size > 0 {
			p.open = append(p.open, i)
		}
		if int64(size) == s.Size(x) {
			p.needy = append(p.needy, uint64(size)<<32|uint64(i))
		}
	}
}

// fewestFresh returns a lower bound on the number of fresh values in use, and sets
// enough to those that can be if it is reached.
func (p *nValues) fewestFresh() int64 {
	clear(p.enough)
	p.disjoint = append(p.disjoint[:0], atMaximum)
	slices.Sort(p.needy)
	for _, key := range p.needy {
		if row := p.row(p.rows, int(uint32(key))); !words.Meet(row, p.enough) {
			words.AddAll(p.enough, row)
			p.disjoint = append(p.disjoint, int64(uint32(key)))
		}
	}
	if n := len(p.disjoint) - 1; n != 1 {
		return int64(n)
	}
	// One value is enough only if all the needy terms have it.
	for _, key := range p.needy {
		for w, word := range p.row(p.rows, int(uint32(key))) {
			p.enough[w] &= word
		}
	}
	if words.Count(p.enough) > 0 {
		return 1
	}
	copy(p.enough, p.fresh)
	return 2
}

func (p *nValues) keepEnough(s *trail.Store) bool {
	words.AddAll(p.enough, p.taken)
	s.Note(p.disjoint...)
	for _, i := range p.open {
		if !p.keep(s, i, p.row(p.rows, i), p.enough) {
			return false
		}
	}
	return true
}

// useEveryTerm gives a fresh value to each term that has one.
func (p *nValues) useEveryTerm(s *trail.Store) bool {
	s.Note(atMinimum)
	for _, i := range p.open {
		row := p.row(p.rows, i)
		for w := range row {
			row[w] &= p.fresh[w]
		}
		if p.hasUnlisted(s, i, row) && !p.keepWithin(s, p.terms[i], row) {
			return false
		}
	}
	return true
}

// useEveryValue assigns each fresh value that just one term has.
func (p *nValues) useEveryValue(s *trail.Store) bool {
	s.Note(atMinimum)
	words.AddAll(p.shared, p.taken)
	for _, i := range p.open {
		if k := words.FirstOutside(p.row(p.rows, i), p.shared); k != none && !s.Assign(p.terms[i], p.values[k]) {
			return false
		}
	}
	return true
}
