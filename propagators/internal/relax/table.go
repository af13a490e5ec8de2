package relax

import (
	"slices"

	"github.com/psolve/psolve/internal/num"
	"github.com/psolve/psolve/model"
	"github.com/psolve/psolve/trail"
)

// maxArity is the width up to which a table is relaxed.
const maxArity = 6

// Table has Vars match one of Rows, which are laid out as in [model.Table].
type Table struct {
	Vars []trail.Var
	Rows []int64
}

func (t *Table) size() int {
	if len(t.Vars) > maxArity {
		return maxSize + 1
	}
	return len(t.Rows)
}

func (t *Table) valued() []trail.Var { return t.Vars }

// relax bounds each variable by the value of each other. For two variables, it also lets a
// value be taken only if one of its supports is.
func (t *Table) relax(b *builder) {
	rows := t.liveRows(b)
	for i, x := range t.Vars {
		for j := range t.Vars {
			if i != j && b.hasValues(x) {
				t.boundBy(b, rows, i, j)
			}
		}
		if len(t.Vars) == 2 && b.hasValues(t.Vars...) {
			t.requireSupports(b, rows, i, 1-i)
		}
	}
}

func (t *Table) liveRows(b *builder) (rows [][]int64) {
	for row := range slices.Chunk(t.Rows, len(t.Vars)) {
		live := true
		for i, v := range row {
			live = live && (v == model.Star || b.root.Contains(t.Vars[i], v))
		}
		if live {
			rows = append(rows, row)
		}
	}
	return rows
}

// boundBy keeps column j between the least and the most that it has in the rows with the
// value of column i.
func (t *Table) boundBy(b *builder, rows [][]int64, i, j int) {
	for _, y := range [...]trail.Var{t.Vars[j], t.Vars[j].Neg()} {
		least := map[int64]int64{}
		for _, row := range rows {
			v := b.root.Min(y)
			if row[j] != model.Star {
				v = row[j] * (1 - 2*num.Bit(y != t.Vars[j]))
			}
			if known, ok := least[row[i]]; !ok || v < known {
				least[row[i]] = v
			}
		}
		if _, starred := least[model.Star]; starred {
			return
		}
		e := b.expr()
		e.addVar(-1, y)
		e.addFunction(1, t.Vars[i], func(v int64) int64 {
			if bound, ok := least[v]; ok {
				return bound
			}
			return b.root.Min(y)
		})
		e.atMost(0)
	}
}

func (t *Table) requireSupports(b *builder, rows [][]int64, i, j int) {
	supports := map[int64][]int64{}
	for _, row := range rows {
		supports[row[i]] = append(supports[row[i]], row[j])
	}
	for v := range b.root.Values(t.Vars[i]) {
		values := slices.Concat(supports[v], supports[model.Star])
		slices.Sort(values)
		if slices.Contains(values, model.Star) {
			continue
		}
		e := b.expr()
		e.addAtom(1, trail.Eq(t.Vars[i], v))
		for _, w := range slices.Compact(values) {
			e.addAtom(-1, trail.Eq(t.Vars[j], w))
		}
		e.atMost(0)
	}
}
