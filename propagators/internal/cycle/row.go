package cycle

import (
	"slices"

	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/internal/num"
	"github.com/psolve/psolve/trail"
)

// A row says that coeff times some variable is at least the sum of terms and constant.
type row struct {
	coeff    int64
	terms    []core.Term
	constant int64
	overflow bool // its numbers have grown too large, so it says nothing
}

func (r *row) position(x trail.Var) int {
	return slices.IndexFunc(r.terms, func(t core.Term) bool { return t.Var == x })
}

// plus returns r with a further term on the right: times the variable that other is a row for.
func (r row) plus(times int64, other row) row {
	sum := row{coeff: 1, overflow: r.overflow || other.overflow || times > maxCoeff}
	if sum.overflow {
		return sum
	}
	common := num.GCD(times, other.coeff)
	sum.coeff = num.Mul(r.coeff, other.coeff/common)
	sum.add(other.coeff/common, r)
	sum.add(times/common, other)
	sum.overflow = sum.overflow || sum.coeff > maxCoeff
	return sum
}

// add adds a multiple of the right side of another row to that of r.
func (r *row) add(times int64, other row) {
	r.constant = num.Widen(r.constant).Plus(num.Product(times, other.constant)).Narrow()
	r.overflow = r.overflow || !num.Finite(r.constant)
	for _, t := range other.terms {
		at := r.position(t.Var)
		if at < 0 {
			at = len(r.terms)
			r.terms = append(r.terms, core.Term{Var: t.Var})
		}
		r.terms[at].Coeff = num.Add(r.terms[at].Coeff, num.Mul(times, t.Coeff))
		r.overflow = r.overflow || r.terms[at].Coeff > maxCoeff
	}
}

// round divides r by the common factor of its coefficients.
func (r *row) round() {
	common := r.coeff
	for _, t := range r.terms {
		common = num.GCD(common, t.Coeff)
	}
	r.coeff /= common
	r.constant = num.CeilDiv(r.constant, common)
	for i := range r.terms {
		r.terms[i].Coeff /= common
	}
}
