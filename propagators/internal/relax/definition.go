package relax

import (
	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/internal/num"
	"github.com/psolve/psolve/propagators/internal/linear"
	"github.com/psolve/psolve/trail"
)

// maxChain caps how many definitions follow from each other.
const maxChain = 16

// definitions holds the variables, not negated, that are functions of others.
type definitions map[trail.Var]definition

// A definition is one of affine, truth, *Lookup and total.
type definition interface {
	// input returns the one variable that it is a function of.
	input() (_ trail.Var, ok bool)
}

// affine is scale * x + offset.
type affine struct {
	x             trail.Var
	scale, offset int64 // the scale is positive
}

// truth is the larger of two values where an atom holds, and else the smaller.
type truth trail.Atom

// total is a sum of terms and a constant.
type total struct {
	terms    []linear.Term
	constant int64
}

func (d affine) input() (trail.Var, bool)  { return d.x, true }
func (d truth) input() (trail.Var, bool)   { return d.Var, true }
func (d *Lookup) input() (trail.Var, bool) { return d.Index.Var, true }
func (total) input() (trail.Var, bool)     { return 0, false }

// chain follows the definitions from x, and returns the last variable and how many there were.
func (ds definitions) chain(x trail.Var) (source trail.Var, length int) {
	for ; ds[x.Abs()] != nil; length++ {
		next, ok := ds[x.Abs()].input()
		if !ok {
			break
		}
		x = next
	}
	return x.Abs(), length
}

func (ds definitions) source(x trail.Var) trail.Var {
	source, _ := ds.chain(x)
	return source
}

// define makes x a function of one other variable, if that makes no cycle and no long chain.
func (b *builder) define(x trail.Var, d definition) {
	input, _ := d.input()
	source, length := b.chain(input)
	length += 1 + b.depths[x]
	if b.definitions[x] == nil && !b.root.Fixed(x) && source != x && length <= maxChain {
		b.definitions[x] = d
		b.depths[source] = max(b.depths[source], length)
	}
}

// equation returns the constraint of f, if that is an equation that always holds.
func (b *builder) equation(f Fact) (_ linear.Constraint, ok bool) {
	s, ok := f.(*sum)
	if !ok || s.Relation != linear.Equal || !b.root.True(s.guard) {
		return linear.Constraint{}, false
	}
	return s.Constraint, true
}

// solvedFor returns the other terms of an equation, as the definition of the variable behind
// the term at a position. That has a coefficient of 1.
func solvedFor(k linear.Constraint, position int) total {
	sign := trail.Var(num.Bit(!k.Terms[position].Var.Negated()))
	d := total{constant: k.Bound * (2*int64(sign) - 1)}
	for i, t := range k.Terms {
		if i != position {
			d.terms = append(d.terms, linear.Term{Coeff: t.Coeff, Var: t.Var ^ sign})
		}
	}
	return d
}

func (b *builder) defineAffine(f Fact) {
	k, ok := b.equation(f)
	if !ok || len(k.Terms) != 2 {
		return
	}
	for _, position := range [...]int{1, 0} {
		if k.Terms[position].Coeff == 1 {
			d := solvedFor(k, position)
			b.define(k.Terms[position].Var.Abs(), affine{d.terms[0].Var, d.terms[0].Coeff, d.constant})
		}
	}
}

// defineTruth finds the pairs of clauses that make a variable of two values follow an atom.
func (b *builder) defineTruth(f Fact) {
	c, ok := f.(clause)
	if !ok || len(c) != 2 {
		return
	}
	b.pairs[[2]trail.Atom(c)] = true
	if !b.pairs[[2]trail.Atom{c[0].Not(), c[1].Not()}] && !b.pairs[[2]trail.Atom{c[1].Not(), c[0].Not()}] {
		return
	}
	for i := range c {
		own, other := b.resolve(c[i]), b.resolve(c[1-i].Not())
		if x := own.Var.Abs(); b.root.Size(x) == 2 && !b.root.True(own) && !b.root.False(own) {
			b.define(x, truth(core.Signed(other, holds(own, b.root.Max(x)))))
		}
	}
}

func (b *builder) defineLookup(f Fact) {
	l, ok := f.(*Lookup)
	if !ok || l.Result.Negated() {
		return
	}
	b.encode(l.Index.Var)
	if b.hasValues(l.Index.Var) {
		b.define(l.Result, l)
	}
}

// defineCost replaces the cost by the sum that it equals, which keeps that long row out of the program.
func (b *Builder) defineCost(f Fact) {
	k, ok := b.equation(f)
	if !ok || len(k.Terms) < 3 {
		return
	}
	cost := b.source(b.cost)
	position, uses := 0, 0
	for i, t := range k.Terms {
		if b.source(t.Var) == cost {
			position = i
			uses++
		}
	}
	if t := k.Terms[position]; uses == 1 && t.Coeff == 1 && t.Var.Abs() == cost && b.definitions[cost] == nil && !b.encoded[cost] {
		b.definitions[cost] = solvedFor(k, position)
	}
}

// resolve returns an atom that holds exactly where a does. Unless the root decides it, its
// variable is neither affine nor a truth.
func (b *builder) resolve(a trail.Atom) trail.Atom {
	for !b.root.True(a) && !b.root.False(a) {
		switch d := b.definitions[a.Var.Abs()].(type) {
		case affine:
			moved, ok := d.transfer(a)
			if !ok {
				return a
			}
			a = moved
		case truth:
			a = core.Signed(trail.Atom(d), holds(a, b.root.Max(a.Var.Abs())))
		default:
			return a
		}
	}
	return a
}

// transfer returns what an atom on the defined variable says of x, unless that overflows.
func (d affine) transfer(a trail.Atom) (_ trail.Atom, ok bool) {
	if a.Var.Negated() || a.Relation == trail.Unequal {
		moved, ok := d.transfer(a.Not())
		return moved.Not(), ok
	}
	scaled := num.Sub(a.Value, d.offset)
	if a.Relation == trail.AtLeast {
		return trail.Ge(d.x, num.CeilDiv(scaled, d.scale)), num.Finite(scaled)
	}
	if scaled%d.scale != 0 {
		return trail.Ge(d.x, num.Inf), num.Finite(scaled)
	}
	return trail.Eq(d.x, scaled/d.scale), num.Finite(scaled)
}
