// Package alldiff propagates the constraint that terms take different values.
//
// Every strength removes the value of a fixed term from the others. The stronger
// ones add a second propagator, which the queue runs after the cheap ones.
package alldiff

import (
	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/internal/num"
	"github.com/psolve/psolve/trail"
)

// A Strength says how much propagation removes.
type Strength uint8

const (
	// Auto picks a strength from the root domains.
	Auto Strength = iota
	// Value only removes the values of fixed terms.
	Value
	// Bounds also reaches bounds consistency.
	Bounds
	// Domain reaches domain consistency, unless the terms have thousands of
	// values between them. Then it is Bounds.
	Domain
)

const kind = "alldifferent"

// A term is x + offset.
type term struct {
	offset int64
	x      trail.Var
}

func (t term) negatedIf(negated bool) term {
	if negated {
		return term{-t.offset, t.x.Neg()}
	}
	return t
}

// Post requires all vars[i] + offsets[i] to differ. Nil offsets are zeros. Each
// sum must stay within model.MinValue and model.MaxValue.
func Post(b *core.Builder, vars []trail.Var, offsets []int64, strength Strength) {
	terms, distinct := make([]term, len(vars)), make(map[term]bool, len(vars))
	var open []term
	for i, x := range vars {
		b.Poll(core.ItemWork)
		if terms[i].x = x; offsets != nil {
			terms[i].offset = offsets[i]
		}
		if distinct[terms[i]] = true; !b.Fixed(x) {
			open = append(open, terms[i])
		}
	}
	if len(distinct) < len(terms) || countValues(b, terms) < int64(len(terms)) {
		b.Clause()
		return
	}
	if len(terms) < 2 {
		return
	}
	enumerated := b.WantHoles(vars...)
	postValues(b, terms)
	if strength == Auto {
		strength = choose(b, open, int64(len(terms)-len(open)), enumerated)
	}
	if strength == Value || enumerated && len(open) <= 2 {
		return
	}
	if strength == Bounds || !enumerated || !postMatching(b, open) {
		postBounds(b, terms)
	}
}

// choose returns the strength that usually pays on terms that are not fixed. The
// values of the fixed ones are still in their domains.
func choose(b *core.Builder, terms []term, fixed int64, enumerated bool) Strength {
	n := int64(len(terms))
	var roomy, ample, largest int64
	for _, t := range terms {
		size := b.Size(t.x) - fixed
		ample, roomy, largest = ample+num.Bit(size >= n), roomy+num.Bit(size >= 2*n), max(largest, size)
	}
	switch {
	case !enumerated || 4*roomy > 3*n && largest > 40:
		return Bounds // such domains mostly shrink through arithmetic
	case 4*roomy > 3*n, ample == n && countValues(b, terms)-fixed >= 2*n-1:
		return Value // like the diagonals of a board, where Hall sets are rare
	default:
		return Domain
	}
}

// countValues returns the size of the union of the root domains of terms,
// saturated.
func countValues(b *core.Builder, terms []term) int64 {
	offsets := make([]int64, len(terms))
	for i, t := range terms {
		offsets[i] = t.offset
	}
	return b.Union(variables(terms), offsets).Size()
}

func variables(terms []term) []trail.Var {
	vars := make([]trail.Var, len(terms))
	for i, t := range terms {
		vars[i] = t.x
	}
	return vars
}
