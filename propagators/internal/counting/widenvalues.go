// The relation: as for NValues, where the values are too many to number. The lower
// bound adds to the values taken a largest set of disjoint intervals that miss
// them, as in "Pruning for the Minimum Constraint Family and for the Number of
// Distinct Values Constraint Family" by Beldiceanu.
//
// Woken by bounds, O(n log n) a call, not idempotent.

package counting

import (
	"cmp"
	"slices"

	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/internal/num"
	"github.com/psolve/psolve/model"
	"github.com/psolve/psolve/trail"
)

type wideNValues struct {
	terms   []trail.Var
	except  []model.Range
	counted []model.Range // the complement of except
	total   trail.Var

	// Each of these disjoint ranges holds a value in use.
	stabbed, needy []model.Range
	spans          []span // scratch space for reasons
}

func (p *wideNValues) Fork() core.Propagator {
	return &wideNValues{terms: p.terms, except: p.except, counted: p.counted, total: p.total}
}

func byMax(a, b model.Range) int { return cmp.Compare(a.Max, b.Max) }

func overlaps(ranges []model.Range, r model.Range) bool {
	ranges = reaching(ranges, r.Min)
	return len(ranges) > 0 && ranges[0].Min <= r.Max
}

func (p *wideNValues) Propagate(s *trail.Store, _ []int32) core.Status {
	taken, open := p.stab(s)
	least := int64(len(p.stabbed))
	switch {
	case !s.SetMin(p.total, least) || !s.SetMax(p.total, taken+open):
		return core.Failed
	case open == 0:
		return core.Entailed
	case s.Max(p.total) > least:
		return core.Progress
	}
	s.Note(atMaximum)
	for _, x := range p.terms {
		if overlaps(p.except, model.Range{Min: s.Min(x), Max: s.Max(x)}) {
			continue
		}
		from, to := reaching(p.stabbed, s.Min(x)), reaching(p.stabbed, s.Max(x))
		if len(from) == 0 || !s.SetMin(x, from[0].Min) {
			return core.Failed
		}
		if below := len(p.stabbed) - len(to); !overlaps(to, model.Range{Min: s.Max(x), Max: s.Max(x)}) &&
			(below == 0 || !s.SetMax(x, p.stabbed[below-1].Max)) {
			return core.Failed
		}
	}
	return core.Progress
}

// stab fills stabbed, and counts the values taken and the terms that are not fixed.
func (p *wideNValues) stab(s *trail.Store) (taken, open int64) {
	p.stabbed, p.needy = p.stabbed[:0], p.needy[:0]
	for _, x := range p.terms {
		if !s.Fixed(x) {
			open++
		}
		switch r := (model.Range{Min: s.Min(x), Max: s.Max(x)}); {
		case overlaps(p.except, r):
		case s.Fixed(x):
			p.stabbed = append(p.stabbed, r)
		default:
			p.needy = append(p.needy, r)
		}
	}
	slices.SortFunc(p.stabbed, byMax)
	slices.SortFunc(p.needy, byMax)
	p.stabbed = slices.Compact(p.stabbed)
	points, end := p.stabbed, int64(-num.Inf)
	for _, r := range p.needy {
		if r.Min > end && !overlaps(points, r) {
			p.stabbed, end = append(p.stabbed, r), r.Max
		}
	}
	slices.SortFunc(p.stabbed, byMax)
	return int64(len(points)), open
}
