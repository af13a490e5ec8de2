package ilp

import (
	"slices"

	"github.com/psolve/psolve/internal/num"
)

const loosePasses = 4

// DropLoose drops the rows that are satisfied for free, by columns that cost nothing and
// that all their rows push the same way.
func (p *Program) DropLoose(objective *Row) {
	for range loosePasses {
		pushed := p.pushes(objective)
		before := len(p.Rows)
		p.Rows = slices.DeleteFunc(p.Rows, func(r *Row) bool { return !r.Equal && p.mostWhenEased(r, pushed) <= r.Bound })
		if len(p.Rows) == before {
			return
		}
	}
}

// pushes returns, by literal, whether some row or the objective would rather have it false.
func (p *Program) pushes(objective *Row) []bool {
	pushed := make([]bool, 2*len(p.Lower))
	for _, r := range append(slices.Clip(p.Rows), objective) {
		for _, t := range r.Terms {
			pushed[literalOf(t)] = true
			if r.Equal {
				pushed[literalOf(t)^1] = true
			}
		}
	}
	return pushed
}

// mostWhenEased returns the most that the terms of r add up to, with the free columns where
// they suit it.
func (p *Program) mostWhenEased(r *Row, pushed []bool) int64 {
	var most num.Wide
	for _, t := range r.Terms {
		corner := p.Lower[t.Column]
		if pushed[literalOf(t)^1] == (t.Coeff > 0) {
			corner = p.Upper[t.Column]
		}
		most = most.Plus(num.Product(t.Coeff, corner))
	}
	return most.Narrow()
}
