package invariant

import (
	"fmt"
	"slices"

	"github.com/psolve/psolve/internal/num"
	"github.com/psolve/psolve/model"
)

// maxCells is the size up to which a table or an automaton becomes an array.
const maxCells = 1 << 18

// A denseTable is a table as arrays over all the values of its first terms.
type denseTable struct {
	strides []int64
	offset  int64
	refused []int64 // 1 for a tuple that is not allowed
	last    []int64 // unless nil, the last term is a function of the others, and this
}

// A tableKey tells apart the rows of tables, and the bounds of their terms.
type tableKey struct {
	rows      *int64
	length    int
	conflicts bool
	bounds    string
}

func (b *builder) lowerTable(c model.Table) {
	dense := b.denseTable(c)
	if dense == nil {
		b.later = append(b.later, func() { b.addRows(c) })
		return
	}
	keys := c.Terms[:len(dense.strides)]
	index := model.Add(model.WeightedSum(dense.strides, keys), dense.offset)
	b.want(model.Not(model.Lookup(dense.refused, index)))
	if dense.last != nil {
		b.want(model.Eq(c.Terms[len(keys)], model.Lookup(dense.last, index)))
	}
}

// denseTable returns nil unless the terms are variables with few tuples between them.
func (b *builder) denseTable(c model.Table) *denseTable {
	var bounds []model.Range
	for _, x := range c.Terms {
		if x.Op() != model.OpVar || b.model.Domain(x.Index()).Empty() || len(c.Rows) == 0 {
			return nil
		}
		domain := b.model.Domain(x.Index())
		bounds = append(bounds, model.Range{Min: domain.Min(), Max: domain.Max()})
	}
	key := tableKey{&c.Rows[0], len(c.Rows), c.Conflicts, fmt.Sprint(bounds)}
	dense, known := b.tables[key]
	if known {
		return dense
	}
	b.spend(len(c.Rows) >> 4)
	if !slices.Contains(c.Rows, model.Star) {
		if !c.Conflicts && len(bounds) > 2 {
			dense = b.fill(c, bounds[:len(bounds)-1])
		}
		if dense == nil {
			dense = b.fill(c, bounds)
		}
	}
	b.tables[key] = dense
	return dense
}

// fill makes arrays over the terms that have bounds. It returns nil if they are too large,
// or if a term that is left over is no function of those.
func (b *builder) fill(c model.Table, bounds []model.Range) *denseTable {
	t, cells := new(denseTable), int64(1)
	for _, r := range bounds {
		if r.Min < -maxWidth || r.Max > maxWidth || cells*(r.Max-r.Min+1) > maxCells {
			return nil
		}
		t.strides = append(t.strides, cells)
		t.offset -= cells * r.Min
		cells *= r.Max - r.Min + 1
	}
	b.spend(int(cells >> 3))
	listed := num.Bit(c.Conflicts)
	t.refused = slices.Repeat([]int64{1 - listed}, int(cells))
	if len(bounds) < len(c.Terms) {
		t.last = slices.Repeat(c.Rows[len(bounds):][:1], int(cells))
	}
	for row := range slices.Chunk(c.Rows, len(c.Terms)) {
		at, ok := t.cellOf(row, bounds)
		if !ok {
			continue
		}
		if t.last != nil {
			if t.refused[at] == listed && t.last[at] != row[len(bounds)] {
				return nil
			}
			t.last[at] = row[len(bounds)]
		}
		t.refused[at] = listed
	}
	return t
}

func (t *denseTable) cellOf(row []int64, bounds []model.Range) (at int64, ok bool) {
	at = t.offset
	for i, r := range bounds {
		if row[i] < r.Min || row[i] > r.Max {
			return 0, false
		}
		at += t.strides[i] * row[i]
	}
	return at, true
}

// addRows takes for the violation of a table the number of terms that differ from its nearest row.
func (b *builder) addRows(c model.Table) {
	arity := int64(len(c.Terms))
	b.spend(len(c.Rows)) // Each move may read them all.
	b.require(b.function(b.exprs(c.Terms), model.Range{Max: arity}, len(c.Rows)/2, func(v []int64) int64 {
		nearest := arity
		for row := range slices.Chunk(c.Rows, len(v)) {
			misses := int64(0)
			for i := 0; i < len(row) && misses < nearest; i++ {
				misses += num.Bit(row[i] != v[i] && row[i] != model.Star)
			}
			nearest = min(nearest, misses)
		}
		if c.Conflicts {
			return num.Bit(nearest == 0)
		}
		return nearest
	}))
}

// lowerRegular makes each state a lookup of the one before. A value with no transition is a
// violation, after which the run goes on from where that value first leads. Of several
// transitions, it takes the last.
func (b *builder) lowerRegular(c model.Regular) {
	numbers := map[int]int64{c.Start: 0}
	values := model.Range{Min: num.Inf, Max: -num.Inf}
	for _, t := range c.Transitions {
		values = model.Range{Min: min(values.Min, limited(t.Value)), Max: max(values.Max, t.Value)}
		for _, state := range [...]int{t.From, t.To} {
			if _, known := numbers[state]; !known {
				numbers[state] = int64(len(numbers))
			}
		}
	}
	width := num.Sub(values.Max, values.Min) + 1
	if len(c.Transitions) == 0 || num.Mul(width, int64(len(numbers))) > maxCells {
		b.lowerSchedule(c)
		return
	}
	cells := int(width) * len(numbers)
	b.spend(cells >> 3)
	next, refused := make([]int64, cells), slices.Repeat([]int64{1}, cells)
	for _, t := range slices.Backward(c.Transitions) {
		next[t.Value-values.Min] = numbers[t.To]
	}
	for at := range next {
		next[at] = next[at%int(width)]
	}
	for _, t := range c.Transitions {
		at := numbers[t.From]*width + t.Value - values.Min
		next[at] = numbers[t.To]
		refused[at] = 0
	}
	state := model.Const(0)
	for _, term := range c.Terms {
		index := model.WeightedSum([]int64{width, 1, -1}, []model.Expr{state, term, model.Const(values.Min)})
		b.want(model.Ge(term, values.Min), model.Le(term, values.Max), model.Not(model.Lookup(refused, index)))
		state = model.Lookup(next, index)
	}
	var finals []int64
	for _, final := range c.Finals {
		if number, known := numbers[final]; known {
			finals = append(finals, number)
		}
	}
	b.want(model.In(state, model.Values(finals...)))
}
