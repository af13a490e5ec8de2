package global

import (
	"slices"

	"github.com/psolve/psolve/internal/tasks"
	"github.com/psolve/psolve/model"
	"github.com/psolve/psolve/propagators/internal/packing"
	"github.com/psolve/psolve/propagators/internal/relax"
	"github.com/psolve/psolve/propagators/internal/schedule"
)

func (p *Poster) noOverlap(k model.NoOverlap) {
	if len(k.Origins) == 1 {
		p.machine(model.Machine{Tasks: tasks.Of(k.Origins[0], k.Lengths[0]), IgnoreZero: k.IgnoreZero})
		return
	}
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
