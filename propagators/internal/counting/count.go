// The relation: total is the number of terms that equal a variable. It keeps a
// tally for each value of that variable.
//
// Domain consistent. Woken by any removal. O(1) for each value lost by a term or left
// to the variable, and O(n) once the total is tight for them all. Not idempotent.

package counting

import (
	"slices"

	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/internal/kernel/words"
	"github.com/psolve/psolve/internal/num"
	"github.com/psolve/psolve/trail"
)

// maxTally caps the terms times the values of the tally for a Count.
const maxTally = 1 << 24

type count struct {
	tally
	sought *palette // the same values, for the variable alone
	total  trail.Var

	live  []uint64 // the row of the variable
	reach []int64  // by number of sure occurrences, the most possible ones
}

// Count requires total to be the number of terms that equal value. It posts
// nothing and returns false if value has too large a domain.
func Count(b *core.Builder, terms []trail.Var, value, total trail.Var) bool {
	if b.Size(value) > min(core.MaxHoles, maxTally/int64(len(terms)+1)) {
		return false
	}
	b.WantHoles(total)
	values := slices.Collect(b.Domain(value).All())
	p := &count{tally: newTally(b, newPalette(b, terms, values)), sought: newPalette(b, []trail.Var{value}, values), total: total}
	b.Post("count", core.Linear, p).Track(trail.Shrink, terms...).Watch(trail.Shrink, value, total)
	return true
}

func (p *count) Fork() core.Propagator {
	return &count{p.fork(), p.sought, p.total, words.New(len(p.values)), make([]int64, len(p.terms)+1)}
}

func (p *count) Propagate(s *trail.Store, changed []int32) core.Status {
	if !p.update(s, changed) {
		return core.Unfinished
	}
	p.sought.load(s, 0, p.live)
	for k := range words.All(p.live) {
		if sure, possible := p.occurrences(s, k); s.Next(p.total, sure-1) > possible {
			if s.Note(p.values[k], sure, possible); !s.Remove(p.sought.terms[0], p.values[k]) {
				return core.Failed
			}
		}
	}
	s.Note()
	p.sought.load(s, 0, p.live)
	return core.Progress.If(p.filterTotal(s) && p.filterTerms(s))
}

// filterTotal keeps the totals that some value can reach.
func (p *count) filterTotal(s *trail.Store) bool {
	leastSure, leastPossible := int64(num.Inf), int64(num.Inf)
	var mostSure, mostPossible int64
	for k := range words.All(p.live) {
		sure, possible := p.occurrences(s, k)
		leastSure, mostSure = min(leastSure, sure), max(mostSure, sure)
		leastPossible, mostPossible = min(leastPossible, possible), max(mostPossible, possible)
	}
	if !s.SetMin(p.total, leastSure) || !s.SetMax(p.total, mostPossible) {
		return false
	}
	if mostSure <= leastPossible+1 {
		return true // the ranges leave no gap
	}
	for n := leastSure; n <= mostSure; n++ {
		p.reach[n] = none
	}
	for k := range words.All(p.live) {
		sure, possible := p.occurrences(s, k)
		p.reach[sure] = max(p.reach[sure], possible)
	}
	for n, reached := leastSure, int64(none); n < mostSure; n++ {
		if reached = max(reached, p.reach[n]); reached < n && !s.Remove(p.total, n) {
			return false
		}
	}
	return true
}

// filterTerms acts when each value, if chosen, needs all its undecided terms, except
// at most one that is full and needs none. A term that has them all must then avoid
// the full one or, without that, take one of them.
func (p *count) filterTerms(s *trail.Store) bool {
	full := none
	for k := range words.All(p.live) {
		switch sure, possible := p.occurrences(s, k); {
		case sure == possible:
			return true
		case s.Next(p.total, sure-1) >= possible:
		case s.Next(p.total, sure) > possible && full == none:
			full = k
		default:
			return true
		}
	}
	for i, x := range p.terms {
		if words.FirstOutside(p.live, p.counted(s, i)) != none {
			continue
		}
		if s.Note(int64(i)); full == none && !p.keepWithin(s, x, p.live) || full != none && !s.Remove(x, p.values[full]) {
			return false
		}
	}
	return true
}
