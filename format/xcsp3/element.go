package xcsp3

import (
	"slices"

	"github.com/psolve/psolve/model"
)

// An array is the <list> or <matrix> of an element constraint.
type array struct {
	rows  [][]term
	cells []term
	// table is nil unless all cells are constant. It holds those of a list, and
	// (row, column, value) for those of a matrix.
	table []int64
}

func (r *reader) element(e *element) {
	source, index := r.either(e, "list", "matrix"), e.child("index")
	var c condition
	if test := r.either(e, "value", "condition"); test.name == "value" {
		c = equalTo(r.single(test))
	} else {
		c = r.condition(test)
	}
	name, reified := e.attribute("reifiedBy")
	switch {
	case reified && (index != nil || source.name == "matrix"):
		r.failAt(e, "the attribute reifiedBy of <element> is supported only for a list with no <index>")
	case source.name == "matrix":
		r.matrixElement(source, r.required(e, "index"), c)
	case index != nil:
		r.listElement(source, index, c)
	case reified:
		r.post(model.Eq(r.integers(r.expression(name))[0], r.anyMeets(r.terms(source), c)))
	default:
		r.post(r.anyMeets(r.terms(source), c))
	}
}

func (r *reader) anyMeets(list []term, c condition) model.Expr {
	if c.operator == "eq" {
		return model.Ge(r.occurrences(list, []term{c.operand}).Expr, model.Const(1))
	}
	return model.Or(exprs(r.eachMeets(list, c))...)
}

func (r *reader) listElement(source, index *element, c condition) {
	a := r.lastArray.get(r, source, func() array {
		a := array{cells: r.nonEmpty(source)}
		if r.alike(a.cells...); allConstant(a.cells) {
			a.table = r.values(a.cells)
		}
		return a
	})
	at := []term{r.single(index)}
	position := r.positions(at, r.startIndex(source, "startIndex"))[0]
	var cell term
	if a.table != nil {
		r.spend(&r.fillBudget, len(a.table)) // shared, but checked at each use
		cell = r.function(model.Lookup(a.table, position), at)
	} else if r.afford(1, a.cells) {
		cell = r.function(model.Element(exprs(a.cells), position), at, a.cells)
	}
	cell.partial, cell.symbolic = true, a.cells[0].symbolic
	r.post(r.meets(cell, c).Expr)
	if rank := r.rank(index); rank != anyRank {
		r.post(model.Eq(position, rank.position(model.ArgMax, exprs(r.eachMeets(a.cells, c)))))
	}
}

func (r *reader) matrixElement(source, index *element, c condition) {
	firstRow, firstColumn := r.startIndex(source, "startRowIndex"), r.startIndex(source, "startColIndex")
	a := r.lastArray.get(r, source, func() array {
		a := array{rows: r.matrix(source)}
		a.cells = slices.Concat(a.rows...)
		if r.alike(a.cells...); allConstant(a.cells) && r.spend(&r.tableBudget, 3*len(a.cells)) {
			a.table = make([]int64, 0, 3*len(a.cells))
			for i, row := range a.rows {
				for j, cell := range row {
					a.table = append(a.table, firstRow+int64(i), firstColumn+int64(j), cell.Constant())
				}
			}
		}
		return a
	})
	at := r.terms(index)
	switch {
	case len(a.cells) == 0:
		r.failAt(source, "<matrix> is empty")
	case len(at) != 2 || r.rank(index) != anyRank:
		r.failAt(index, "the <index> of a <matrix> needs two terms and no rank")
	case a.table != nil && c.operator == "eq":
		r.alike(a.cells[0], c.operand)
		r.post(model.Table{Terms: append(r.integers(at...), c.operand.Expr), Rows: a.table})
	case r.afford(1, a.cells):
		row, column := r.positions(at[:1], firstRow)[0], r.positions(at[1:], firstColumn)[0]
		cell := r.function(model.MatrixElement(exprRows(a.rows, r.alike), row, column), at, a.cells)
		cell.partial, cell.symbolic = true, a.cells[0].symbolic
		r.post(r.meets(cell, c).Expr)
	}
}

// A rank tells which of several fitting positions an index must be.
type rank string

const (
	anyRank   rank = "any"
	firstRank rank = "first"
	lastRank  rank = "last"
)

func (r *reader) rank(e *element) rank {
	value, given := e.attribute("rank")
	if k := rank(value); k == firstRank || k == lastRank {
		return k
	} else if given && k != anyRank {
		r.failAt(e, "rank must be any, first or last, not %s", excerpt(value))
	}
	return anyRank
}

// position returns the first or last position of the term that arg, ArgMax or ArgMin, picks.
func (k rank) position(arg func(...model.Expr) model.Expr, list []model.Expr) model.Expr {
	if k == firstRank {
		return arg(list...)
	}
	reversed := slices.Clone(list)
	slices.Reverse(reversed)
	return model.Sub(model.Const(int64(len(list)-1)), arg(reversed...))
}
