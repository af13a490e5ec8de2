// The relation: cell = stride * row + column + offset. For each row, the bits of
// the column are laid over those of the cell.
//
// Domain consistent. Woken by any removal, a few operations for each row left and
// each word of the column, idempotent.

package element

import (
	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/internal/kernel/words"
	"github.com/psolve/psolve/internal/num"
	"github.com/psolve/psolve/trail"
)

const (
	// maxCells is the size up to which Matrix enumerates the cell.
	maxCells = 1 << 18
	// maxWindows caps the number of rows times the words of the column.
	maxWindows = 1 << 13
)

type matrix struct {
	row, column, cell    trail.Var // not negated
	starts               []int     // by bit of the row: the bit of the cell for bit 0 of the column
	columnBits, cellBits int

	keptRow, keptColumn, keptCell []uint64
}

// Matrix requires cell = stride * row + column + offset, on three different variables.
// It posts nothing and returns false if they are too large, or if the column or
// the cell is negated or sparse.
func Matrix(b *core.Builder, cell trail.Var, stride int64, row, column trail.Var, offset int64) bool {
	if cell.Negated() || column.Negated() || b.Size(cell) > maxCells || b.Size(column) > core.MaxHoles ||
		b.Size(row) > maxWindows/int64(trail.WordsFor(int(b.Size(column)))) ||
		!words.Consecutive(b, column) || !words.Consecutive(b, cell) {
		return false
	}
	p := &matrix{
		row: row.Abs(), column: column, cell: cell,
		columnBits: int(b.Max(column)-b.Min(column)) + 1, cellBits: int(b.Max(cell)-b.Min(cell)) + 1,
	}
	for _, v := range b.BitValues(p.row) {
		start := num.Mul(stride, orient(row, v))
		for _, addend := range []int64{offset, b.Min(column), -b.Min(cell)} {
			if !num.Finite(start) {
				return false
			}
			start = num.Add(start, addend)
		}
		p.starts = append(p.starts, int(min(max(start, -int64(p.columnBits)), int64(p.cellBits))))
	}
	b.Post("matrix", core.Linear, p).Watch(trail.Shrink, row, column, cell)
	return true
}

func (p *matrix) Fork() core.Propagator {
	fork := *p
	fork.keptRow, fork.keptColumn, fork.keptCell = words.New(len(p.starts)), words.New(p.columnBits), words.New(p.cellBits)
	return &fork
}

func (p *matrix) Propagate(s *trail.Store, _ []int32) core.Status {
	clear(p.keptRow)
	clear(p.keptColumn)
	clear(p.keptCell)
	columns, cells := s.Words(p.column), s.Words(p.cell)
	for row := range words.All(s.Words(p.row)) {
		for w, word := range columns {
			from := p.starts[row] + w*words.Bits
			if word &= words.Window(cells, from); word != 0 {
				words.Add(p.keptRow, row)
				p.keptColumn[w] |= word
				p.keepCells(from, word)
			}
		}
	}
	if !s.Keep(p.row, p.keptRow) || !s.Keep(p.column, p.keptColumn) || !s.Keep(p.cell, p.keptCell) {
		return core.Failed
	}
	return settled(s.Fixed(p.row) && s.Fixed(p.column))
}

// keepCells is the inverse of words.Window, for bits that the cell has.
func (p *matrix) keepCells(from int, word uint64) {
	w, shift := from>>6, uint(from)%words.Bits
	if low := word << shift; low != 0 {
		p.keptCell[w] |= low
	}
	if high := word >> (words.Bits - shift); high != 0 {
		p.keptCell[w+1] |= high
	}
}
