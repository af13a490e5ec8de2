package encode

import (
	"slices"

	"github.com/psolve/psolve/internal/num"
	"github.com/psolve/psolve/trail"
)

// This file tells what the postponed accesses look up, for those who can make more of it.

// A Leg is a cost that two variables pick from a matrix. They are not negated.
type Leg struct {
	From, To, Cost trail.Var
	// Matrix returns nil if the cost turns out to be no function of them.
	Matrix func() Matrix
}

// A Matrix returns the cost of two values within the bounds of a leg, or num.Inf if they cannot go together.
type Matrix func(from, to int64) int64

// Legs returns those that wait for PostAccesses.
func (enc *Encoder) Legs() (legs []Leg) {
	cells := map[trail.Var]cell{}
	for _, c := range enc.postponed.cells {
		cells[c.x] = c
	}
	for _, a := range enc.postponed.accesses {
		if c, isCell := cells[a.index.Var]; isCell && a.list.Constants != nil {
			legs = append(legs, c.leg(a))
		}
	}
	for _, t := range enc.postponed.tables {
		legs = append(legs, enc.legOf(t))
	}
	return legs
}

func (c cell) leg(a access) Leg {
	stride := c.Stride
	if c.Row.Negated() {
		stride = -stride
	}
	cost := func(from, to int64) int64 { return a.constantAt(stride*from + to + c.Offset) }
	return Leg{c.Row.Abs(), c.Column, a.result, func() Matrix { return cost }}
}

func (enc *Encoder) legOf(t triples) Leg {
	key := enc.matrixKeyOf(t)
	return Leg{t.vars[0], t.vars[1], t.vars[2], func() Matrix {
		enc.Poll(len(t.rows))
		matrix, at := key.matrix(t.rows), key.cell(0, 0)
		if matrix == nil {
			return nil
		}
		return func(from, to int64) int64 { return matrix[at.Stride*from+to+at.Offset] }
	}}
}

// Toll returns a cost that x picks from a list by itself, with its value for each of x, or else a cost of 0.
func (enc *Encoder) Toll(x trail.Var) (cost trail.Var, of func(int64) int64) {
	at := slices.IndexFunc(enc.postponed.accesses, func(a access) bool { return a.index.Var == x && a.list.Constants != nil })
	if at < 0 {
		return enc.Const(0), func(int64) int64 { return 0 }
	}
	a := enc.postponed.accesses[at]
	return a.result, a.constantAt
}

// constantAt returns the item for a value of the index, or num.Inf if there is none.
func (a access) constantAt(v int64) int64 {
	position := num.Add(v, a.index.Offset)
	if position < 0 || position >= int64(len(a.list.Constants)) {
		return num.Inf
	}
	return a.list.Constants[position]
}
