package presolve

import (
	"cmp"
	"slices"

	"github.com/psolve/psolve/internal/num"
	"github.com/psolve/psolve/model"
)

// These limits keep the sum of a row within 128 bits, and leave room to negate its bounds.
const (
	maxCoeff    = 1 << 40
	maxTerms    = 1 << 22
	maxConstant = 1 << 62
)

// inf is the bound of a row that has none.
const inf = num.Inf

type term struct {
	x     variable
	coeff int64
}

// A form is a sum of terms and a constant.
type form struct {
	terms    []term
	constant int64
}

// gather adds coeff times e to f, and reports whether e is linear with numbers of a safe
// size. Given a source of new variables, it takes x mod k for x less k times one of those.
func (p *presolver) gather(f *form, coeff int64, e model.Expr, fresh func() variable) bool {
	p.spend(2)
	switch op, args := e.Op(), e.Args(); {
	case num.Abs(coeff) > maxCoeff || len(f.terms) > maxTerms:
		return false
	case op == model.OpConst:
		return f.addConstant(coeff, e.Constant())
	case op == model.OpVar:
		f.terms = append(f.terms, term{variable(e.Index()), coeff})
		return true
	case op == model.OpSum:
		for i, arg := range args {
			if !p.gather(f, num.Mul(coeff, e.Coeff(i)), arg, fresh) {
				return false
			}
		}
		return true
	case op == model.OpMul && args[0].Op() == model.OpConst:
		return p.gather(f, num.Mul(coeff, args[0].Constant()), args[1], fresh)
	case op == model.OpMul && args[1].Op() == model.OpConst:
		return p.gather(f, num.Mul(coeff, args[1].Constant()), args[0], fresh)
	case op == model.OpMod && fresh != nil && args[1].Op() == model.OpConst:
		multiple := num.Mul(coeff, args[1].Constant())
		f.terms = append(f.terms, term{fresh(), multiple})
		return num.Abs(multiple) <= maxCoeff && p.gather(f, coeff, args[0], fresh)
	}
	l, isLiteral := p.asLiteral(e)
	if isLiteral {
		f.addLiteral(coeff, l)
	}
	return isLiteral && num.Abs(f.constant) <= maxConstant
}

// addConstant adds coeff times v, and reports whether the sum is of a safe size.
func (f *form) addConstant(coeff, v int64) bool {
	f.constant = num.Widen(f.constant).Plus(num.Product(coeff, v)).Narrow()
	return num.Abs(f.constant) <= maxConstant
}

// addLiteral adds coeff where l holds.
func (f *form) addLiteral(coeff int64, l literal) {
	if l.value() == 0 {
		f.constant += coeff
		coeff = -coeff
	}
	f.terms = append(f.terms, term{l.variable(), coeff})
}

// merge leaves one term for each variable, in order and not 0, and reports whether all are of a safe size.
func (f *form) merge() (safe bool) {
	byVariable := func(a, b term) int { return cmp.Compare(a.x, b.x) }
	if !slices.IsSortedFunc(f.terms, byVariable) {
		slices.SortFunc(f.terms, byVariable)
	}
	merged := f.terms[:0]
	for _, t := range f.terms {
		if last := len(merged) - 1; last >= 0 && merged[last].x == t.x {
			merged[last].coeff = num.Add(merged[last].coeff, t.coeff)
		} else {
			merged = append(merged, t)
		}
	}
	f.terms = slices.DeleteFunc(merged, func(t term) bool { return t.coeff == 0 })
	return !slices.ContainsFunc(f.terms, func(t term) bool { return num.Abs(t.coeff) > maxCoeff })
}

// compare returns the row that f stands in a relation to 0, if its terms are of a safe size.
func (f *form) compare(op model.Op) (r row, safe bool) {
	safe = f.merge()
	r = row{terms: f.terms, lo: -f.constant, hi: -f.constant, unequal: op == model.OpNe}
	switch op {
	case model.OpLe, model.OpLt:
		r.lo = -inf
		r.hi -= num.Bit(op == model.OpLt)
	case model.OpGe, model.OpGt:
		r.lo += num.Bit(op == model.OpGt)
		r.hi = inf
	}
	return r, safe
}

// A row keeps a sum from lo to hi, of which one may be infinite; or else unequal to both,
// which are then one number. Only a plain row may have two different finite bounds.
//
// Once simplified, its terms ascend by variable and are coprime, and the first is positive.
type row struct {
	terms   []term
	lo, hi  int64
	unequal bool
}

func (r *row) equation() bool { return r.lo == r.hi && !r.unequal }

// not returns the negation of a row that is not a range. The two share their terms.
func (r row) not() row {
	switch {
	case r.lo == -inf:
		r.lo, r.hi = r.hi+1, inf
	case r.hi == inf:
		r.lo, r.hi = -inf, r.lo-1
	default:
		r.unequal = !r.unequal
	}
	return r
}

// values returns the sums that r allows.
func (r *row) values() model.Domain {
	within := model.Interval(max(r.lo, model.MinValue), min(r.hi, model.MaxValue))
	if r.unequal {
		return within.Complement()
	}
	return within
}

// shift adds a constant to the sum of r, by taking it from the bounds.
func (r *row) shift(constant num.Wide) {
	for _, bound := range [...]*int64{&r.lo, &r.hi} {
		if num.Finite(*bound) {
			*bound = num.Widen(*bound).Minus(constant).Narrow()
			if num.Abs(*bound) > maxConstant+1 {
				panic(abandoned)
			}
		}
	}
}

// judge returns what is known of r where its sum lies from least to most.
func (r *row) judge(least, most int64) truth {
	inside := unknown
	switch {
	case least > r.hi || most < r.lo:
		inside = fails
	case least >= r.lo && most <= r.hi:
		inside = holds
	}
	if r.unequal && inside != unknown {
		return truthOf(inside == fails)
	}
	return inside
}

// without returns the terms of r but for that of x, and the coefficient of x.
func (r *row) without(x variable) (others []term, coeff int64) {
	at := slices.IndexFunc(r.terms, func(t term) bool { return t.x == x })
	return slices.Delete(slices.Clone(r.terms), at, at+1), r.terms[at].coeff
}

// span returns the least and the most that t can be, given the bounds of its variable.
func (t term) span(bounds model.Range) (least, most num.Wide) {
	if t.coeff < 0 {
		return num.Product(t.coeff, bounds.Max), num.Product(t.coeff, bounds.Min)
	}
	return num.Product(t.coeff, bounds.Min), num.Product(t.coeff, bounds.Max)
}

// allows narrows the bounds of the variable of a term to what r allows. Its sum lies from
// least to most, of which r allows some.
func (r *row) allows(t term, bounds model.Range, least, most num.Wide) model.Range {
	rise, fall := int64(inf), int64(inf) // how far the variable can be from its lower and its upper bound
	if r.hi != inf {
		rise = quotient(num.Widen(r.hi).Minus(least), t.coeff)
	}
	if r.lo != -inf {
		fall = quotient(most.Minus(num.Widen(r.lo)), t.coeff)
	}
	if t.coeff < 0 {
		rise, fall = fall, rise
	}
	allowed := bounds
	if rise != inf {
		allowed.Max = min(bounds.Max, num.Add(bounds.Min, rise))
	}
	if fall != inf {
		allowed.Min = max(bounds.Min, num.Sub(bounds.Max, fall))
	}
	return allowed
}

// quotient returns how many times a coefficient fits in a slack, saturated.
func quotient(slack num.Wide, coeff int64) int64 {
	if num.Abs(coeff) == 1 {
		return slack.Narrow()
	}
	return slack.Over(num.Abs(coeff))
}

// activity returns the least and the most that terms can add up to.
func (p *presolver) activity(terms []term) (least, most num.Wide) {
	for _, t := range terms {
		lo, hi := t.span(p.bounds(t.x))
		least = least.Plus(lo)
		most = most.Plus(hi)
	}
	return least, most
}
