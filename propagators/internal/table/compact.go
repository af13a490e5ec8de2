package table

import (
	"math/bits"

	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/trail"
)

// compact keeps the set of live tuples, those within the domains, as in
// "Compact-Table: Efficiently Filtering Table Constraints with Reversible Sparse
// Bit-Sets" by Demeulenaere et al.
//
// The nonzero words of that set are marked in a second bit set rather than kept
// in a permutation, so that all the state is in cells and survives a steal.
type compact struct {
	terms    []term
	live     trail.Cell // a bit for each tuple
	occupied trail.Cell // a bit for each word of live that is not zero
	numWords int
	explainer

	// Scratch space.
	active []int32  // the places marked in occupied
	union  []uint64 // by place; meaningful at the active ones
	kept   []uint64 // the values to keep of one variable
}

// A term is a variable with its column.
type term struct {
	*column
	x    trail.Var
	seen trail.Cell // the bits of x that live reflects
}

func newCompact(b *core.Builder, vars []trail.Var, r *relation) compact {
	p := compact{terms: make([]term, len(vars)), numWords: trail.WordsFor(r.numTuples), explainer: explainer{relation: r, scope: vars}}
	p.live, p.occupied = newFullSet(b, r.numTuples), newFullSet(b, p.numWords)
	for i, x := range vars {
		p.terms[i] = term{&r.columns[i], x, newFullSet(b, r.columns[i].numBits())}
	}
	return p
}

func (p *compact) fork() compact {
	widest := 0
	for _, t := range p.terms {
		widest = max(widest, t.numBits())
	}
	fork := *p
	fork.active, fork.union = make([]int32, 0, p.numWords), make([]uint64, p.numWords)
	fork.kept = make([]uint64, trail.WordsFor(widest))
	return fork
}

// catchUp drops the tuples that changes have killed, and reports whether any is
// left.
func (p *compact) catchUp(s *trail.Store, changed []int32) bool {
	active := p.active[:0]
	for w, word := range s.Cells(p.occupied, trail.WordsFor(p.numWords)) {
		for ; word != 0; word &= word - 1 {
			active = append(active, int32(w*wordBits+bits.TrailingZeros64(word)))
		}
	}
	p.active = active
	for _, i := range changed {
		if p.update(s, &p.terms[i]); len(p.active) == 0 {
			return false
		}
	}
	return true
}

// update drops the tuples with a value that t has lost. It goes by the lost
// values or by the remaining ones, whichever are fewer.
func (p *compact) update(s *trail.Store, t *term) {
	words := s.Words(t.x)
	seen := s.Cells(t.seen, len(words))
	lost := 0
	for w, word := range words {
		lost += bits.OnesCount64(seen[w] ^ word)
	}
	if lost == 0 {
		return
	}
	// With byLoss all ones, "& byLoss" picks a term and "^ byLoss" inverts one.
	count, byLoss := int(s.Size(t.x)), uint64(0)
	if t.starred {
		count++
	}
	if lost < count {
		count, byLoss = lost, ^uint64(0)
	}
	var union []uint64
	for w, word := range words {
		for rest := word ^ seen[w]&byLoss; rest != 0; rest &= rest - 1 {
			union = p.unite(union, t.column, w*wordBits+bits.TrailingZeros64(rest), count == 1)
		}
		if seen[w] != word {
			s.SetCell(t.seen+trail.Cell(w), word)
		}
	}
	if t.starred && byLoss == 0 {
		union = p.unite(union, t.column, t.star(), false)
	}
	p.intersect(s, union, byLoss)
}

// unite adds a mask of c to union, which is nil at first. A whole mask that is
// alone in the union is not copied.
func (p *compact) unite(union []uint64, c *column, index int, alone bool) []uint64 {
	words, places := c.mask(index)
	whole := len(words) == p.numWords
	if whole && alone {
		return words
	}
	if union == nil {
		union = p.union
		for _, place := range p.active {
			union[place] = 0
		}
	}
	if whole {
		for _, place := range p.active {
			union[place] |= words[place]
		}
		return union
	}
	for k, place := range places {
		union[place] |= words[k]
	}
	return union
}

// intersect keeps the live tuples that are in mask ^ invert.
func (p *compact) intersect(s *trail.Store, mask []uint64, invert uint64) {
	live, active := s.Cells(p.live, p.numWords), p.active[:0]
	for _, place := range p.active {
		word := live[place] & (mask[place] ^ invert)
		if word != live[place] {
			s.SetCell(p.live+trail.Cell(place), word)
		}
		if word != 0 {
			active = append(active, place)
		} else {
			cell := p.occupied + trail.Cell(place>>6)
			s.SetCell(cell, s.Cell(cell)&^(1<<(place&63)))
		}
	}
	p.active = active
}

// soleChange returns the only position in changed, or -1. The values of that
// variable have lost no support. A first call lists at least two positions.
func soleChange(changed []int32) int {
	if len(changed) == 1 {
		return int(changed[0])
	}
	return -1
}

// settled returns the status of a domain consistent table in which the given
// number of variables is not fixed.
func settled(open int) core.Status {
	if open <= 1 {
		return core.Entailed
	}
	return core.Fixpoint
}
