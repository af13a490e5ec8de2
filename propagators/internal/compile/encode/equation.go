package encode

import (
	"cmp"
	"encoding/binary"
	"iter"
	"slices"

	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/internal/num"
	"github.com/psolve/psolve/propagators/internal/compile/memokey"
	"github.com/psolve/psolve/propagators/internal/element"
	"github.com/psolve/psolve/propagators/internal/linear"
	"github.com/psolve/psolve/trail"
)

// This file posts short linear equations with domain consistency.

// maxEquationRows caps the table of a linear equation.
const maxEquationRows = 1 << 14

func (l *Linear) postByDomain(k linear.Constraint) {
	x, y, isOffset := asOffset(k)
	posted := false
	switch {
	case k.Relation != linear.Equal:
	case isOffset:
		l.enc.WantHoles(x, y)
	case len(k.Terms) == 2:
		posted = l.postSolutions(k)
	case len(k.Terms) == 3 && l.postponeCell(k):
		return
	case len(k.Terms) == 3:
		posted = l.postMatrix(k) || l.postSolutions(k)
	}
	if posted {
		l.Collect(k)
		l.Outline(l.enc.Always(), k)
	} else {
		l.postImplied(l.enc.Always(), k)
	}
}

// cellsOf yields the ways to read an equation of three terms as one that gives a cell.
func (l *Linear) cellsOf(k linear.Constraint) iter.Seq[cell] {
	return func(yield func(cell) bool) {
		for _, row := range l.bySize(k.Terms) {
			rest := slices.DeleteFunc(slices.Clone(k.Terms), func(t linear.Term) bool { return t == row })
			column, x := rest[0], rest[1]
			if column.Coeff != 1 || x.Coeff != 1 || column.Var.Negated() == x.Var.Negated() {
				continue
			}
			if l.enc.Size(column.Var) > l.enc.Size(x.Var) {
				column, x = x, column
			}
			at := element.Cell{Row: row.Var, Column: column.Var.Abs(), Stride: row.Coeff, Offset: -k.Bound}
			if column.Var.Negated() {
				at.Stride, at.Offset = -at.Stride, -at.Offset
			}
			if !yield(cell{at, x.Var.Abs(), k}) {
				return
			}
		}
	}
}

func (l *Linear) postMatrix(k linear.Constraint) bool {
	for c := range l.cellsOf(k) {
		posted := element.Matrix(l.enc.Builder, c.x, c.Stride, c.Row, c.Column, c.Offset)
		if posted {
			return true
		}
	}
	return false
}

func (l *Linear) postponeCell(k linear.Constraint) bool {
	for c := range l.cellsOf(k) {
		if l.enc.postponed.on && c.Small(l.enc.Builder) && num.Abs(c.Stride) > 1 {
			l.enc.postponed.cells = append(l.enc.postponed.cells, c)
			return true
		}
	}
	return false
}

func (l *Linear) bySize(terms []linear.Term) []linear.Term {
	return slices.SortedStableFunc(slices.Values(terms), func(a, b linear.Term) int { return cmp.Compare(l.enc.Size(a.Var), l.enc.Size(b.Var)) })
}

// postSolutions posts an equation as the table of its solutions, if that is small.
func (l *Linear) postSolutions(k linear.Constraint) bool {
	terms := l.bySize(k.Terms)
	vars := make([]trail.Var, len(terms))
	assignments := int64(1) // of all but the last variable, which follows from them
	magnitude := num.Abs(k.Bound)
	key := binary.AppendVarint(nil, k.Bound)
	for i, t := range terms {
		if t.Var.Negated() {
			terms[i] = mirrored(t)
		}
		vars[i] = terms[i].Var
		if i < len(terms)-1 {
			assignments = num.Mul(assignments, l.enc.Size(t.Var))
		}
		magnitude = num.Add(magnitude, num.Mul(t.Coeff, l.enc.magnitude(t.Var)))
		key = binary.AppendVarint(key, terms[i].Coeff)
		key = memokey.AppendDomain(key, l.enc.Domain(vars[i]))
	}
	rows, known := l.solutions[string(key)]
	if !known {
		if assignments > maxEquationRows || !num.Finite(magnitude) || l.enc.Tables.Exhausted() {
			return false
		}
		l.enc.Tables.Charge(assignments)
		rows = l.appendSolutions(nil, nil, terms, k.Bound)
		l.solutions[string(key)] = rows
	}
	l.enc.Tables.poster.Post(vars, rows, false)
	return true
}

// appendSolutions appends, each after prefix, the assignments on which terms add up
// to total. No sum may overflow.
func (l *Linear) appendSolutions(rows, prefix []int64, terms []linear.Term, total int64) []int64 {
	l.enc.Poll(core.ItemWork)
	t := terms[0]
	if len(terms) == 1 {
		if total%t.Coeff == 0 && l.enc.Domain(t.Var).Contains(total/t.Coeff) {
			rows = append(append(rows, prefix...), total/t.Coeff)
		}
		return rows
	}
	for v := range l.enc.Domain(t.Var).All() {
		rows = l.appendSolutions(rows, append(prefix, v), terms[1:], total-t.Coeff*v)
	}
	return rows
}
