package cycle

import (
	"slices"

	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/internal/num"
	"github.com/psolve/psolve/trail"
)

// This file breaks cycles of sums with any coefficients. Starting from x ≥ x, it goes back
// through the pushes and replaces each variable on the right by its rule, rounding as it
// goes. Whenever x comes round again, the row may refute it or bound it.

// maxRowTerms caps the moving variables in a row.
const maxRowTerms = 64

// A row says that coeff * x is at least the sum of terms and constant.
type row struct {
	coeff    int64
	terms    []core.Term
	constant int64
	overflow bool
}

// eliminate looks for a leap of x, or num.Inf for a conflict, and adds to the reason.
func (p *Breaker) eliminate(s *trail.Store, x trail.Var) (floor int64, found bool) {
	w := &p.row
	*w = row{coeff: 1, terms: append(w.terms[:0], core.Term{Coeff: 1, Var: x})}
	for _, pushed := range slices.Backward(p.history) {
		at := w.position(pushed.x)
		if at < 0 || !p.load(s, pushed.x, pushed.entry) || len(p.rule.Options) > 0 {
			continue
		}
		p.substitute(s, at)
		if w.overflow || len(w.terms) > maxRowTerms {
			break
		}
		floor = w.floor(s, x)
		if p.leaps(s, x, floor) {
			p.citeRow(s, x)
			return floor, true
		}
	}
	return 0, false
}

// substitute replaces a term of the row by the loaded rule. What does not move becomes a constant.
func (p *Breaker) substitute(s *trail.Store, at int) {
	w, r := &p.row, &p.rule
	common := num.GCD(w.terms[at].Coeff, r.Coeff)
	times := w.terms[at].Coeff / common
	w.terms = slices.Delete(w.terms, at, at+1)
	w.scale(r.Coeff / common)
	w.addConstant(times, r.Constant)
	p.reason = append(p.reason, r.Conditions...)
	for _, t := range r.Terms {
		coeff := w.small(num.Mul(times, t.Coeff))
		if p.moving(t.Var) {
			w.addTerm(coeff, t.Var)
		} else {
			w.addConstant(coeff, s.Min(t.Var))
			p.reason = append(p.reason, trail.Ge(t.Var, s.Min(t.Var)))
		}
	}
	w.round()
}

func (p *Breaker) citeRow(s *trail.Store, x trail.Var) {
	for _, t := range p.row.terms {
		if t.Var != x || t.Coeff > p.row.coeff {
			p.reason = append(p.reason, trail.Ge(t.Var, s.Min(t.Var)))
		}
	}
}

func (w *row) position(x trail.Var) int {
	return slices.IndexFunc(w.terms, func(t core.Term) bool { return t.Var == x })
}

// small returns a coefficient, and notes if it is too large.
func (w *row) small(coeff int64) int64 {
	w.overflow = w.overflow || coeff > maxCoeff
	return coeff
}

// finite returns the result of saturating arithmetic, and notes if it is saturated.
func (w *row) finite(v int64) int64 {
	w.overflow = w.overflow || !num.Finite(v)
	return v
}

func (w *row) scale(factor int64) {
	w.coeff = w.small(num.Mul(w.coeff, factor))
	w.constant = w.finite(num.Mul(w.constant, factor))
	for i, t := range w.terms {
		w.terms[i].Coeff = w.small(num.Mul(t.Coeff, factor))
	}
}

func (w *row) addConstant(coeff, v int64) {
	w.constant = w.finite(num.Add(w.constant, w.finite(num.Mul(coeff, v))))
}

func (w *row) addTerm(coeff int64, x trail.Var) {
	at := w.position(x)
	if at < 0 {
		w.terms = append(w.terms, core.Term{Coeff: coeff, Var: x})
		return
	}
	w.terms[at].Coeff = w.small(num.Add(w.terms[at].Coeff, coeff))
}

// round divides the row by the common factor of its coefficients.
func (w *row) round() {
	common := w.coeff
	for _, t := range w.terms {
		common = num.GCD(common, t.Coeff)
	}
	w.coeff /= common
	w.constant = num.CeilDiv(w.constant, common)
	for i := range w.terms {
		w.terms[i].Coeff /= common
	}
}

// floor returns the least value from the lower bound of x up that the row allows, or num.Inf.
func (w *row) floor(s *trail.Store, x trail.Var) int64 {
	excess := num.Widen(w.constant).Minus(num.Product(w.coeff, s.Min(x)))
	relief := w.coeff // what a rise of x by one takes from the excess
	for _, t := range w.terms {
		excess = excess.Plus(num.Product(t.Coeff, s.Min(t.Var)))
		if t.Var == x {
			relief -= t.Coeff
		}
	}
	switch {
	case excess.Less(num.Widen(1)):
		return s.Min(x)
	case relief <= 0:
		return num.Inf
	default:
		rise := excess.Plus(num.Widen(relief - 1)).Over(relief)
		return min(num.Add(s.Min(x), rise), s.Max(x)+1)
	}
}
