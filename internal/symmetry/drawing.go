package symmetry

import (
	"slices"
	"sync/atomic"

	"github.com/psolve/psolve/internal/symmetry/automorphism"
	"github.com/psolve/psolve/model"
)

type vertex = automorphism.Vertex

// A figure is what a vertex stands for.
type figure uint8

const (
	aVariable figure = iota
	aConstant
	anOperation
	aBound // a comparison of a sum with a constant
	aSide  // of something that can be turned round
	anItem // a task or a box
	aDistinct
	aTable
	aCardinality
	aRegular
	aNoOverlap
	aCumulative
	aBinPacking
	aLandmark // nothing can take its place
)

// A look is all that the vertices of one colour have in common.
type look struct {
	figure  figure
	details [3]int64
}

// A drawing is a model as a graph, each of whose symmetries is one of the model.
type drawing struct {
	automorphism.Graph
	model    *model.Model
	colours  map[look]automorphism.Colour
	vertices []vertex // by variable
	required vertex   // it points to the conditions that must hold
	exprs    map[model.Expr]vertex
	lists    catalogue
	mirrored map[[2]int64]bool // by list of rows and their width

	work    int
	stopped *atomic.Bool
}

// newDrawing starts a graph with the given variables. All others must be fixed.
func newDrawing(m *model.Model, points []int, stopped *atomic.Bool) *drawing {
	d := &drawing{
		model: m, stopped: stopped, colours: map[look]automorphism.Colour{}, vertices: slices.Repeat([]vertex{-1}, m.NumVars()),
		exprs: map[model.Expr]vertex{}, lists: newCatalogue(), mirrored: map[[2]int64]bool{},
	}
	for _, i := range points {
		if !d.givenUp() {
			d.vertices[i] = d.vertex(aVariable, d.set(m.Domain(i)))
		}
	}
	d.required = d.landmark()
	return d
}

// draw adds the objective and the constraints, and reports whether it has come to their end.
func (d *drawing) draw() (whole bool) {
	objective, _ := d.model.Objective()
	d.Link(d.landmark(), d.expr(objective), 0)
	for _, c := range d.model.Constraints() {
		if d.givenUp() {
			break
		}
		d.constraint(c)
	}
	return !d.givenUp()
}

func (d *drawing) givenUp() bool { return d.work > maxDrawingWork || d.stopped.Load() }

func (d *drawing) vertex(f figure, details ...int64) vertex {
	d.work += 8
	key := look{figure: f}
	copy(key.details[:], details)
	colour, known := d.colours[key]
	if !known {
		colour = automorphism.Colour(len(d.colours))
		d.colours[key] = colour
	}
	return d.Add(colour)
}

func (d *drawing) landmark() vertex { return d.vertex(aLandmark, int64(len(d.colours))) }

// part adds a part of something, which can swap with the others of that figure.
func (d *drawing) part(whole vertex, f figure) vertex {
	part := d.vertex(f)
	d.Link(whole, part, 0)
	return part
}

func (d *drawing) link(from vertex, e model.Expr, label int64) {
	d.work += 2
	d.Link(from, d.expr(e), label)
}

func (d *drawing) unordered(own vertex, exprs []model.Expr) {
	for _, e := range exprs {
		d.link(own, e, 0)
	}
}

// ordered links the expressions of some lists, end to end, by their places from 1.
func (d *drawing) ordered(own vertex, lists ...[]model.Expr) {
	for i, e := range slices.Concat(lists...) {
		d.link(own, e, int64(i+1))
	}
}

// list returns a number that only equal lists share. They must not change.
func (d *drawing) list(numbers []int64) int64 {
	n, read := d.lists.number(numbers)
	d.work += read / 4
	return n
}

func (d *drawing) set(values model.Domain) int64 {
	var ends []int64
	for _, r := range values.Ranges() {
		ends = append(ends, r.Min, r.Max)
	}
	d.work += len(ends)
	return d.lists.enter(ends)
}
