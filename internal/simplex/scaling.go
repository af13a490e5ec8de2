package simplex

import (
	"math"
	"slices"
)

const (
	scalingPasses = 3
	// maxColumnScale keeps the tolerance on a column small beside 1, in the caller's units.
	maxColumnScale = 1 << 8
	minColumnScale = 1.0 / (1 << 20)
)

// A scaling brings the entries and the costs near 1. Its factors are powers of two, and so exact.
type scaling struct {
	columnScales []float64 // a column's value is this times that of its variable
	rowScales    []float64
	costScale    float64
}

// newScaling divides rows and columns in turn by the geometric mean of their extremes.
func newScaling(columns []Column, rows []Row) scaling {
	s := scaling{columnScales: slices.Repeat([]float64{1}, len(columns)), costScale: 1}
	extremes := make([]span, len(columns))
	for range scalingPasses {
		clear(extremes)
		for _, r := range rows {
			scale := 1 / s.spanOf(r.Entries).middle()
			for _, e := range r.Entries {
				extremes[e.Index].cover(e.Value * scale)
			}
		}
		for j, extreme := range extremes {
			s.columnScales[j] = powerOfTwo(min(max(1/extreme.middle(), minColumnScale), maxColumnScale))
		}
	}
	var costs span
	for j, c := range columns {
		costs.cover(c.Cost * s.columnScales[j])
	}
	s.costScale = powerOfTwo(1 / costs.middle())
	return s
}

func (s *scaling) spanOf(entries []Entry) (sp span) {
	for _, e := range entries {
		sp.cover(e.Value * s.columnScales[e.Index])
	}
	return sp
}

// rowScale returns the factor that brings the largest entry of a row near 1.
func (s *scaling) rowScale(entries []Entry) float64 {
	if sp := s.spanOf(entries); sp.most > 0 {
		return powerOfTwo(1 / sp.most)
	}
	return 1
}

func (p *Program) trueCost(j int) float64 {
	if j >= len(p.declared) {
		return 0
	}
	return p.declared[j].Cost * p.columnScales[j] * p.costScale
}

// A span is the extremes of some magnitudes other than 0.
type span struct{ least, most float64 }

func (sp *span) cover(x float64) {
	x = math.Abs(x)
	if x > 0 && (x < sp.least || sp.least == 0) {
		sp.least = x
	}
	if x > sp.most {
		sp.most = x
	}
}

func (sp span) middle() float64 {
	if sp.most == 0 {
		return 1
	}
	return math.Sqrt(sp.least * sp.most)
}

// powerOfTwo returns the one nearest to x.
func powerOfTwo(x float64) float64 {
	_, exponent := math.Frexp(x * math.Sqrt2)
	return math.Ldexp(1, exponent-1)
}
