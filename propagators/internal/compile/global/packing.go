package global

import (
	"slices"

	"github.com/psolve/psolve/model"
	"github.com/psolve/psolve/propagators/internal/packing"
	"github.com/psolve/psolve/propagators/internal/relax"
	"github.com/psolve/psolve/propagators/internal/schedule"
	"github.com/psolve/psolve/trail"
)

func (p *Poster) tasks(starts, lengths []model.Expr) []schedule.Task {
	tasks := make([]schedule.Task, len(starts))
	startVars := p.terms(starts)
	for i, length := range p.terms(lengths) {
		tasks[i] = schedule.Task{Start: startVars[i], Length: length}
		p.enc.Clause(trail.Ge(length, 0))
	}
	return tasks
}

func (p *Poster) noOverlap(k model.NoOverlap) {
	boxes := make([]schedule.Box, len(k.Origins[0]))
	for d, origins := range k.Origins {
		for i, side := range p.tasks(origins, k.Lengths[d]) {
			boxes[i] = append(boxes[i], side)
		}
	}
	if k.IgnoreZero {
		boxes = slices.DeleteFunc(boxes, func(box schedule.Box) bool {
			return slices.ContainsFunc(box, func(side schedule.Task) bool { return p.enc.Max(side.Length) <= 0 })
		})
	}
	n := len(boxes)
	dimensions := len(k.Origins)
	sides := slices.Concat(boxes...)
	if n < 2 || p.enc.Overflowed() {
		return
	}
	apart := p.separator()
	switch fits := schedule.Fits(p.enc.Builder, sides); {
	case fits && dimensions == 1:
		apart.disjunctive(sides, k.IgnoreZero)
	case (n <= maxOrderedBoxes || !fits) && apart.mayHide(n*(n-1)*dimensions):
		for i, box := range boxes {
			for _, other := range boxes[:i] {
				apart.requireApart(other, box, k.IgnoreZero)
			}
		}
		if fits {
			apart.projectRectangles(boxes)
		}
	case fits:
		schedule.Boxes(p.enc.Builder, boxes, k.IgnoreZero)
		apart.projectRectangles(boxes)
	default:
		p.enc.NoteOverflow()
	}
}

func (p *Poster) cumulative(k model.Cumulative) {
	r := schedule.Resource{Capacity: p.terms([]model.Expr{k.Capacity})[0]}
	heights := p.terms(k.Heights)
	for i, task := range p.tasks(k.Starts, k.Lengths) {
		r.Demands = append(r.Demands, schedule.Demand{Task: task, Height: heights[i]})
	}
	if p.enc.Overflowed() || !r.Fits(p.enc.Builder) {
		p.enc.NoteOverflow()
		return
	}
	p.separator().outline(r)
	exclusive := r.Exclusive(p.enc.Builder)
	p.separator().disjunctive(exclusive, true)
	mayNotFitAlone := func(height trail.Var) bool { return p.enc.Min(height) < 0 || p.enc.Max(height) > p.enc.Min(r.Capacity) }
	if len(exclusive) < len(heights) || p.enc.Min(r.Capacity) < 0 || slices.ContainsFunc(heights, mayNotFitAlone) {
		schedule.Cumulative(p.enc.Builder, r)
	}
}

func (p *Poster) binPacking(k model.BinPacking) {
	problem := packing.Constraint{Loads: p.terms(k.Loads), AtMost: k.AtMost}
	bins, offsets := p.shifted(k.Bins)
	for i, bin := range bins {
		problem.Items = append(problem.Items, packing.Item{Bin: bin, Offset: offsets[i], Size: k.Sizes[i]})
	}
	if p.enc.Overflowed() || !problem.Fits() {
		p.enc.NoteOverflow()
		return
	}
	p.enc.Outline.Add(&relax.Packing{Bins: relax.Pointers(bins, offsets), Sizes: k.Sizes, Loads: problem.Loads, AtMost: k.AtMost})
	packing.Post(p.enc.Builder, problem)
}

func (p *Poster) separator() separator { return separator{p.enc, p.modelVars} }
