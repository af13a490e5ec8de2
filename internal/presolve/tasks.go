package presolve

import (
	"slices"

	"github.com/psolve/psolve/internal/num"
	"github.com/psolve/psolve/internal/tasks"
	"github.com/psolve/psolve/model"
)

// This file finds optional tasks: lengths and heights of the form on * d, and starts that
// only copy another where the task is present.

// maxLookedAt caps the uses of a variable among which its definition is sought.
const maxLookedAt = 256

func (p *presolver) recogniseTasks() {
	for at, c := range p.live() {
		before := p.changes
		recognised := p.withOptionalTasks(c.general)
		if source := c.source; p.changes > before {
			p.remove(at)
			p.addGeneral(recognised, source)
		}
	}
}

func (p *presolver) withOptionalTasks(c model.Constraint) model.Constraint {
	switch k := c.(type) {
	case model.NoOverlap:
		if len(k.Origins) == 1 {
			return p.withOptionalTasks(model.Machine{Tasks: tasks.Of(k.Origins[0], k.Lengths[0]), IgnoreZero: k.IgnoreZero})
		}
	case model.Cumulative:
		return p.withOptionalTasks(model.Resource{Tasks: tasks.Of(k.Starts, k.Lengths), Heights: k.Heights, Capacity: k.Capacity})
	case model.Machine:
		k.Tasks = slices.Clone(k.Tasks)
		for i, t := range k.Tasks {
			if k.IgnoreZero {
				t = p.switchedByLength(t)
			}
			k.Tasks[i] = p.withSharedStart(t)
		}
		return k
	case model.Resource:
		k.Tasks = slices.Clone(k.Tasks)
		k.Heights = slices.Clone(k.Heights)
		for i, t := range k.Tasks {
			if on, height, ok := p.switched(k.Heights[i]); ok && t.Start().Op() != model.OpConst {
				t = t.If(on)
				k.Heights[i] = height
				p.note("optional tasks")
			}
			k.Tasks[i] = p.withSharedStart(p.switchedByLength(t))
		}
		return k
	}
	return c
}

// like returns a task that is present where t is.
func like(t, other model.Task) model.Task {
	if t.Optional() {
		return other.If(t.Present())
	}
	return other
}

// switchedByLength returns t as absent where it would take no time, if its length is on * d.
func (p *presolver) switchedByLength(t model.Task) model.Task {
	on, length, ok := p.switched(t.Length())
	if !ok || t.Start().Op() == model.OpConst {
		return t
	}
	p.note("optional tasks")
	if t.Present() == on {
		return model.NewTask(t.Start(), length).If(on)
	}
	return like(t, model.NewTask(t.Start(), length)).If(on)
}

// switched returns a condition and an amount, if e is that amount where the condition holds
// and 0 elsewhere. The amount is a constant or a variable, and never negative.
func (p *presolver) switched(e model.Expr) (on, amount model.Expr, ok bool) {
	p.spend(8)
	args := e.Args()
	switch op := e.Op(); {
	case p.isSwitch(e):
		return e, model.Const(1), true
	case op == model.OpVar:
		return p.switchedVariable(variable(e.Index()))
	case op == model.OpMul && p.isSwitch(args[0]):
		on, amount = args[0], args[1]
	case op == model.OpMul && p.isSwitch(args[1]):
		on, amount = args[1], args[0]
	case op == model.OpSum && len(args) == 1 && p.isSwitch(args[0]):
		on, amount = args[0], model.Const(e.Coeff(0))
	case op == model.OpIf && args[2] == model.Const(0):
		on, amount = args[0], args[1]
	default:
		return on, amount, false
	}
	return on, amount, amount.Op() == model.OpConst && amount.Constant() >= 0 || amount.Op() == model.OpVar && p.vars[amount.Index()].lo >= 0
}

func (p *presolver) isSwitch(e model.Expr) bool {
	return e.Op().IsCondition() || e.Op() == model.OpVar && p.boolean(variable(e.Index()))
}

// switchedVariable is switched, by the definition of x or by its domain.
func (p *presolver) switchedVariable(x variable) (on, amount model.Expr, ok bool) {
	v, name := &p.vars[x], p.model.Var(int(x))
	for _, at := range v.uses[:min(len(v.uses), maxLookedAt)] {
		c := &p.constraints[at]
		p.spend(2)
		if e, _ := c.general.(model.Expr); e.Op() == model.OpEq && e.Args()[0] == name && e.Args()[1].Op() != model.OpVar {
			return p.switched(e.Args()[1])
		}
		if c.kind != plain || len(c.terms) != 2 {
			continue
		}
		value, lo, hi, solved := p.solveFor(x, &c.row)
		if solved && lo == 0 && p.boolean(value.terms[0].x) {
			t := value.terms[0]
			return p.original().literal(literalFor(t.x, num.Bit(t.coeff > 0))), model.Const(hi), true
		}
	}
	return model.Ne(name, 0), model.Const(v.hi), v.lo == 0 && v.domain.Size() == 2
}

// guardedBy returns the rows that l guards.
func (p *presolver) guardedBy(l literal) (rows []id) {
	uses := p.vars[l.variable()].uses
	for _, at := range uses[:min(len(uses), maxLookedAt)] {
		p.spend(2)
		if c := &p.constraints[at]; c.guarded() && c.guard == l {
			rows = append(rows, at)
		}
	}
	return rows
}

// withSharedStart returns t with a start that more constraints know of, if its own equals
// that wherever it is present.
func (p *presolver) withSharedStart(t model.Task) model.Task {
	present, isLiteral := p.asLiteral(t.Present())
	if !isLiteral || t.Start().Op() != model.OpVar {
		return t
	}
	start := variable(t.Start().Index())
	for _, at := range p.guardedBy(present) {
		c := &p.constraints[at]
		if len(c.terms) != 2 {
			continue
		}
		value, _, _, solved := p.solveFor(start, &c.row)
		if solved && value.constant == 0 && value.terms[0].coeff == 1 && len(p.vars[value.terms[0].x].uses) >= len(p.vars[start].uses) {
			p.note("shared starts")
			return like(t, model.NewTask(p.model.Var(int(value.terms[0].x)), t.Length()))
		}
	}
	return t
}
