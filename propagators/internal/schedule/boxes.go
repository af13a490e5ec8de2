package schedule

import (
	"slices"

	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/trail"
)

// A Box is a task in each dimension.
type Box []Task

// boxes keeps every two boxes apart: when one way to be apart is left, it enforces
// it. It wakes on the bounds of the origins and the shortest lengths, costs O(n)
// for each box that changed, and is not idempotent.
type boxes struct {
	sides      []Task // of all boxes, end to end
	dimensions int
	ignoreZero bool

	backlog core.Backlog
	visited []bool // by box, within one call
}

// Boxes requires, for every two boxes, a dimension in which one ends by the start
// of the other. If ignoreZero, boxes with a length of 0 are exempt.
func Boxes(b *core.Builder, list []Box, ignoreZero bool) {
	sides := slices.Concat(list...)
	if requireLengths(b, sides...); len(list) < 2 {
		return
	}
	h := b.Post("boxes", core.Linear, &boxes{sides: sides, dimensions: len(list[0]), ignoreZero: ignoreZero})
	for _, t := range sides {
		h.Track(trail.Bounds, t.Start).Track(trail.Lower, t.Length)
	}
}

func (p *boxes) Fork() core.Propagator {
	fork := *p
	fork.visited = make([]bool, len(p.sides)/p.dimensions)
	return &fork
}

func (p *boxes) box(i int) Box { return p.sides[i*p.dimensions : (i+1)*p.dimensions] }

func (p *boxes) Propagate(s *trail.Store, changed []int32) core.Status {
	clear(p.visited)
	return p.backlog.Each(s, changed, func(position int) bool { return p.visit(s, position/(2*p.dimensions)) })
}

// visit checks box i against each that has not been checked against it.
func (p *boxes) visit(s *trail.Store, i int) bool {
	if p.visited[i] {
		return true
	}
	p.visited[i] = true
	box := p.box(i)
	for k, visited := range p.visited {
		if !visited && !p.separate(s, box, i, k) {
			return false
		}
	}
	return true
}

// separate reports whether x, which is box i, and box k can be apart, and enforces
// the only way if so.
func (p *boxes) separate(s *trail.Store, x Box, i, k int) bool {
	var only Succession
	y, ways := p.box(k), 0
	for d, a := range x {
		if way := (Succession{First: a, Second: y[d]}); way.possible(s) {
			only = way
			ways++
		}
		if way := (Succession{First: y[d], Second: a}); way.possible(s) {
			only = way
			ways++
		}
		if ways > 1 {
			return true
		}
	}
	if s.Note(int64(i), int64(k)); p.ignoreZero {
		if length, flat := flattenable(s, x, y); flat > 0 {
			return ways+flat > 1 || s.SetMax(length, 0)
		}
	}
	return ways == 1 && only.enforce(s)
}

// flattenable counts the lengths of x and y that can be 0, and returns one of them.
func flattenable(s *trail.Store, x, y Box) (length trail.Var, count int) {
	for _, box := range [...]Box{x, y} {
		for _, side := range box {
			if s.Min(side.Length) == 0 {
				length, count = side.Length, count+1
			}
		}
	}
	return length, count
}

func (p *boxes) Explain(r *trail.Reason, a trail.Atom) bool { return p.collide(refute(r, a)) }

func (p *boxes) ExplainFailure(r *trail.Reason) bool { return p.collide(failure(r)) }

// collide rules out each way for the two noted boxes to be apart.
func (p *boxes) collide(f refutation) bool {
	pair := f.reason.Notes()
	x, y := p.box(int(pair[0])), p.box(int(pair[1]))
	for d := range x {
		if !f.overrun(Succession{First: x[d], Second: y[d]}) || !f.overrun(Succession{First: y[d], Second: x[d]}) {
			return false
		}
		if p.ignoreZero {
			f.atLeast(x[d].Length, 1)
			f.atLeast(y[d].Length, 1)
		}
	}
	return true
}
