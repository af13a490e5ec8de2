package linear

import (
	"cmp"
	"iter"
	"slices"

	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/internal/num"
)

// An overlap is a largest set of two or more variables whose coefficients in two
// constraints are proportional: the first constraint holds inFirst times the sum
// of terms, and the second inSecond times.
type overlap struct {
	first, second     int    // first < second
	terms             []Term // with coprime coefficients, ascending by variable
	inFirst, inSecond int64  // inFirst is positive
}

// A sharedVar is a variable of two constraints.
type sharedVar struct {
	term     Term  // as in the first constraint
	num, den int64 // its coefficient in the second over that in the first, in lowest terms
}

// overlaps yields the overlaps between every two constraints. It charges the
// budget for each variable that two constraints share, and stops when that has
// gone negative.
func overlaps(b *core.Builder, constraints []Constraint, budget *int64) iter.Seq[overlap] {
	return overlapsWithFirst(b, constraints, len(constraints), budget)
}

// overlapsWithFirst is like overlaps, for pairs with one of the first n constraints.
func overlapsWithFirst(b *core.Builder, constraints []Constraint, n int, budget *int64) iter.Seq[overlap] {
	type occurrence struct {
		constraint int
		term       Term
	}
	return func(yield func(overlap) bool) {
		occurrences := map[int][]occurrence{} // by variable index, of the constraints so far
		shared := make([][]sharedVar, len(constraints))
		for second, c := range constraints {
			var partners []int
			for _, t := range c.Terms {
				earlier := occurrences[t.Var.Index()]
				b.Poll(core.ItemWork * (1 + len(earlier)))
				if *budget -= int64(len(earlier)); *budget < 0 {
					return
				}
				for _, o := range earlier {
					if len(shared[o.constraint]) == 0 {
						partners = append(partners, o.constraint)
					}
					shared[o.constraint] = append(shared[o.constraint], share(o.term, t))
				}
				if second < n {
					occurrences[t.Var.Index()] = append(earlier, occurrence{second, t})
				}
			}
			for _, first := range partners {
				b.Poll(core.ItemWork * len(shared[first]))
				for class := range proportionalClasses(shared[first]) {
					if !yield(newOverlap(first, second, class)) {
						return
					}
				}
				shared[first] = shared[first][:0]
			}
		}
	}
}

func share(inFirst, inSecond Term) sharedVar {
	gcd := num.GCD(inFirst.Coeff, inSecond.Coeff)
	v := sharedVar{inFirst, inSecond.Coeff / gcd, inFirst.Coeff / gcd}
	if inFirst.Var != inSecond.Var {
		v.num = -v.num
	}
	return v
}

// proportionalClasses yields the groups of two or more variables with one ratio.
func proportionalClasses(vars []sharedVar) iter.Seq[[]sharedVar] {
	return func(yield func([]sharedVar) bool) {
		slices.SortFunc(vars, func(a, b sharedVar) int {
			return cmp.Or(cmp.Compare(a.num, b.num), cmp.Compare(a.den, b.den), cmp.Compare(a.term.Var, b.term.Var))
		})
		for len(vars) > 1 {
			n := 1
			for n < len(vars) && vars[n].num == vars[0].num && vars[n].den == vars[0].den {
				n++
			}
			if n > 1 && !yield(vars[:n]) {
				return
			}
			vars = vars[n:]
		}
	}
}

func newOverlap(first, second int, class []sharedVar) overlap {
	o := overlap{first: first, second: second, terms: make([]Term, len(class))}
	for _, v := range class {
		o.inFirst = num.GCD(o.inFirst, v.term.Coeff)
	}
	for i, v := range class {
		o.terms[i] = Term{v.term.Coeff / o.inFirst, v.term.Var}
	}
	o.inSecond = o.inFirst / class[0].den * class[0].num
	return o
}
