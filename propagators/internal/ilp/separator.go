package ilp

import "math"

// Epsilon is how far a value may be from an integer, and still count as one.
const Epsilon = 1e-6

// Fraction returns how far v is from the nearest integer.
func Fraction(v float64) float64 { return math.Abs(v - math.Round(v)) }

// A Separator looks for rows that hold in a program, and that a point violates. It is for
// one goroutine.
type Separator struct {
	// Values is the point, by column. It lies within the box.
	Values []float64
	// Found holds the cuts so far. Some may be violated only just, or not at all.
	Found []*Row
	// Work counts the terms that have been touched.
	Work int64
	// Stopped tells when to give up.
	Stopped func() bool

	program *Program
	sum     Sum
	terms   []Term // scratch
	base    base
	matrix  []float64 // scratch for one support at a time
}

// NewSeparator returns a separator for a program, whose box may shrink between calls.
func NewSeparator(p *Program) *Separator { return &Separator{program: p} }

// emit takes the inequality in s.sum as a cut.
func (s *Separator) emit() {
	if cut := s.finish(); cut != nil {
		s.Found = append(s.Found, cut)
	}
}

// finish returns the inequality in s.sum as a row, or nil.
func (s *Separator) finish() *Row {
	if !s.sum.Exact() {
		return nil
	}
	s.terms = s.sum.AppendTerms(s.terms[:0])
	s.Work += int64(8 * len(s.terms))
	terms, bound := s.simplify(s.terms, s.sum.Bound)
	return s.program.Tightest(terms, bound, false)
}

// distance returns how far the point is from the nearer bound of a column, and whether
// that is the upper one.
func (s *Separator) distance(column int32) (_ float64, upper bool) {
	below := s.Values[column] - float64(s.program.Lower[column])
	above := float64(s.program.Upper[column]) - s.Values[column]
	if above < below {
		return above, true
	}
	return below, false
}
