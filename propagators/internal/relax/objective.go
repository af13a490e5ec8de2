package relax

import (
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
	x := expander{root: root, places: map[trail.Var][]place{}}
	for _, f := range o.facts {
		if s, ok := f.(*sum); ok && s.Relation == linear.Equal && root.True(s.guard) {
			x.index(s.Constraint)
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
	places    map[trail.Var][]place // by variable: where it has a coefficient of 1
	magnitude int64                 // saturated
}

// An equation comes with the least and the most that its terms can add up to.
type equation struct {
	linear.Constraint
	least, most int64
	used        bool
}

// A place is one term of an equation.
type place struct {
	*equation
	position int
}

func (x *expander) index(k linear.Constraint) {
	e := &equation{Constraint: k}
	for position, t := range k.Terms {
		e.least = num.Add(e.least, num.Mul(t.Coeff, x.root.Min(t.Var)))
		e.most = num.Add(e.most, num.Mul(t.Coeff, x.root.Max(t.Var)))
		if t.Coeff == 1 {
			x.places[t.Var.Abs()] = append(x.places[t.Var.Abs()], place{e, position})
		}
	}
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
func (x *expander) definitionOf(v trail.Var, depth int) (_ total, ok bool) {
	if depth > maxNesting || depth > 0 && x.root.Size(v) <= 2 {
		return total{}, false
	}
	var best place
	for _, p := range x.places[v.Abs()] {
		if !p.used && (best.equation == nil || len(p.Terms) > len(best.Terms)) && (depth == 0 || x.least(p, v) >= x.root.Min(v)) {
			best = p
		}
	}
	if best.equation == nil {
		return total{}, false
	}
	best.used = true
	d := solvedFor(best.Constraint, best.position)
	if v.Negated() {
		d = d.negated()
	}
	return d, true
}

// least returns the least that v can be, by the other terms of an equation.
func (x *expander) least(p place, v trail.Var) int64 {
	if p.Terms[p.position].Var == v {
		return num.Add(num.Sub(p.Bound, p.most), x.root.Max(v))
	}
	return num.Add(num.Sub(p.least, p.Bound), x.root.Max(v))
}

// negated changes the terms of d in place.
func (d total) negated() total {
	for i := range d.terms {
		d.terms[i].Var = d.terms[i].Var.Neg()
	}
	return total{d.terms, -d.constant}
}
