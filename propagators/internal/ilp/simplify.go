package ilp

import "github.com/psolve/psolve/internal/num"

const (
	// maxCutCoeff keeps cuts well scaled, and leaves room to derive others from them.
	maxCutCoeff = 1 << 22
	// negligibleShare is the inverse of the share of the largest coefficient below which a
	// whole term is relaxed away.
	negligibleShare = 1 << 13
)

// simplify returns a copy of an inequality without its fixed columns. It weakens one whose
// coefficients are too large, or too far apart.
func (s *Separator) simplify(terms []Term, bound num.Wide) ([]Term, int64) {
	box := s.program.Box
	largest := int64(0)
	for _, t := range terms {
		if box.Width(t.Column) > 0 {
			largest = max(largest, num.Abs(t.Coeff))
		}
	}
	divisor := 1 + largest/maxCutCoeff
	kept := make([]Term, 0, len(terms))
	for _, t := range terms {
		// The remainder is relaxed to the bound at which it is least, which should be near the point.
		quotient := num.FloorDiv(t.Coeff, divisor)
		if _, upper := s.distance(t.Column); upper {
			quotient = num.CeilDiv(t.Coeff, divisor)
		}
		if num.Mul(num.Abs(t.Coeff), box.Width(t.Column)) <= largest/negligibleShare {
			quotient = 0
		}
		remainder := t.Coeff - quotient*divisor
		bound = bound.Minus(num.Product(remainder, box.Corner(Term{t.Column, remainder})))
		if quotient != 0 {
			kept = append(kept, Term{t.Column, quotient})
		}
	}
	if !num.Finite(bound.Narrow()) {
		return nil, num.Inf
	}
	return kept, num.FloorDiv(bound.Narrow(), divisor)
}
