package ilp

import (
	"math"
	"slices"

	"github.com/psolve/psolve/internal/num"
)

// This file is mixed-integer rounding, which the cuts from sums of rows all end in.
//
// Given Σ aᵢxᵢ ≤ b on integers xᵢ ≥ 0 and a divisor d, let r = b mod d. Then
// Σ F(aᵢ)xᵢ ≤ ⌊b/d⌋, where F(a) = ⌊a/d⌋ + max(0, a mod d − r)/(d − r).

const (
	// maxResolution caps the denominator of F.
	maxResolution = 1 << 16
	maxDivisor    = 1 << 44
	maxDivisors   = 6
	// minEfficacy is the least distance from the point for which a cut is worked out.
	minEfficacy = 1e-4
)

// A multiple is an integer multiple of a row.
type multiple struct {
	row    *Row
	factor int64
}

// A base is an inequality on integers that start at 0.
type base struct {
	items  []item
	inside []item // those that are not 0 at the point
	bound  int64
}

// An item is a term of a base: the distance of a column from one of its bounds, or the
// slack of a row.
type item struct {
	coeff  int64
	value  float64
	slack  *Row
	column int32
	upper  bool
}

// setBase makes the base from a sum of rows with their slacks, and reports whether it fits.
func (s *Separator) setBase(multiples []multiple) bool {
	b := &s.base
	b.items = b.items[:0]
	s.sum.Reset(len(s.Values))
	for _, m := range multiples {
		s.sum.Add(m.factor, m.row)
		s.Work += int64(2 * len(m.row.Terms))
		if !m.row.Equal {
			b.items = append(b.items, item{coeff: m.factor, value: m.row.Slack(s.Values), slack: m.row})
		}
	}
	bound := s.sum.Bound
	s.terms = s.sum.AppendTerms(s.terms[:0])
	for _, t := range s.terms {
		distance, upper := s.distance(t.Column)
		it := item{coeff: t.Coeff, value: distance, column: t.Column, upper: upper}
		corner := s.program.Lower[t.Column]
		if upper {
			it.coeff = -t.Coeff
			corner = s.program.Upper[t.Column]
		}
		bound = bound.Minus(num.Product(t.Coeff, corner))
		if s.program.Width(t.Column) > 0 {
			b.items = append(b.items, it)
		}
	}
	b.bound = bound.Narrow()
	b.listInside()
	return s.sum.Exact() && num.Abs(b.bound) <= maxBound
}

func (b *base) listInside() {
	b.inside = b.inside[:0]
	for _, it := range b.items {
		if it.value > Epsilon {
			b.inside = append(b.inside, it)
		}
	}
}

// negate turns the base round, which is an equation until terms are relaxed away.
func (b *base) negate() {
	for i := range b.items {
		b.items[i].coeff = -b.items[i].coeff
	}
	b.bound = -b.bound
	b.listInside()
}

// A rounding is F for one divisor.
type rounding struct{ divisor, remainder int64 }

func (b *base) rounding(divisor int64) rounding {
	return rounding{divisor, b.bound - num.FloorDiv(b.bound, divisor)*divisor}
}

// split returns the whole part of F(a), and the numerator of the rest.
func (f rounding) split(a int64) (whole, numerator int64) {
	whole = num.FloorDiv(a, f.divisor)
	return whole, max(a-whole*f.divisor-f.remainder, 0)
}

func (f rounding) approximate(a int64) float64 {
	whole, numerator := f.split(a)
	return float64(whole) + float64(numerator)/float64(f.divisor-f.remainder)
}

// efficacy estimates how far the cut for a divisor lies from the point.
func (s *Separator) efficacy(divisor int64) float64 {
	b := &s.base
	f := b.rounding(divisor)
	if share := float64(f.remainder) / float64(divisor); share < 0.005 || share > 0.995 || divisor > maxDivisor {
		return 0
	}
	violation := -float64(num.FloorDiv(b.bound, divisor))
	for _, it := range b.inside {
		violation += f.approximate(it.coeff) * it.value
	}
	s.Work += int64(4 * len(b.inside))
	if violation < minEfficacy {
		return 0
	}
	squares := Epsilon
	for _, it := range b.items {
		coeff := f.approximate(it.coeff)
		squares += coeff * coeff
	}
	s.Work += int64(4 * len(b.items))
	return violation / math.Sqrt(squares)
}

// bestDivisor tries the coefficients of columns that are between their bounds, and then
// fractions of the best. It returns 0 if none gives a cut.
func (s *Separator) bestDivisor() (best int64) {
	bestEfficacy := minEfficacy
	try := func(divisor int64) {
		if efficacy := s.efficacy(divisor); efficacy > bestEfficacy {
			best = divisor
			bestEfficacy = efficacy
		}
	}
	tried := make([]int64, 0, maxDivisors)
	for _, it := range s.base.inside {
		divisor := num.Abs(it.coeff)
		if it.slack == nil && divisor > 1 && len(tried) < maxDivisors && !slices.Contains(tried, divisor) {
			tried = append(tried, divisor)
			try(divisor)
		}
	}
	for first, parts := best, int64(2); parts <= 8 && first/parts > 1; parts *= 2 {
		try(first / parts)
	}
	return best
}

// round emits the cut of the base for a divisor.
func (s *Separator) round(divisor int64) {
	b := &s.base
	f := b.rounding(divisor)
	denominator := divisor - f.remainder
	resolution := min(denominator/b.commonFactor(f), maxResolution)
	s.sum.Reset(len(s.Values))
	s.sum.Bound = num.Product(resolution, num.FloorDiv(b.bound, divisor))
	for _, it := range b.items {
		whole, numerator := f.split(it.coeff)
		if num.Abs(whole) > maxDivisor {
			return
		}
		s.expand(it, whole*resolution+numerator*resolution/denominator) // Rounding down only weakens it.
	}
	s.emit()
}

func (b *base) commonFactor(f rounding) int64 {
	gcd := f.divisor - f.remainder
	for i := 0; i < len(b.items) && gcd > 1; i++ {
		_, numerator := f.split(b.items[i].coeff)
		gcd = num.GCD(gcd, numerator)
	}
	return gcd
}

// expand adds a multiple of an item to the left of s.sum, in terms of the columns.
func (s *Separator) expand(it item, coeff int64) {
	switch {
	case coeff == 0:
	case it.slack != nil:
		s.sum.Add(-coeff, it.slack)
		s.Work += int64(len(it.slack.Terms))
	case it.upper:
		s.sum.AddTerm(it.column, -coeff)
		s.sum.Bound = s.sum.Bound.Minus(num.Product(coeff, s.program.Upper[it.column]))
	default:
		s.sum.AddTerm(it.column, coeff)
		s.sum.Bound = s.sum.Bound.Plus(num.Product(coeff, s.program.Lower[it.column]))
	}
}
