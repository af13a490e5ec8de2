// The relation: result = table[row][column], by the ranks of their values. It is meant to stand beside
// weaker propagators of the same function, which are cheap while both variables are open.
//
// Once one variable is fixed, it keeps those values of the other that put the result within its
// bounds. Woken by that fixing and those bounds, O(d), idempotent.

package element

import (
	"slices"

	"github.com/psolve/psolve/internal/kernel/cite"
	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/trail"
)

type forward struct {
	table   []int64
	vars    [2]trail.Var
	values  [2][]int64
	strides [2]int
	result  trail.Var
}

// Forward checks a function of two different variables, which are not negated. Its table has a row for
// each value that the first has now, and must not change.
func Forward(b *core.Builder, table []int64, row, column, result trail.Var) {
	p := &forward{table: table, vars: [2]trail.Var{row, column}, result: result}
	for side, x := range p.vars {
		b.Enumerate(x)
		p.values[side] = slices.Collect(b.Domain(x).All())
	}
	p.strides = [2]int{len(p.values[1]), 1}
	b.Post("forward check", core.Linear, p).Watch(trail.Fix, row, column).Watch(trail.Bounds, result)
}

func (p *forward) Propagate(s *trail.Store, _ []int32) core.Status {
	for side, x := range p.vars {
		if s.Fixed(x) {
			return core.Fixpoint.If(p.filter(s, side))
		}
	}
	return core.Fixpoint
}

func (p *forward) filter(s *trail.Store, fixed int) bool {
	x, y := p.vars[fixed], p.vars[1-fixed]
	rank, _ := slices.BinarySearch(p.values[fixed], s.Min(x))
	least, most := s.Min(p.result), s.Max(p.result)
	for i, v := range p.values[1-fixed] {
		image := p.table[rank*p.strides[fixed]+i*p.strides[1-fixed]]
		if image >= least && image <= most || !s.Contains(y, v) {
			continue
		}
		s.Note(int64(x), image)
		removed := s.Remove(y, v)
		if !removed {
			return false
		}
	}
	return true
}

// Explain cites the fixed variable, and the bound that the noted image is beyond.
func (p *forward) Explain(r *trail.Reason, _ trail.Atom) bool {
	x, image := trail.Var(r.Notes()[0]), r.Notes()[1]
	r.Add(trail.Eq(x, r.Min(x)))
	if r.Min(p.result) > image {
		return cite.Held(r, trail.Ge(p.result, image+1))
	}
	return cite.Held(r, trail.Le(p.result, image-1))
}

// ExplainFailure is never needed.
func (*forward) ExplainFailure(*trail.Reason) bool { return false }
