// Package counting propagates constraints on how often values occur: Among, Count,
// Cardinality, NValues, and distinctness with exceptions.
//
// Any variable may be negated, repeated or fixed, and may span all 64 bits. The
// strength that a file claims is for distinct, enumerated variables.
package counting

import (
	"slices"

	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/internal/kernel/words"
	"github.com/psolve/psolve/model"
	"github.com/psolve/psolve/trail"
)

// none is no term or value.
const none = -1

// A palette numbers some values in ascending order, and reads each term as its
// row: the set of those numbers that it has. Its other values are unlisted.
type palette struct {
	values []int64
	gaps   []model.Range // the unlisted values
	terms  []trail.Var
	views  []view
	width  int // the words in a row
}

// A view tells whether bit k + shift of a term stands for value number k.
type view struct {
	shift   int32
	aligned bool
}

// newPalette takes values that ascend, at least one.
func newPalette(b *core.Builder, terms []trail.Var, values []int64) *palette {
	p := &palette{values, model.Values(values...).Complement().Ranges(), slices.Clone(terms), make([]view, len(terms)), trail.WordsFor(len(values))}
	first, last := values[0], values[len(values)-1]
	consecutive := last-first == int64(len(values)-1)
	for i, x := range terms {
		if b.WantHoles(x) && consecutive && b.Min(x) <= last && b.Max(x) >= first && words.Consecutive(b, x) {
			p.views[i] = view{int32(first - b.Min(x)), true}
		}
	}
	return p
}

// row returns set i of many that lie end to end.
func (p *palette) row(sets []uint64, i int) []uint64 { return sets[i*p.width : (i+1)*p.width] }

// load sets row to that of term i.
func (p *palette) load(s *trail.Store, i int, row []uint64) {
	x := p.terms[i]
	if v := p.views[i]; v.aligned {
		own := s.Words(x)
		for w := range row {
			row[w] = words.Window(own, w*words.Bits+int(v.shift))
		}
		row[len(row)-1] &= ^uint64(0) >> (uint(-len(p.values)) % words.Bits)
		return
	}
	clear(row)
	for k := p.from(s.Min(x)); k < len(p.values) && p.values[k] <= s.Max(x); k++ {
		if s.Contains(x, p.values[k]) {
			words.Add(row, k)
		}
	}
}

// loadCost returns the most steps that it takes to load every term.
func (p *palette) loadCost(b *core.Builder) (steps int) {
	for i, x := range p.terms {
		if steps += p.width; !p.views[i].aligned {
			steps += p.from(b.Max(x)) - p.from(b.Min(x))
		}
	}
	return steps
}

// from returns the number of the first value that is at least v.
func (p *palette) from(v int64) int {
	k, _ := slices.BinarySearch(p.values, v)
	return k
}

// number returns the number of the value of term i, which is fixed, or none.
func (p *palette) number(s *trail.Store, i int) int {
	v := s.Min(p.terms[i])
	if k := uint64(v - p.values[0]); k < uint64(len(p.values)) && p.values[k] == v {
		return int(k)
	}
	if k, found := slices.BinarySearch(p.values, v); found {
		return k
	}
	return none
}

// hasUnlisted reports whether term i may have a value outside its current row.
func (p *palette) hasUnlisted(s *trail.Store, i int, row []uint64) bool {
	return s.Size(p.terms[i]) > int64(words.Count(row))
}

// keep removes from term i the values of its row that are not allowed.
func (p *palette) keep(s *trail.Store, i int, row, allowed []uint64) bool {
	if words.FirstOutside(row, allowed) == none {
		return true
	}
	for k := range words.All(row) {
		if !words.Has(allowed, k) && !s.Remove(p.terms[i], p.values[k]) {
			return false
		}
	}
	return true
}

// keepWithin removes from x every value that is not in row.
func (p *palette) keepWithin(s *trail.Store, x trail.Var, row []uint64) bool {
	previous := none
	for k := range words.All(row) {
		if previous == none && !s.SetMin(x, p.values[k]) ||
			previous != none && !removeRange(s, x, p.values[previous]+1, p.values[k]-1) {
			return false
		}
		previous = k
	}
	return previous != none && s.SetMax(x, p.values[previous])
}

// removeRange removes the values of x from lo to hi, as far as the store can.
func removeRange(s *trail.Store, x trail.Var, lo, hi int64) bool {
	switch {
	case lo > hi || hi < s.Min(x) || lo > s.Max(x):
	case lo <= s.Min(x):
		return hi < s.Max(x) && s.SetMin(x, hi+1)
	case hi >= s.Max(x):
		return s.SetMax(x, lo-1)
	case s.Enumerated(x):
		for v := s.Next(x, lo-1); v <= hi; v = s.Next(x, v) {
			s.Remove(x, v)
		}
	}
	return true
}

// meets reports whether x has a value in one of ranges, which ascend.
func meets(s *trail.Store, x trail.Var, ranges []model.Range) bool {
	for _, r := range reaching(ranges, s.Min(x)) {
		if r.Min > s.Max(x) {
			break
		}
		if r.Min <= s.Min(x) || r.Max >= s.Max(x) || s.Next(x, r.Min-1) <= r.Max {
			return true
		}
	}
	return false
}

// reaching returns ranges, which ascend, without those that end below v.
func reaching(ranges []model.Range, v int64) []model.Range {
	lo, hi := 0, len(ranges)
	for lo < hi {
		if middle := (lo + hi) / 2; ranges[middle].Max < v {
			lo = middle + 1
		} else {
			hi = middle
		}
	}
	return ranges[lo:]
}

// A Quota bounds a number of occurrences. For an exact number, both are the same.
type Quota struct{ AtLeast, AtMost trail.Var }

// admit narrows the quota to a number from lo to hi.
func (q Quota) admit(s *trail.Store, lo, hi int64) bool {
	return s.SetMin(q.AtMost, lo) && s.SetMax(q.AtLeast, hi)
}

// subscribe watches or tracks the bounds that can force a term, and returns the
// number of variables that this took.
func (q Quota) subscribe(to func(trail.Events, ...trail.Var) core.Handle) int {
	if q.AtLeast == q.AtMost {
		to(trail.Bounds, q.AtLeast)
		return 1
	}
	to(trail.Lower, q.AtLeast)
	to(trail.Upper, q.AtMost)
	return 2
}
