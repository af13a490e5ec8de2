package randmodel

import (
	"fmt"

	"pgregory.net/rapid"

	"github.com/psolve/psolve/model"
)

// Presolvable draws a model of one of the kinds on which presolve has most to do, with at
// most a few thousand assignments. Some of its variables are auxiliary.
func Presolvable(t *rapid.T) *model.Model {
	kinds := []func(*rapid.T) *model.Model{flat, flat, flat, Model, logic, remainders, colouring, pairwise, flexible, attributes}
	m := rapid.SampledFrom(kinds).Draw(t, "kind")(t)
	for i := range m.NumVars() {
		if rapid.Bool().Draw(t, "auxiliary") {
			m.SetAuxiliary(m.Var(i))
		}
	}
	return m
}

func (d Drawer) literal(int) model.Expr {
	if d.count(0, 1) == 0 {
		return d.Var()
	}
	return model.Not(d.Var())
}

// flat draws what MiniZinc writes: short rows, Booleans that name them, and clauses.
func flat(t *rapid.T) *model.Model {
	m := model.New()
	ints := Drawer{T: t}
	for i := range ints.count(1, 3) {
		lo := ints.Int(-2, 1)
		ints.Vars = append(ints.Vars, m.IntVar(fmt.Sprint("x", i), lo, lo+ints.Int(1, 4)))
	}
	bools := Drawer{T: t, Vars: m.BoolVars("b", ints.count(2, 5))}
	all := Drawer{T: t, Vars: append(append([]model.Expr{}, ints.Vars...), bools.Vars...)}
	row := func() model.Expr {
		d := []Drawer{ints, all, bools}[all.count(0, 2)]
		n := d.count(1, 3)
		scale := []int64{1, 1, 4}[d.count(0, 2)]
		return d.Compare(model.WeightedSum(d.Ints(n, -scale, scale), d.list(n, 0, func(int) model.Expr { return d.Var() })), model.Const(d.Int(-2, 2)))
	}
	shared := row()
	for range all.count(1, 6) {
		switch all.count(0, 9) {
		case 0, 1:
			m.Add(row())
		case 2:
			m.Add(model.Eq(bools.Var(), row()))
		case 3, 8:
			similar := all.Compare(shared.Args()[0], model.Add(shared.Args()[1], all.Int(0, 1)))
			m.Add([]model.Expr{model.Eq(bools.Var(), similar), similar}[all.count(0, 1)])
		case 4:
			m.Add(model.Or(bools.literal(0), row()))
		case 5:
			m.Add(model.Eq(all.Var(), model.Add(model.Mul(all.Int(-2, 2), all.Var()), all.Int(-1, 1))))
		case 6:
			on, x := bools.Var(), ints.Var()
			m.Add(model.Implies(on, model.Eq(x, all.Var())), model.Or(on, model.Eq(x, all.Int(0, 1))))
		case 7:
			m.Add(all.Constraint())
		default:
			m.Add(bools.gate())
		}
	}
	return m
}

// gate draws a connective of literals, which holds or is named by a variable.
func (d Drawer) gate() model.Expr {
	connective := []func(...model.Expr) model.Expr{model.Or, model.Or, model.And, model.Xor}[d.count(0, 3)]
	e := connective(d.list(d.count(2, 4), 0, d.literal)...)
	if e.Op() == model.OpAnd || d.count(0, 2) == 0 {
		return model.Eq(d.Var(), e)
	}
	return e
}

// logic draws clauses and parities.
func logic(t *rapid.T) *model.Model {
	m := model.New()
	d := Drawer{T: t, Vars: m.BoolVars("b", 8)}
	parities := d.count(0, 1) == 0
	for range d.count(3, 9) {
		switch {
		case !parities:
			m.Add(d.gate())
		case d.count(0, 9) == 0 && m.NumVars() < 10:
			m.Add(model.Eq(model.Sum(d.list(4, 0, d.literal)...), model.Mul(2, m.IntVar("half", 0, 2))))
		default:
			m.Add(model.Xor(d.list(d.count(3, 5), 0, d.literal)...))
		}
	}
	return m
}

// remainders draws equations that divisibility decides, on one wide variable.
func remainders(t *rapid.T) *model.Model {
	m := model.New()
	d := Drawer{T: t}
	lo := d.Int(0, 10) - 150*d.Int(0, 2)
	x := m.IntVar("x", lo, lo+270)
	d.Vars = m.IntVars("y", 2, -1, 1)
	for range d.count(1, 3) {
		shifted := model.WeightedSum(d.Ints(2, -3, 4), []model.Expr{x, d.Var()})
		if d.count(0, 1) == 0 {
			m.Add(d.Compare(model.Mod(x, d.Int(1, 12)), model.Add(d.Var(), d.Int(0, 3))))
			continue
		}
		m.Add(model.Eq(model.Mod(shifted, d.Int(-2, 12)), model.Add(model.Mul(d.Int(0, 3), d.Var()), d.Int(-1, 3))))
	}
	return m
}

// colouring draws constraints that treat values alike, and at times one that does not.
func colouring(t *rapid.T) *model.Model {
	m := model.New()
	d := Drawer{T: t, Vars: m.IntVars("x", 4, 0, 2)}
	d.Vars = append(d.Vars, m.IntVar("y", d.Int(0, 1), d.Int(2, 3)))
	z := m.IntVar("z", d.Int(0, 1), 3)
	for range d.count(1, 5) {
		switch d.count(0, 5) {
		case 0:
			m.Add(model.AllDifferent(d.Vars[d.count(0, 3):]...))
		case 1:
			m.Add(model.Eq(z, model.NValues(d.Vars)))
		case 2:
			m.Add(d.Linear(2))
		default:
			m.Add(model.Ne(d.Var(), d.Var()))
		}
	}
	if d.count(0, 1) == 0 {
		m.Add(model.Eq(z, model.Max(d.Vars[d.count(0, 3)/3:]...)))
		m.Minimize(z)
	}
	return m
}

// attributes draws functions of a choice, and of each other, in any order.
func attributes(t *rapid.T) *model.Model {
	m := model.New()
	d := Drawer{T: t}
	choice := m.IntVar("choice", d.Int(-1, 1), 4)
	d.Vars = []model.Expr{choice}
	var constraints []model.Constraint
	for i := range 4 {
		z := m.IntVar(fmt.Sprint("z", i), 0, d.Int(1, 3))
		values := []model.Expr{
			model.Lookup(d.Ints(5, 0, 2), choice), model.Le(d.Var(), d.Int(0, 2)), model.Mul(d.Var(), d.Var()), model.Max(d.Var(), d.Var()), d.Expr(1),
		}
		constraints = append(constraints, model.Eq(z, rapid.SampledFrom(values).Draw(t, "value")))
		d.Vars = append(d.Vars, z)
	}
	if d.count(0, 1) == 1 {
		constraints = append(constraints, d.Constraint())
	}
	m.Add(rapid.Permutation(constraints).Draw(t, "order")...)
	return m
}

// pairwise draws a machine that is written pair by pair.
func pairwise(t *rapid.T) *model.Model {
	m := model.New()
	d := Drawer{T: t}
	starts := m.IntVars("s", 3, 0, 5)
	ends := append([]model.Expr{}, starts...)
	absent := make([]model.Expr, 3)
	switch d.count(0, 2) {
	case 0:
		ends[0] = model.Sum(starts[0], m.IntVar("length", d.Int(0, 1), 2))
	case 1:
		absent[0], absent[2] = m.BoolVar("off"), model.Not(m.BoolVar("on"))
	}
	for i := range starts {
		for j := range i {
			ways := []model.Expr{model.Le(model.Add(ends[i], d.Int(0, 3)), starts[j]), model.Ge(starts[i], model.Add(ends[j], d.Int(0, 3)))}
			if i+j == 1 && d.count(0, 1) == 0 {
				names := m.BoolVars("before", 2)
				m.Add(model.Eq(names[0], ways[0]), model.Eq(names[1], ways[1]))
				ways = names
			}
			for _, off := range [...]model.Expr{absent[i], absent[j]} {
				if off.Op() != model.OpConst {
					ways = append(ways, off)
				}
			}
			m.Add(model.Or(ways...))
		}
	}
	return m
}

// flexible draws a step that one of two machines must do, with lengths or heights of the form on * d.
func flexible(t *rapid.T) *model.Model {
	m := model.New()
	d := Drawer{T: t}
	start, other, extra := m.IntVar("start", 0, 3), m.IntVar("other", 0, 3), m.IntVar("extra", 0, 4)
	var on []model.Expr
	if d.count(0, 1) == 0 {
		on = m.BoolVars("on", 2+d.count(0, 1))
		m.Add(d.Compare(model.Sum(on...), model.Const(1)), model.Or(on...))
	} else {
		machine := m.IntVar("machine", 0, d.Int(1, 2))
		on = []model.Expr{model.Eq(machine, 0), d.Compare(machine, model.Const(1))}
	}
	use := d.count(0, 3)
	for k, present := range on {
		time, own := d.Int(1, 2), start
		length := []model.Expr{model.Mul(present, time), model.If(present, time, 0), model.Mul(other, present)}[d.count(0, 4)%3]
		switch {
		case use == 0:
			m.Add(model.Implies(present, model.Eq(extra, model.Add(start, time))))
		case use == 1:
			m.Add(model.Implies(present, model.Eq(extra, time)))
		case use == 2 && k == 0:
			m.Add(model.Eq(extra, length))
			length = extra
		case use == 3 && k == 0:
			m.Add(model.Implies(present, model.Eq(extra, start)), model.Or(present, model.Eq(extra, 0)))
			own = extra
		}
		starts := []model.Expr{own, other}
		if d.count(0, 2) < 2 {
			m.Add(model.Disjunctive(starts, []model.Expr{length, model.Const(2)}))
		} else {
			m.Add(model.Cumulative{Starts: starts, Lengths: model.Consts(time, 1), Heights: []model.Expr{length, model.Const(1)}, Capacity: model.Const(2)})
		}
	}
	return m
}
