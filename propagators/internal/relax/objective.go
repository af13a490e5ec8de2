package relax

import (
	"slices"

	"github.com/psolve/psolve/internal/kernel/learn"
	"github.com/psolve/psolve/internal/num"
	"github.com/psolve/psolve/propagators/internal/linear"
	"github.com/psolve/psolve/trail"
)

const (
	// maxObjective bounds the magnitudes of the terms of an objective, added up.
	maxObjective = 1 << 58
	maxNesting   = 4
)

// Objective returns the cost as a sum, by following the equations that define it and its
// parts. At worst, that is the cost itself.
func (o *Outline) Objective(root *trail.Store, cost trail.Var) learn.Objective {
	x := expander{root: root, equations: map[trail.Var][]*sum{}, used: map[*sum]bool{}}
	for _, f := range o.facts {
		if s, ok := f.(*sum); ok && s.Relation == linear.Equal && root.True(s.guard) {
			for _, t := range s.Terms {
				x.equations[t.Var.Abs()] = append(x.equations[t.Var.Abs()], s)
			}
		}
	}
	x.add(1, cost, 0)
	if x.magnitude > maxObjective {
		return learn.Objective{Terms: []learn.Term{{Weight: 1, Var: cost}}}
	}
	return x.Objective
}

type expander struct {
	learn.Objective
	root      *trail.Store
	equations map[trail.Var][]*sum // by variable: those that it is in
	used      map[*sum]bool
	magnitude int64 // saturated
}

func (x *expander) add(weight int64, v trail.Var, depth int) {
	if x.root.Fixed(v) {
		x.addConstant(weight, x.root.Min(v))
		return
	}
	d, ok := x.definitionOf(v, depth)
	if !ok {
		x.Terms = append(x.Terms, learn.Term{Weight: weight, Var: v})
		x.magnitude = num.Add(x.magnitude, num.Mul(weight, max(x.root.Max(v), -x.root.Min(v))))
		return
	}
	x.addConstant(weight, d.constant)
	for _, t := range d.terms {
		x.add(num.Mul(weight, t.Coeff), t.Var, depth+1)
	}
}

func (x *expander) addConstant(weight, v int64) {
	x.Constant = num.Add(x.Constant, num.Mul(weight, v))
	x.magnitude = num.Add(x.magnitude, num.Abs(num.Mul(weight, v)))
}

// definitionOf uses up the longest equation that has v as a sum of smaller parts. Below the
// top, their minima must also add up to that of v, or v is rather a part of one of them.
func (x *expander) definitionOf(v trail.Var, depth int) (best total, ok bool) {
	var chosen *sum
	for _, s := range x.equations[v.Abs()] {
		if x.used[s] || depth > maxNesting || len(s.Terms) <= len(best.terms)+1 || depth > 0 && x.root.Size(v) <= 2 {
			continue
		}
		position := slices.IndexFunc(s.Terms, func(t linear.Term) bool { return t.Var.Abs() == v.Abs() })
		if s.Terms[position].Coeff != 1 {
			continue
		}
		d := solvedFor(s.Constraint, position)
		if v.Negated() {
			d = d.negated()
		}
		if depth == 0 || x.least(d) >= x.root.Min(v) {
			best = d
			chosen = s
		}
	}
	x.used[chosen] = true
	return best, chosen != nil
}

func (x *expander) least(d total) int64 {
	least := d.constant
	for _, t := range d.terms {
		least = num.Add(least, num.Mul(t.Coeff, x.root.Min(t.Var)))
	}
	return least
}

// negated changes the terms of d in place.
func (d total) negated() total {
	for i := range d.terms {
		d.terms[i].Var = d.terms[i].Var.Neg()
	}
	return total{d.terms, -d.constant}
}
