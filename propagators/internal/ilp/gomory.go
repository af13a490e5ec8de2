package ilp

import (
	"slices"

	"github.com/psolve/psolve/internal/num"
)

const (
	// commonDenominator makes the usual weights exact: it is a multiple of 1 to 16.
	commonDenominator = 720720
	// noise is the inverse of the share of the divisor below which a term is a rounding error.
	noise = 1 << 20
)

// Gomory rounds a row of the simplex tableau: parts whose sum has a coefficient of 1 on a
// column that is fractional at the point.
func (s *Separator) Gomory(parts []Part) {
	headroom := Headroom(parts, maxTotal/2)
	divisor := int64(commonDenominator)
	for divisor < maxDivisor/2 && float64(2*divisor) < headroom {
		divisor *= 2
	}
	multiples := make([]multiple, 0, len(parts))
	for _, p := range parts {
		if factor := p.Multiple(float64(divisor)); num.Abs(factor) > divisor/noise/noise {
			multiples = append(multiples, multiple{p.Row, factor})
		}
	}
	fits := s.setBase(multiples)
	if !fits {
		return
	}
	s.dropNoise(divisor / noise)
	if s.efficacy(divisor) > 0 {
		s.round(divisor)
	}
}

// dropNoise relaxes away the columns of the base that can change it by at most limit.
func (s *Separator) dropNoise(limit int64) {
	b := &s.base
	b.items = slices.DeleteFunc(b.items, func(it item) bool {
		if it.slack != nil {
			return false
		}
		swing := num.Mul(it.coeff, s.program.Width(it.column))
		if num.Abs(swing) > limit {
			return false
		}
		b.bound -= min(swing, 0)
		return true
	})
	b.listInside()
}
