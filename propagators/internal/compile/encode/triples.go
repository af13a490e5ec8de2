package encode

import (
	"slices"

	"github.com/psolve/psolve/internal/num"
	"github.com/psolve/psolve/model"
	"github.com/psolve/psolve/propagators/internal/element"
	"github.com/psolve/psolve/trail"
)

// maxSide is the span of values up to which a column of a table can be a side of a matrix.
const maxSide = 1 << 8

// triples is a table on three variables. Often it is a matrix: two of them, and what they cost.
type triples struct {
	vars [3]trail.Var
	rows []int64
}

func (enc *Encoder) mayBeGrid(vars []trail.Var, rows []int64) bool {
	return enc.postponed.on && len(vars) == 3 && len(rows) > 0 && enc.Size(vars[2]) >= minMeasure &&
		vars[0].Abs() != vars[1].Abs() && element.Cell{Row: vars[0], Column: vars[1]}.Small(enc.Builder) &&
		enc.Max(vars[0])-enc.Min(vars[0]) < maxSide && enc.Max(vars[1])-enc.Min(vars[1]) < maxSide
}

// A matrixKey stands for the rows of a table, within the bounds of its first two variables.
type matrixKey struct {
	rows          *int64
	length        int
	first, second model.Range
}

func (enc *Encoder) matrixKeyOf(t triples) matrixKey {
	bounds := func(x trail.Var) model.Range { return model.Range{Min: enc.Min(x), Max: enc.Max(x)} }
	return matrixKey{&t.rows[0], len(t.rows), bounds(t.vars[0]), bounds(t.vars[1])}
}

// postTriples posts as a grid each table whose last variable is a function of the others, and only a measure.
func (enc *Encoder) postTriples(tables []triples) {
	matrices := map[matrixKey][]int64{}
	for _, t := range tables {
		x, y := t.vars[0], t.vars[1]
		key := enc.matrixKeyOf(t)
		if _, known := matrices[key]; !known && !enc.Heeded(t.vars[2]) {
			enc.Poll(len(t.rows))
			matrices[key] = key.matrix(t.rows)
		}
		if matrices[key] == nil || enc.Heeded(t.vars[2]) {
			enc.Tables.poster.Post(t.vars[:], t.rows, false)
			continue
		}
		enc.Functions.lookups.PostGrid(enc.Builder, matrices[key], key.cell(x, y), t.vars[2])
	}
}

func (k matrixKey) cell(row, column trail.Var) element.Cell {
	stride := k.second.Max - k.second.Min + 1
	return element.Cell{Row: row, Column: column, Stride: stride, Offset: -stride*k.first.Min - k.second.Min}
}

// matrix returns the last value of each row by its cell, or nil if that is no function. Where there
// is no row, it has a value that is in no domain.
func (k matrixKey) matrix(rows []int64) []int64 {
	at := k.cell(0, 0)
	values := slices.Repeat([]int64{num.Inf}, int(at.Stride*(k.first.Max-k.first.Min+1)))
	for row := range slices.Chunk(rows, 3) {
		if slices.Contains(row, model.Star) {
			return nil
		}
		if row[0] < k.first.Min || row[0] > k.first.Max || row[1] < k.second.Min || row[1] > k.second.Max {
			continue
		}
		value := &values[at.Stride*row[0]+row[1]+at.Offset]
		if *value != num.Inf && *value != row[2] {
			return nil
		}
		*value = row[2]
	}
	return values
}
