package invariant

import (
	"cmp"
	"slices"

	"github.com/psolve/psolve/internal/num"
	"github.com/psolve/psolve/model"
)

// lowerSchedule is lower for tasks and boxes, and for whatever else is left.
func (b *builder) lowerSchedule(c model.Constraint) {
	switch c := c.(type) {
	case model.NoOverlap:
		b.lowerBoxes(c)
	case model.Machine:
		b.lowerMachine(c)
	case model.Cumulative:
		b.wantNatural(slices.Concat(c.Lengths, c.Heights, []model.Expr{c.Capacity})...)
		b.later = append(b.later, func() { b.addCumulative(c) })
	case model.Resource:
		b.lowerResource(c)
	case model.Alternatives:
		b.lowerAlternatives(c)
	default:
		if b.opaqueValues == nil {
			b.opaqueValues = make([]int64, b.model.NumVars())
		}
		b.later = append(b.later, func() { b.addOpaque(c, b.opaqueValues) })
	}
}

func (b *builder) wantNatural(exprs ...model.Expr) {
	for _, e := range exprs {
		b.want(model.Ge(e, 0))
	}
}

// wantDefined has expressions built, which makes it a violation for one to be undefined.
func (b *builder) wantDefined(exprs ...model.Expr) {
	b.later = append(b.later, func() { b.exprs(exprs) })
}

func (b *builder) lowerBoxes(c model.NoOverlap) {
	b.wantNatural(slices.Concat(c.Lengths...)...)
	b.wantDefined(slices.Concat(c.Origins...)...)
	for i := range c.Origins[0] {
		for j := range i {
			var ways []model.Expr
			for d, origins := range c.Origins {
				lengths := c.Lengths[d]
				ways = append(ways, model.Le(model.Add(origins[i], lengths[i]), origins[j]), model.Le(model.Add(origins[j], lengths[j]), origins[i]))
				if c.IgnoreZero {
					ways = append(ways, vanishing(lengths[i], lengths[j])...)
				}
			}
			b.spend(8 * len(ways))
			b.want(model.Or(ways...))
		}
	}
}

// vanishing returns the conditions that a length is 0, for those that may be.
func vanishing(lengths ...model.Expr) (conds []model.Expr) {
	for _, length := range lengths {
		if length.Op() != model.OpConst || length.Constant() == 0 {
			conds = append(conds, model.Eq(length, 0))
		}
	}
	return conds
}

func (b *builder) wantSound(t model.Task) {
	b.wantNatural(t.Length())
	b.wantDefined(t.Start())
}

func (b *builder) lowerMachine(c model.Machine) {
	precedes := func(i, j int) model.Expr {
		ready := c.Tasks[i].End()
		if c.Changeovers != nil {
			ready = model.Add(ready, c.Changeovers[i][j])
		}
		return model.Le(ready, c.Tasks[j].Start())
	}
	for i, t := range c.Tasks {
		b.wantSound(t)
		for j, u := range c.Tasks[:i] {
			ways := []model.Expr{precedes(i, j), precedes(j, i)}
			if t.Optional() || u.Optional() {
				ways = append(ways, model.Not(model.And(t.Present(), u.Present())))
			}
			if c.IgnoreZero {
				ways = append(ways, vanishing(t.Length(), u.Length())...)
			}
			b.spend(8 * len(ways))
			b.want(model.Or(ways...))
		}
	}
}

func (b *builder) lowerResource(c model.Resource) {
	plain := model.Cumulative{Capacity: c.Capacity}
	b.wantNatural(c.Heights...)
	for i, t := range c.Tasks {
		plain.Starts = append(plain.Starts, t.Start())
		plain.Lengths = append(plain.Lengths, t.Length())
		plain.Heights = append(plain.Heights, model.If(t.Present(), c.Heights[i], 0))
	}
	b.lower(plain)
}

func (b *builder) lowerAlternatives(c model.Alternatives) {
	b.wantSound(c.Task)
	b.wantNatural(c.Lengths...)
	chosen := make([]model.Expr, len(c.Chosen))
	for k, cond := range c.Chosen {
		chosen[k] = model.Or(cond)
		b.want(model.Implies(cond, model.Eq(c.Task.Length(), c.Lengths[k])))
	}
	b.want(model.Eq(model.Sum(chosen...), model.Or(c.Task.Present())))
}

// An event is a change in the load of a resource.
type event struct{ time, rise int64 }

// addCumulative takes for the violation the excess of the load, added up over the times at which that changes.
func (b *builder) addCumulative(c model.Cumulative) {
	n := len(c.Starts)
	args := slices.Concat(b.exprs(c.Starts), b.exprs(c.Lengths), b.exprs(c.Heights), []Node{b.expr(c.Capacity)})
	loads := b.hull(args[2*n:])
	most := limited(num.Mul(max(loads.Max, -loads.Min), int64(2*(n+1)*(n+1))))
	var events []event
	b.require(b.function(args, model.Range{Max: most}, 20*n, func(v []int64) (excess int64) {
		events = events[:0]
		for i, start := range v[:n] {
			if length, height := v[n+i], v[2*n+i]; length > 0 && height > 0 {
				events = append(events, event{start, height}, event{start + length, -height})
			}
		}
		slices.SortFunc(events, func(a, b event) int { return cmp.Or(cmp.Compare(a.time, b.time), cmp.Compare(a.rise, b.rise)) })
		load := int64(0)
		for _, e := range events {
			load += e.rise
			excess += max(load-v[3*n], 0)
		}
		return excess
	}))
}
