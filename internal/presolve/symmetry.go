package presolve

import (
	"encoding/binary"
	"slices"

	"github.com/psolve/psolve/model"
)

// This file keeps one of the solutions that differ only by a swap of values.

// A palette is variables whose values are only names: constraints ask no more than which
// of them are equal, or how large the largest is.
type palette struct {
	vars   []variable
	spoilt bool
}

// orderValues has the values of each palette first appear in ascending order.
func (p *presolver) orderValues() {
	if !p.mayLose() {
		return
	}
	sets := newPartition(len(p.vars))
	spoilt := make([]bool, len(p.vars))
	spoil := func(x variable) { spoilt[x] = true }
	p.eachMeasured(spoil)
	var capped [][]variable
	for _, c := range p.live() {
		names, isCap := p.comparedIn(c)
		c.eachVariable(func(x variable) {
			p.spend(1)
			if _, compared := slices.BinarySearch(names, x); !compared {
				spoil(x)
			}
		})
		for _, x := range names {
			sets.unite(names[0], x)
		}
		if isCap {
			capped = append(capped, names)
		}
	}
	palettes := make([]palette, len(p.vars))
	for x := range variable(len(p.vars)) {
		own := &palettes[sets.find(x)]
		own.spoilt = own.spoilt || spoilt[x] || !p.open(x)
		if !own.spoilt {
			own.vars = append(own.vars, x)
		}
	}
	whole := func(names []variable) bool { return len(names) == len(palettes[sets.find(names[0])].vars) }
	for _, names := range capped {
		own := &palettes[sets.find(names[0])]
		own.spoilt = own.spoilt || !whole(names) || slices.ContainsFunc(names, func(x variable) bool { return !p.sameDomain(x, names[0]) })
	}
	for _, own := range palettes {
		if !own.spoilt && len(own.vars) > 2 {
			p.orderPalette(own.vars)
		}
	}
}

func (p *presolver) sameDomain(x, y variable) bool {
	return slices.Equal(p.vars[x].domain.Ranges(), p.vars[y].domain.Ranges())
}

// comparedIn returns, in order, the variables of which c asks only which are equal. If isCap,
// it asks for their maximum instead, which nothing needs to be large.
func (p *presolver) comparedIn(c *constraint) (names []variable, isCap bool) {
	if c.linear() && len(c.terms) == 2 && c.lo == 0 && c.hi == 0 && c.terms[0].coeff == -c.terms[1].coeff {
		if guard := c.guard.variable(); c.kind == plain || guard != c.terms[0].x && guard != c.terms[1].x {
			return []variable{c.terms[0].x, c.terms[1].x}, false
		}
	}
	var list []model.Expr
	result := noVariable
	switch k := c.general.(type) {
	case model.Distinct:
		if k.Except.Empty() {
			list = k.Terms
		}
	case model.Expr:
		if k.Op() != model.OpEq || k.Args()[0].Op() != model.OpVar {
			break
		}
		result = variable(k.Args()[0].Index())
		f := k.Args()[1]
		isCap = f.Op() == model.OpMax && p.onlyMinimised(result, f.Args())
		if isCap || f.Op() == model.OpNValues && f.Set().Empty() {
			list = f.Args()
		}
	}
	for _, e := range list {
		if e.Op() != model.OpVar || variable(e.Index()) == result {
			return nil, false
		}
		names = append(names, variable(e.Index()))
	}
	slices.Sort(names)
	return slices.Compact(names), isCap && len(names) > 0
}

// onlyMinimised reports whether z is the objective, is in one constraint, and can be as small as any of list.
func (p *presolver) onlyMinimised(z variable, list []model.Expr) bool {
	_, sense := p.model.Objective()
	v := &p.vars[z]
	return sense == model.Minimize && p.objective == p.model.Var(int(z)) && len(v.uses) == 1 && p.interval(z) &&
		!slices.ContainsFunc(list, func(e model.Expr) bool { return e.Op() != model.OpVar || p.vars[e.Index()].lo < v.lo })
}

// orderPalette orders each set of values that the same variables can take.
func (p *presolver) orderPalette(vars []variable) {
	const maxValues = 1024
	var ranges []model.Range
	for _, x := range vars {
		ranges = append(ranges, p.vars[x].domain.Ranges()...)
	}
	values := model.Ranges(ranges...)
	if values.Size() > maxValues {
		return
	}
	slices.SortStableFunc(vars, func(x, y variable) int { return len(p.vars[y].uses) - len(p.vars[x].uses) })
	var classes [][]int64
	classOf := map[string]int{}
	for v := range values.All() {
		p.spend(len(vars))
		var takers []byte
		for _, x := range vars {
			if p.vars[x].domain.Contains(v) {
				takers = binary.AppendUvarint(takers, uint64(x))
			}
		}
		if _, known := classOf[string(takers)]; !known {
			classOf[string(takers)] = len(classes)
			classes = append(classes, nil)
		}
		classes[classOf[string(takers)]] = append(classes[classOf[string(takers)]], v)
	}
	terms := make([]model.Expr, len(vars))
	for i, x := range vars {
		terms[i] = p.model.Var(int(x))
	}
	for _, class := range classes {
		if len(class) > 1 {
			p.addGeneral(model.Precedence{Terms: terms, Values: class}, noSource)
			p.note("interchangeable values")
		}
	}
}
