package relax

import (
	"slices"

	"github.com/psolve/psolve/internal/num"
	"github.com/psolve/psolve/trail"
)

// maxWindows caps the starts, and the ends, of the windows in which energy is bounded.
const maxWindows = 4

// A Demand takes Height of a resource from Start on, for Length. Neither is negative.
type Demand struct{ Start, Length, Height trail.Var }

// Resource keeps the heights of the demands that run at any time within Capacity.
type Resource struct {
	unvalued
	Demands  []Demand
	Capacity trail.Var
}

func (r *Resource) size() int { return 2 * len(r.Demands) }

// relax fits the energy of the demands that lie within a window into that window.
func (r *Resource) relax(b *builder) {
	var starts, ends []int64
	for _, d := range r.Demands {
		starts = append(starts, b.root.Min(d.Start))
		ends = append(ends, -b.latestEnd(d))
	}
	for _, from := range spread(starts) {
		for _, negatedTo := range spread(ends) {
			if to := -negatedTo; from < to {
				r.boundEnergy(b, from, to)
			}
		}
	}
}

func (b *builder) latestEnd(d Demand) int64 {
	return num.Add(b.root.Max(d.Start), b.root.Max(d.Length))
}

// spread returns the least of values, and a few others at even ranks.
func spread(values []int64) (some []int64) {
	slices.Sort(values)
	values = slices.Compact(values)
	for i := 0; i < len(values); i += 1 + len(values)/maxWindows {
		some = append(some, values[i])
	}
	return some
}

func (r *Resource) boundEnergy(b *builder, from, to int64) {
	e := b.expr()
	for _, d := range r.Demands {
		if b.root.Min(d.Start) < from || b.latestEnd(d) > to {
			continue
		}
		length, height := b.root.Min(d.Length), b.root.Min(d.Height)
		e.addVar(height, d.Length)
		e.addVar(length, d.Height)
		e.addConstant(-length, height)
	}
	e.addVar(e.checked(num.Sub(from, to)), r.Capacity)
	e.atMost(0)
}
