// The relation: result = table[stride * row + column + offset], where only the bounds of the
// result matter. The pairs of a row and a column are sorted by their values, and two marks close
// in on those still possible. No variable for the cell has to lose its values one by one.
//
// Domain consistent on the row and the column, if the result has no holes, and bounds
// consistent on that. Woken by any removal from those and by its bounds. The marks pass
// each pair once on a branch. Idempotent unless a bound falls into a hole.

package element

import (
	"cmp"

	"github.com/psolve/psolve/internal/kernel/cite"
	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/internal/kernel/words"
	"github.com/psolve/psolve/internal/num"
	"github.com/psolve/psolve/trail"
)

// maxGrid caps the pairs of a grid, and maxFactor the numbers in its cell.
const (
	maxGrid   = 1 << 16
	maxFactor = 1 << 30
)

// impossible is the value of a pair that is in no solution.
const impossible = -num.Inf

// A Cell is the position Stride * Row + Column + Offset, of two different variables.
type Cell struct {
	Row, Column    trail.Var
	Stride, Offset int64
}

// Small reports whether a grid can be posted on c.
func (c Cell) Small(b *core.Builder) bool {
	largest := max(num.Abs(c.Stride), num.Abs(c.Offset), b.Max(c.Row), -b.Min(c.Row), b.Max(c.Column), -b.Min(c.Column))
	return largest < maxFactor && num.Mul(b.Size(c.Row), b.Size(c.Column)) <= maxGrid
}

// A plane is a table by the bits of a row and a column.
type plane struct {
	values  []int64
	strides [2]int // by axis
	sorted  []square
}

// A square is a pair of bits, with its value.
type square struct {
	value int64
	bits  [2]int32
}

func newPlane(b *core.Builder, table []int64, cell Cell, result trail.Var) *plane {
	rows, columns := b.BitValues(cell.Row.Abs()), b.BitValues(cell.Column.Abs())
	p, root := &plane{strides: [2]int{len(columns), 1}}, b.Domain(result)
	for i, row := range rows {
		b.Poll(core.ItemWork * len(columns))
		for j, column := range columns {
			value := int64(impossible)
			if at := cell.Stride*orient(cell.Row, row) + orient(cell.Column, column) + cell.Offset; 0 <= at && at < int64(len(table)) && root.Contains(table[at]) {
				value = table[at]
			}
			p.values = append(p.values, value)
			p.sorted = append(p.sorted, square{value, [2]int32{int32(i), int32(j)}})
		}
	}
	core.Sort(b, p.sorted, func(x, y square) int { return cmp.Compare(x.value, y.value) })
	return p
}

// at returns the value for a bit of an axis and a bit of the other.
func (p *plane) at(axis, bit, other int) int64 {
	return p.values[bit*p.strides[axis]+other*p.strides[1-axis]]
}

type grid struct {
	*plane
	axes      [2]trail.Var // not negated
	result    trail.Var
	low, high trail.Cell // no pair outside these is possible
	cut       trail.Cell // 1 once the result has ruled out a pair that the axes allow
}

// PostGrid requires result = table[cell], for a cell that is small and has not the result in it.
func (l *Lookups) PostGrid(b *core.Builder, table []int64, cell Cell, result trail.Var) {
	key := planeKey{newAccessKey(b, table, cell.Offset, cell.Row, cell.Column, result), cell.Stride}
	b.Enumerate(cell.Row)
	b.Enumerate(cell.Column)
	p := &grid{axes: [2]trail.Var{cell.Row.Abs(), cell.Column.Abs()}, result: result}
	p.plane = cached(&l.planes, key, func() *plane { return newPlane(b, table, cell, result) })
	p.low, p.high, p.cut = b.NewInt(0), b.NewInt(int64(len(p.sorted)-1)), b.NewInt(0)
	b.Post("grid", core.Linear, p).Watch(trail.Shrink, p.axes[:]...).Watch(trail.Bounds, result)
}

type planeKey struct {
	accessKey
	stride int64
}

func (p *grid) Propagate(s *trail.Store, _ []int32) core.Status {
	least, ok := p.advance(s, p.low, 1)
	if !ok {
		return core.Failed
	}
	most, _ := p.advance(s, p.high, -1) // it stops at the low mark, if not before
	if s.Int(p.cut) == 1 {
		p.filter(s, 0)
		p.filter(s, 1)
	}
	if !s.SetMin(p.result, least) || !s.SetMax(p.result, most) {
		return core.Failed
	}
	if s.Min(p.result) != least || s.Max(p.result) != most {
		return core.Progress
	}
	return settled(s.Fixed(p.axes[0]) && s.Fixed(p.axes[1]))
}

// advance moves a mark to the first possible pair, and returns its value.
func (p *grid) advance(s *trail.Store, mark trail.Cell, step int64) (value int64, ok bool) {
	rows, columns := s.Words(p.axes[0]), s.Words(p.axes[1])
	start, lo, hi := s.Int(mark), s.Min(p.result), s.Max(p.result)
	for at := start; uint64(at) < uint64(len(p.sorted)); at += step {
		switch sq := &p.sorted[at]; {
		case !words.Has(rows, int(sq.bits[0])) || !words.Has(columns, int(sq.bits[1])):
		case sq.value < lo || sq.value > hi:
			s.SetInt(p.cut, 1)
		default:
			if at != start {
				s.SetInt(mark, at)
			}
			return sq.value, true
		}
	}
	return 0, false
}

// filter removes the values of an axis that are in no possible pair. The pairs at the marks stay.
func (p *grid) filter(s *trail.Store, axis int) {
	others, lo, hi := s.Words(p.axes[1-axis]), s.Min(p.result), s.Max(p.result)
bits:
	for bit := range words.All(s.Words(p.axes[axis])) {
		for other := range words.All(others) {
			if v := p.at(axis, bit, other); lo <= v && v <= hi {
				continue bits
			}
		}
		removeBit(s, p.axes[axis], bit)
	}
}

// A window cites the weakest bounds of the result that leave some values outside.
type window struct {
	lo, hi       int64
	below, above int64 // the nearest such values
}

func newWindow(r *trail.Reason, result trail.Var) window {
	return window{r.Min(result), r.Max(result), -num.Inf, num.Inf}
}

func (w *window) excludes(v int64) bool {
	if v < w.lo {
		w.below = max(w.below, v)
	}
	if v > w.hi {
		w.above = min(w.above, v)
	}
	return v < w.lo || v > w.hi
}

func (w *window) close(r *trail.Reason, result trail.Var) bool {
	r.Add(trail.Ge(result, w.below+1))
	r.Add(trail.Le(result, w.above-1))
	return true
}

// Explain cites what rules out each pair with the value removed, or beyond the bound.
func (p *grid) Explain(r *trail.Reason, a trail.Atom) bool {
	if a.Var == p.axes[0] {
		return p.explainRemoval(r, 0, r.Root().BitOf(a.Var, a.Value))
	}
	if a.Var == p.axes[1] {
		return p.explainRemoval(r, 1, r.Root().BitOf(a.Var, a.Value))
	}
	if a.Var == p.result {
		return p.excludeAll(r, 0, 1, a.Value)
	}
	return p.excludeAll(r, len(p.sorted)-1, -1, a.Value)
}

// ExplainFailure cites what rules out every pair.
func (p *grid) ExplainFailure(r *trail.Reason) bool { return p.excludeAll(r, 0, 1, num.Inf) }

func (p *grid) explainRemoval(r *trail.Reason, axis, bit int) bool {
	root, x := r.Root(), p.axes[1-axis]
	gone, values := cite.AbsentFrom(r, x), newWindow(r, p.result)
	for other := range words.All(root.Words(x)) {
		if !values.excludes(p.at(axis, bit, other)) && !gone.Value(root.ValueAt(x, other)) {
			return false
		}
	}
	return gone.Close() && values.close(r, p.result)
}

// excludeAll rules out the pairs from one end up to a limit: by the axes, and else by the result.
func (p *grid) excludeAll(r *trail.Reason, at, step int, limit int64) bool {
	root, values := r.Root(), newWindow(r, p.result)
	gone, rows := newPairs(r, p.axes[0], p.axes[1]), root.Words(p.axes[0])
	for ; uint(at) < uint(len(p.sorted)) && (p.sorted[at].value*int64(step) < limit); at += step {
		sq := &p.sorted[at]
		if sq.value == impossible || !words.Has(rows, int(sq.bits[0])) {
			continue
		}
		gone.exclude(int(sq.bits[0]), int(sq.bits[1]))
		gone.failed = gone.failed && !values.excludes(sq.value)
		if gone.failed {
			return false
		}
	}
	return gone.close() && values.close(r, p.result)
}
