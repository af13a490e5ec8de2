package counting

import (
	"github.com/psolve/psolve/internal/kernel/cite"
	"github.com/psolve/psolve/internal/kernel/words"
	"github.com/psolve/psolve/internal/num"
	"github.com/psolve/psolve/model"
	"github.com/psolve/psolve/trail"
)

// A census explains by the number of terms that are inside a set of values. Its methods
// cite just as many terms as it takes; if they return false, they have added nothing.
type census struct {
	terms           []trail.Var
	inside, outside []model.Range
	certain         int64 // further terms that are always inside
}

// censusOf returns the census of one value. The caller lends it room, from its stack.
func censusOf(terms []trail.Var, v int64, room *[3]model.Range) census {
	*room = [...]model.Range{{Min: v, Max: v}, {Min: model.MinValue, Max: v - 1}, {Min: v + 1, Max: model.MaxValue}}
	return census{terms: terms, inside: room[:1], outside: room[1:]}
}

// atLeast cites that n terms were inside.
func (c *census) atLeast(r *trail.Reason, n int64) bool {
	return citeAvoiders(r, c.terms, none, c.outside, num.Sub(n, c.certain))
}

// atMost cites that no more than n terms could be inside.
func (c *census) atMost(r *trail.Reason, n int64) bool {
	return citeAvoiders(r, c.terms, none, c.inside, num.Sub(c.size(), n))
}

func (c *census) size() int64 { return c.certain + int64(len(c.terms)) }

// explainQuota explains a bound from Quota.admit.
func (c *census) explainQuota(r *trail.Reason, q Quota, a trail.Atom) bool {
	return a.Var == q.AtMost && c.atLeast(r, a.Value) || a.Var == q.AtLeast.Neg() && c.atMost(r, -a.Value)
}

// explainSide says why term i must be inside, or else outside.
func (c *census) explainSide(r *trail.Reason, q Quota, i int, inside bool) bool {
	if inside {
		least := r.Min(q.AtLeast)
		return citeAvoiders(r, c.terms, i, c.inside, num.Sub(c.size(), least)) && cite.Held(r, trail.Ge(q.AtLeast, least))
	}
	most := r.Max(q.AtMost)
	return citeAvoiders(r, c.terms, i, c.outside, num.Sub(most, c.certain)) && cite.Held(r, trail.Le(q.AtMost, most))
}

// citeAvoiders cites that n terms, other than the one skipped, had no value in ranges.
// Those that have none at the root come first, since they cost nothing.
func citeAvoiders(r *trail.Reason, terms []trail.Var, skipped int, ranges []model.Range, n int64) bool {
	root, first := r.Root(), len(r.Atoms)
	for i := 0; i < len(terms) && n > 0; i++ {
		if i != skipped && !meets(root, terms[i], ranges) {
			n--
		}
	}
	for i := 0; i < len(terms) && n > 0; i++ {
		if before := len(r.Atoms); i != skipped && citeAvoidance(r, terms[i], ranges) && len(r.Atoms) > before {
			n--
		}
	}
	return n <= 0 || cite.Retract(r, first)
}

// citeAvoidance cites that x had no value in ranges, which ascend, or returns false.
func citeAvoidance(r *trail.Reason, x trail.Var, ranges []model.Range) bool {
	root, first, absence := r.Root(), len(r.Atoms), cite.AbsentFrom(r, x)
	for _, gone := range reaching(ranges, root.Min(x)) {
		if gone.Min > root.Max(x) {
			break
		}
		if !absence.Range(gone.Min, gone.Max) {
			return cite.Retract(r, first)
		}
	}
	return absence.Close()
}

// recall sets row to that which term i had, and reports whether it had an unlisted value.
func (p *palette) recall(r *trail.Reason, i int, row []uint64) (unlisted bool) {
	clear(row)
	x, first := p.terms[i], len(r.Atoms)
	lo, hi := r.Min(x), r.Max(x)
	for k := p.from(lo); k < len(p.values) && p.values[k] <= hi; k++ {
		if r.Contains(x, p.values[k]) {
			words.Add(row, k)
		}
	}
	unlisted = !citeAvoidance(r, x, p.gaps)
	r.Atoms = r.Atoms[:first]
	return unlisted
}

// citeWithin cites that term i had no listed value outside allowed and, if it is
// closed, no unlisted value either. That must be so.
func (p *palette) citeWithin(r *trail.Reason, i int, allowed []uint64, closed bool) {
	root, x := r.Root(), p.terms[i]
	absence := cite.AbsentFrom(r, x)
	for k := p.from(root.Min(x)); k < len(p.values) && p.values[k] <= root.Max(x); k++ {
		if !words.Has(allowed, k) {
			absence.Value(p.values[k])
		}
	}
	for g := 0; closed && g < len(p.gaps); g++ {
		absence.Range(p.gaps[g].Min, p.gaps[g].Max)
	}
	absence.Close()
}
