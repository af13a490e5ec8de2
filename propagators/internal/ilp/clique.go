package ilp

import (
	"slices"

	"github.com/psolve/psolve/internal/num"
)

const (
	// cliqueBudget caps the work of merging.
	cliqueBudget = 1 << 22
	// maxGrown is the length up to which a clique is worth trying to extend.
	maxGrown = 64
)

// A Literal is a binary column or, with the low bit set, its complement.
type Literal int32

// literalOf returns the literal that makes t larger.
func literalOf(t Term) Literal { return Literal(2*t.Column) + Literal(num.Bit(t.Coeff < 0)) }

func (l Literal) column() int32 { return int32(l / 2) }

func (l Literal) value(values []float64) float64 {
	if l&1 == 1 {
		return 1 - values[l.column()]
	}
	return values[l.column()]
}

func (s *Sum) addLiteral(l Literal, coeff int64) {
	if l&1 == 1 {
		coeff = -coeff
		s.Bound = s.Bound.Plus(num.Widen(coeff))
	}
	s.AddTerm(l.column(), coeff)
}

// conflicts is a graph of literals that exclude each other, held as cliques.
type conflicts struct {
	cliques [][]Literal
	at      [][]int32 // by literal: its cliques

	stamps []int32 // by literal: the last call of markNeighbours that reached it
	stamp  int32
	work   int64
}

func (c *conflicts) add(clique []Literal) {
	for _, l := range clique {
		c.at[l] = append(c.at[l], int32(len(c.cliques)))
	}
	c.cliques = append(c.cliques, clique)
}

// exclusive returns the literals of r of which no two can hold together, if there are two.
func (b Box) exclusive(r *Row) (clique []Literal) {
	least, _ := b.Range(r.Terms)
	if !num.Finite(least) {
		return nil
	}
	room := num.Sub(r.Bound, least)
	for _, t := range r.Terms {
		if b.Binary(t.Column) && 2*num.Abs(t.Coeff) > room {
			clique = append(clique, literalOf(t))
		}
	}
	if len(clique) < 2 {
		return nil
	}
	return clique
}

// markNeighbours stamps the literals that l excludes, and appends them to list.
func (c *conflicts) markNeighbours(list []Literal, l Literal) []Literal {
	c.stamp++
	for _, k := range c.at[l] {
		for _, other := range c.cliques[k] {
			if other != l && c.stamps[other] != c.stamp {
				c.stamps[other] = c.stamp
				list = append(list, other)
			}
		}
		c.work += int64(2 + len(c.cliques[k]))
	}
	return list
}

// grow extends a clique until it is maximal or the budget is spent, preferring the literals that are in many.
func (c *conflicts) grow(clique []Literal) []Literal {
	candidates := c.markNeighbours(nil, clique[0])
	var scratch []Literal
	for next := 1; len(candidates) > 0 && c.work <= cliqueBudget; next++ {
		if next == len(clique) {
			clique = append(clique, slices.MaxFunc(candidates, func(a, b Literal) int { return len(c.at[a]) - len(c.at[b]) }))
		}
		scratch = c.markNeighbours(scratch[:0], clique[next])
		c.work += int64(2 * len(candidates))
		candidates = slices.DeleteFunc(candidates, func(l Literal) bool { return c.stamps[l] != c.stamp })
	}
	return clique
}

// MergeCliques finds the conflicts in the rows of p, and replaces the rows that only allow at
// most one of some literals by maximal cliques.
func (p *Program) MergeCliques() {
	c := conflicts{at: make([][]int32, 2*len(p.Lower)), stamps: make([]int32, 2*len(p.Lower))}
	atMostOnes := make([][]Literal, len(p.Rows))
	for i, r := range p.Rows {
		clique := p.exclusive(r)
		if clique == nil {
			continue
		}
		c.add(clique)
		if least, _ := p.Range(r.Terms); len(clique) == len(r.Terms) && r.Plain() && !r.Equal && r.Bound == least+1 {
			atMostOnes[i] = clique
		}
	}
	merged := conflicts{at: make([][]int32, len(c.at))}
	var sum Sum
	for i, clique := range atMostOnes {
		switch {
		case clique == nil || len(clique) > maxGrown || c.work > cliqueBudget:
		case len(clique) == 2 && merged.joins(clique[0], clique[1]):
			p.Rows[i] = nil
		default:
			clique = c.grow(slices.Clone(clique))
			merged.add(clique)
			sum.setClique(len(p.Lower), clique)
			p.Rows[i] = NewRow(sum.AppendTerms(nil), sum.Bound.Narrow(), false)
		}
	}
	p.Rows = slices.DeleteFunc(p.Rows, func(r *Row) bool { return r == nil })
}

// joins reports whether one clique has both literals.
func (c *conflicts) joins(a, b Literal) bool {
	if len(c.at[a]) > len(c.at[b]) {
		a, b = b, a
	}
	return slices.ContainsFunc(c.at[a], func(k int32) bool {
		_, found := slices.BinarySearch(c.at[b], k)
		return found
	})
}

func (s *Sum) setClique(columns int, clique []Literal) {
	s.Reset(columns)
	s.Bound = num.Widen(1)
	for _, l := range clique {
		s.addLiteral(l, 1)
	}
}
