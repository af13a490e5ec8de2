// Package simplex solves sparse linear programs by the bounded dual simplex method, from
// the last basis after any change to bounds or rows.
//
// It prices by steepest edge, flips bounds in its ratio test, and updates an LU
// factorisation as Forrest and Tomlin do. Every variable has two finite bounds, so any basis
// can be made dual feasible, and there is no first phase.
//
// Its results are floating point, and only suggestions: a caller that needs a proof adds
// up the rows exactly, with the multipliers that it gives.
package simplex

import (
	"math"
	"math/rand/v2"
)

// The tolerances, in the scaled program.
const (
	primalTolerance = 1e-7
	dualTolerance   = 1e-7
	pivotTolerance  = 1e-7
	// negligible is the magnitude below which a computed entry counts as zero.
	negligible = 1e-13
)

// A Column is a variable, with the widest bounds that it will ever have. They are finite.
type Column struct{ Cost, Lower, Upper float64 }

// An Entry is a number at an index of a sparse vector.
type Entry struct {
	Index int32
	Value float64
}

// A Row bounds a sum of columns, each named once. Either bound may be infinite.
type Row struct {
	Entries      []Entry
	Lower, Upper float64
}

// A Status is how a call to [Program.Solve] ended.
type Status uint8

const (
	// Optimal means that the values are feasible, and the multipliers prove them the best.
	Optimal Status = iota
	// Infeasible means that the multipliers add up to a row that cannot hold.
	Infeasible
	// CutOff means that the multipliers prove an objective above the cutoff.
	CutOff
	// Unfinished means that the iterations are used up. The multipliers prove some bound.
	Unfinished
	// Interrupted means that the caller asked to stop. The next call carries on.
	Interrupted
)

// Limits end a call to [Program.Solve] early.
type Limits struct {
	Iterations  int
	Cutoff      float64
	Interrupted func() bool
}

// A Program minimises the cost of its columns. It is for one goroutine.
//
// Each row has a logical variable that cancels its sum. The variables are the columns and
// then the logicals, and each slot of the basis holds one.
type Program struct {
	// Iterations counts pivots so far, and Work the entries that they and the rest have touched.
	Iterations, Work int64

	declared []Column
	matrix
	scaling
	variables []variable
	basis     []int32 // by slot
	objective float64

	lu      factors
	state   state
	moved   vector // by row: what changed bounds have added, and the basic variables have yet to cancel
	pricing pricing
	ratio   ratioTest

	inverseRow, column, products, duals vector
	pivotRow                            []Entry
	ray                                 float64 // unless 0, inverseRow times this proves infeasibility

	perturbed     bool
	perturbations int // in this call
	stalled       int // pivots since the objective last rose
	random        *rand.Rand
}

type variable struct {
	value, reduced float64
	lower, upper   float64
	cost           float64 // perhaps perturbed
	slot           int32   // or nonbasic
	// way is 1 if it is nonbasic and may rise, -1 if it may fall, and otherwise 0.
	way int32
}

const nonbasic = -1

// A state says how much of what follows from the basis is up to date.
type state uint8

const (
	unfactored state = iota
	factoring
	current
)

// New returns a program, scaled to suit the given rows.
func New(columns []Column, rows []Row) *Program {
	p := &Program{declared: columns, scaling: newScaling(columns, rows), random: rand.New(rand.NewPCG(1, 1))}
	p.variables = make([]variable, len(columns), len(columns)+len(rows))
	for j, c := range columns {
		scale := p.columnScales[j]
		p.variables[j] = variable{lower: c.Lower / scale, upper: c.Upper / scale, cost: p.trueCost(j), slot: nonbasic}
		p.variables[j].value = p.variables[j].lower
	}
	p.rows.reset()
	for _, r := range rows {
		p.AddRow(r)
	}
	return p
}

// SetBounds changes the bounds of a column, within those that it was declared with.
func (p *Program) SetBounds(column int, lower, upper float64) {
	v := &p.variables[column]
	v.lower = lower / p.columnScales[column]
	v.upper = upper / p.columnScales[column]
	switch {
	case p.state != current:
	case v.slot == nonbasic:
		p.move(int32(column), v.properBound())
	default:
		p.pricing.note(v)
	}
}

// properBound returns the bound at which a nonbasic variable is dual feasible. If both
// are, it is the nearer.
func (v *variable) properBound() float64 {
	indifferent := math.Abs(v.reduced) <= dualTolerance
	if indifferent && v.value-v.lower <= v.upper-v.value || v.reduced > dualTolerance {
		return v.lower
	}
	return v.upper
}

// rest makes a variable nonbasic at one of its bounds.
func (v *variable) rest(bound float64) {
	v.value = bound
	v.slot = nonbasic
	switch {
	case v.lower == v.upper:
		v.way = 0
	case bound == v.lower:
		v.way = 1
	default:
		v.way = -1
	}
}

// move puts a nonbasic variable at a bound, and leaves the basic ones to settle.
func (p *Program) move(j int32, bound float64) {
	v := &p.variables[j]
	change := bound - v.value
	v.rest(bound)
	if change != 0 {
		p.objective += v.reduced * change
		p.addColumn(&p.moved, j, change)
	}
}

// Value returns the value of a column in the present basis.
func (p *Program) Value(column int) float64 {
	return p.variables[column].value * p.columnScales[column]
}

// Basic reports whether a column is in the basis.
func (p *Program) Basic(column int) bool { return p.variables[column].slot != nonbasic }

// Binding reports whether a row is held at one of its bounds.
func (p *Program) Binding(row int) bool { return !p.Basic(len(p.declared) + row) }

// Objective returns the objective of the present basis, which bounds the optimum from below.
func (p *Program) Objective() float64 { return p.objective / p.costScale }

// Multipliers appends those that the last status speaks of, by row. A positive one is for
// the row's lower bound, and a negative one for its upper.
func (p *Program) Multipliers(list []Entry) []Entry {
	if p.ray != 0 {
		return p.appendInverseRow(list, p.ray)
	}
	for i, logical := range p.variables[len(p.declared):] {
		if math.Abs(logical.reduced) > negligible {
			list = append(list, Entry{int32(i), -logical.reduced * p.rowScales[i] / p.costScale})
		}
	}
	return list
}

// TableauRow appends the multipliers with which the rows add up to 1 on a basic column,
// and to 0 on the others. The last call to Solve must have ended in Optimal.
func (p *Program) TableauRow(list []Entry, column int) []Entry {
	p.findInverseRow(p.variables[column].slot)
	return p.appendInverseRow(list, p.columnScales[column])
}

func (p *Program) appendInverseRow(list []Entry, factor float64) []Entry {
	for _, i := range p.inverseRow.nonzeros {
		list = append(list, Entry{i, factor * p.inverseRow.values[i] * p.rowScales[i]})
	}
	return list
}
