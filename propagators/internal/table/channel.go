// The relation: x lies in segments[index], for ascending disjoint segments. It
// lets a table work on a small hidden index instead of a huge domain.
//
// Bounds consistent, woken by bounds, O(log segments) a call, not idempotent.

package table

import (
	"cmp"
	"slices"

	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/model"
	"github.com/psolve/psolve/trail"
)

type channel struct {
	x, index trail.Var
	segments []model.Range
}

// segment returns a segment for each of the used values of root and, with gaps,
// one for each stretch of root between them.
func segment(root, used model.Domain, gaps bool) []model.Range {
	var segments []model.Range
	next := root.Min()
	for v := range used.All() {
		if gaps && next < v {
			segments = append(segments, model.Range{Min: next, Max: v - 1})
		}
		segments, next = append(segments, model.Range{Min: v, Max: v}), v+1
	}
	if gaps && next <= root.Max() {
		segments = append(segments, model.Range{Min: next, Max: root.Max()})
	}
	return segments
}

// postChannel returns a hidden variable for the segment in which x lies.
func postChannel(b *core.Builder, x trail.Var, segments []model.Range) trail.Var {
	index := b.NewVar(model.Interval(0, int64(len(segments)-1)))
	b.Post("table", core.Constant, &channel{x, index, segments}).Watch(trail.Bounds, x, index)
	return index
}

func (p *channel) Propagate(s *trail.Store, _ []int32) core.Status {
	first, _ := slices.BinarySearchFunc(p.segments, s.Min(p.x), compareMax)
	beyond, _ := slices.BinarySearchFunc(p.segments, s.Max(p.x)+1, compareMin)
	return core.Progress.If(s.SetMin(p.index, int64(first)) && s.SetMax(p.index, int64(beyond-1)) &&
		s.SetMin(p.x, p.segments[s.Min(p.index)].Min) && s.SetMax(p.x, p.segments[s.Max(p.index)].Max))
}

// Explain maps a bound of either variable to the weakest one of the other.
func (p *channel) Explain(r *trail.Reason, a trail.Atom) bool {
	switch a.Var {
	case p.index:
		r.Add(trail.Ge(p.x, p.segments[a.Value-1].Max+1))
	case p.index.Neg():
		r.Add(trail.Le(p.x, p.segments[1-a.Value].Min-1))
	case p.x:
		first, _ := slices.BinarySearchFunc(p.segments, a.Value, compareMin)
		r.Add(trail.Ge(p.index, int64(first)))
	default:
		beyond, _ := slices.BinarySearchFunc(p.segments, 1-a.Value, compareMax)
		r.Add(trail.Le(p.index, int64(beyond-1)))
	}
	return true
}

// ExplainFailure is never needed: Propagate fails by crossing bounds.
func (*channel) ExplainFailure(*trail.Reason) bool { return false }

func compareMin(r model.Range, v int64) int { return cmp.Compare(r.Min, v) }

func compareMax(r model.Range, v int64) int { return cmp.Compare(r.Max, v) }
