// The relation: the variables match one of the tuples, which may have stars. The
// algorithm is Compact-Table, with stars as in "Extending Compact-Table to
// Negative and Short Tables" by Verhaeghe, Lecoutre and Schaus.
//
// Domain consistent, woken by any removal, O(values × words) a call, idempotent.

package table

import (
	"math/bits"

	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/internal/kernel/words"
	"github.com/psolve/psolve/trail"
)

type supports struct {
	compact
	remembers bool
	residues  [][]residue // by term and mask, if it remembers
}

// A residue is the word of a mask that last met a live tuple.
type residue struct {
	word  uint64
	place int32
}

func (p *supports) Fork() core.Propagator {
	if !p.remembers {
		return &supports{compact: p.fork()}
	}
	residues, all := make([][]residue, len(p.terms)), make([]residue, p.relation.numMasks())
	for i, t := range p.terms {
		residues[i], all = all[:t.numBits()+1], all[t.numBits()+1:]
	}
	return &supports{p.fork(), true, residues}
}

func (p *supports) Propagate(s *trail.Store, changed []int32) core.Status {
	if !p.catchUp(s, changed) {
		return core.Failed
	}
	skip, open := soleChange(changed), 0
	for i := range p.terms {
		t := &p.terms[i]
		switch {
		case i == skip || s.Fixed(t.x):
		case p.remembers:
			p.filter(s, t, p.residues[i])
		default:
			p.filterAfresh(s, t)
		}
		if !s.Fixed(t.x) {
			open++
		}
	}
	return settled(open)
}

// filter removes the values of t that are in no live tuple.
func (p *supports) filter(s *trail.Store, t *term, residues []residue) {
	live := s.Cells(p.live, p.numWords)
	if t.starred {
		if r := &residues[t.star()]; live[r.place]&r.word != 0 || p.seek(live, t.column, t.star(), r) {
			return
		}
	}
	shrunk := false
	for w, word := range s.Words(t.x) {
		kept := word
		for rest := word; rest != 0; rest &= rest - 1 {
			bit := w*wordBits + bits.TrailingZeros64(rest)
			if r := &residues[bit]; live[r.place]&r.word == 0 && !p.seek(live, t.column, bit, r) {
				kept ^= rest & -rest
			}
		}
		if p.kept[w] = kept; kept != word {
			s.SetCell(t.seen+trail.Cell(w), kept)
			shrunk = true
		}
	}
	if shrunk {
		s.Keep(t.x, p.kept) // a live tuple keeps a value
	}
}

// filterAfresh is filter without residues.
func (p *supports) filterAfresh(s *trail.Store, t *term) {
	var found residue
	live := s.Cells(p.live, p.numWords)
	if t.starred && p.seek(live, t.column, t.star(), &found) {
		return
	}
	kept := p.kept[:copy(p.kept, s.Words(t.x))]
	for bit := range words.All(kept) {
		if !p.seek(live, t.column, bit, &found) {
			words.Remove(kept, bit)
			s.SetCell(t.seen+trail.Cell(bit/wordBits), kept[bit/wordBits])
		}
	}
	s.Keep(t.x, kept) // a live tuple keeps a value
}

// seek reports whether a mask of c has a live tuple, and notes in r where.
func (p *supports) seek(live []uint64, c *column, index int, r *residue) bool {
	words, places := c.mask(index)
	if len(words) == len(live) {
		for _, place := range p.active {
			if words[place]&live[place] != 0 {
				*r = residue{words[place], place}
				return true
			}
		}
		return false
	}
	for k, place := range places {
		if words[k]&live[place] != 0 {
			*r = residue{words[k], place}
			return true
		}
	}
	return false
}
