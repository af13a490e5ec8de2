package counting

import (
	"slices"

	"github.com/psolve/psolve/internal/kernel/cite"
	"github.com/psolve/psolve/internal/kernel/words"
	"github.com/psolve/psolve/internal/num"
	"github.com/psolve/psolve/trail"
)

// This file explains NValues. A bound of the total has a witness: terms that must differ,
// or terms confined to few values. A change to a term has the witness that its opposite
// would give, against the limit of the total.

// Explain reads the note of a change to a term; without one, a is on the total.
func (p *nValues) Explain(r *trail.Reason, a trail.Atom) bool {
	switch notes := r.Notes(); {
	case len(notes) == 0 && a.Var == p.total:
		return p.citeMany(r, a.Value)
	case len(notes) == 0:
		return p.citeFew(r, -a.Value, noAssumption())
	case notes[0] == atMinimum:
		r.AddMin(p.total)
		return p.citeFew(r, r.Min(p.total)-1, a.Not())
	default:
		return p.citeTooMany(r, a, notes[1:])
	}
}

// citeMany cites that at least n values were in use.
func (p *nValues) citeMany(r *trail.Reason, n int64) bool {
	p.recallNeedy(r)
	clear(p.taken)
	if p.citeDisjoint(r, n, nil) {
		return true
	}
	clear(p.taken)
	return p.citeDisjoint(r, n-2, nil) && p.citeDisagreement(r)
}

// citeTooMany cites that the total was used up by other values than the one that a removes.
func (p *nValues) citeTooMany(r *trail.Reason, a trail.Atom, disjoint []int64) bool {
	p.recallNeedy(r)
	r.AddMax(p.total)
	for _, x := range p.terms {
		k, listed := slices.BinarySearch(p.values, cite.ValueOf(x, a))
		if x.Abs() != a.Var || !listed {
			continue
		}
		clear(p.taken)
		words.Add(p.taken, k)
		if p.citeDisjoint(r, r.Max(p.total), disjoint) {
			return true
		}
	}
	return false
}

// recallNeedy recalls the rows, and lists the terms that had no unlisted value, smallest first.
func (p *nValues) recallNeedy(r *trail.Reason) {
	p.needy = p.needy[:0]
	for i := range p.terms {
		row := p.row(p.rows, i)
		unlisted := p.recall(r, i, row)
		if !unlisted {
			p.needy = append(p.needy, uint64(words.Count(row))<<32|uint64(i))
		}
	}
	slices.Sort(p.needy)
}

// citeDisjoint cites n needy terms that share no value with each other or with taken, and
// adds their values to that. It tries the preferred ones first. If it fails, it cites nothing.
func (p *nValues) citeDisjoint(r *trail.Reason, n int64, preferred []int64) bool {
	first := len(r.Atoms)
	try := func(i int) {
		if row := p.row(p.rows, i); n > 0 && !words.Meet(row, p.taken) {
			words.AddAll(p.taken, row)
			p.citeWithin(r, i, row, true)
			n--
		}
	}
	for _, i := range preferred {
		try(int(i))
	}
	for _, key := range p.needy {
		try(int(uint32(key)))
	}
	return n <= 0 || cite.Retract(r, first)
}

// citeDisagreement cites needy terms that avoid taken and have no value in common, so
// that they use two more.
func (p *nValues) citeDisagreement(r *trail.Reason) bool {
	common := p.enough
	for w := range common {
		common[w] = ^p.taken[w]
	}
	for _, key := range p.needy {
		i := int(uint32(key))
		row := p.row(p.rows, i)
		if words.Meet(row, p.taken) || words.FirstOutside(common, row) == none {
			continue
		}
		for w := range row {
			p.allowed[w] = row[w] | ^(common[w] | p.taken[w])
			common[w] &= row[w]
		}
		p.citeWithin(r, i, p.allowed, true)
		if words.Count(common) == 0 {
			return true
		}
	}
	return false
}

// citeFew cites that at most n values can be in use, under an assumption: those of a set,
// and one for each term that is not confined to it. The set is the values taken, or else
// all that were left.
func (p *nValues) citeFew(r *trail.Reason, n int64, assumed trail.Atom) bool {
	clear(p.taken)
	clear(p.fresh)
	for i, x := range p.terms {
		row := p.row(p.rows, i)
		p.recall(r, i, row)
		for k := range words.All(row) {
			if !admits(assumed, x, p.values[k]) {
				words.Remove(row, k)
			}
		}
		if r.Fixed(x) {
			words.AddAll(p.taken, row)
		}
		words.AddAll(p.fresh, row)
	}
	return p.citeConfined(r, p.taken, n, assumed) || p.citeConfined(r, p.fresh, n, assumed)
}

// citeConfined is citeFew for one set. If it fails, it cites nothing.
func (p *nValues) citeConfined(r *trail.Reason, set []uint64, n int64, assumed trail.Atom) bool {
	first, excess := len(r.Atoms), num.Sub(int64(words.Count(set)+len(p.terms)), n)
	for i := 0; i < len(p.terms) && excess > 0; i++ {
		if words.FirstOutside(p.row(p.rows, i), set) == none {
			p.citeWithin(r, i, p.excuse(set, p.terms[i], assumed), false)
			excess--
		}
	}
	return excess <= 0 || cite.Retract(r, first)
}

// excuse returns set with the values that an assumption denies x, which need no citing.
func (p *nValues) excuse(set []uint64, x trail.Var, assumed trail.Atom) []uint64 {
	if x.Abs() != assumed.Var.Abs() {
		return set
	}
	copy(p.allowed, set)
	for k, v := range p.values {
		if !admits(assumed, x, v) {
			words.Add(p.allowed, k)
		}
	}
	return p.allowed
}
