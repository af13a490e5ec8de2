package presolve

import (
	"slices"

	"github.com/psolve/psolve/internal/num"
	"github.com/psolve/psolve/model"
)

// This file finds optional tasks with one start, of which exactly one is present.

// recogniseAlternatives states each such set as model.Alternatives, unless the model does.
func (p *presolver) recogniseAlternatives() {
	var starts []model.Expr
	options := map[model.Expr][]model.Task{}
	stated := map[model.Expr]bool{}
	for _, c := range p.live() {
		if k, ok := c.general.(model.Alternatives); ok {
			stated[k.Task.Start()] = true
		}
		for _, t := range tasksOf(c.general) {
			known := options[t.Start()]
			p.spend(16 + len(known))
			isNew := !slices.ContainsFunc(known, func(u model.Task) bool { return u.Present() == t.Present() })
			if !t.Optional() || t.Start().Op() != model.OpVar || t.Length().Op() != model.OpConst || !isNew || len(known) == maxLookedAt {
				continue
			}
			if known == nil {
				starts = append(starts, t.Start())
			}
			options[t.Start()] = append(known, t)
		}
	}
	for _, start := range starts {
		if tasks := options[start]; !stated[start] && len(tasks) > 1 && p.exactlyOne(tasks) {
			p.addAlternatives(tasks)
		}
	}
}

func tasksOf(c model.Constraint) []model.Task {
	switch k := c.(type) {
	case model.Machine:
		return k.Tasks
	case model.Resource:
		return k.Tasks
	default:
		return nil
	}
}

func (p *presolver) exactlyOne(tasks []model.Task) bool {
	return p.partitionValues(tasks) || p.addUpToOne(tasks)
}

// partitionValues reports whether each task is present for other values of one variable, and some for each.
func (p *presolver) partitionValues(tasks []model.Task) bool {
	var common variable
	var left model.Domain
	for i, t := range tasks {
		r, ok := p.testOf(t.Present())
		if !ok || i > 0 && r.terms[0].x != common {
			return false
		}
		common = r.terms[0].x
		if i == 0 {
			left = p.vars[common].domain
		}
		own := p.vars[common].domain.Intersect(r.values())
		if !own.Intersect(left.Complement()).Empty() {
			return false
		}
		left = left.Intersect(own.Complement())
	}
	return left.Empty()
}

// testOf returns a row on one variable, times 1, that means the same as a condition.
func (p *presolver) testOf(condition model.Expr) (r row, ok bool) {
	l, isLiteral := p.asLiteral(condition)
	if !isLiteral {
		r, ok = p.asRow(condition)
		return r, ok && len(r.terms) == 1 && r.divide()
	}
	for _, guard := range [...]literal{l, l.not()} {
		for _, at := range p.guardedBy(guard) {
			switch c := &p.constraints[at]; {
			case c.kind != defined || len(c.terms) != 1:
			case guard == l:
				return c.row, true
			default:
				return c.not(), true
			}
		}
	}
	return row{terms: []term{{l.variable(), 1}}, lo: l.value(), hi: l.value()}, true
}

// addUpToOne reports whether a row, with a clause if need be, has exactly one of tasks present.
func (p *presolver) addUpToOne(tasks []model.Task) bool {
	f := form{constant: -1}
	var literals []literal
	for _, t := range tasks {
		l, ok := p.asLiteral(t.Present())
		if !ok {
			return false
		}
		f.addLiteral(1, l)
		literals = append(literals, l)
	}
	slices.Sort(literals)
	atMost, _ := f.compare(model.OpLe)
	if len(atMost.terms) < len(tasks) || !atMost.divide() {
		return false
	}
	atMostOne, atLeastOne := false, false
	uses := p.vars[literals[0].variable()].uses
	for _, at := range uses[:min(len(uses), maxLookedAt)] {
		c := &p.constraints[at]
		if c.kind == plain && !c.unequal && slices.Equal(c.terms, atMost.terms) {
			atMostOne = atMostOne || atMost.judge(c.lo, c.hi) == holds
			atLeastOne = atLeastOne || c.equation() && (c.lo == atMost.lo || c.lo == atMost.hi)
		}
		atLeastOne = atLeastOne || c.kind == clause && slices.Equal(c.literals, literals)
	}
	return atMostOne && atLeastOne
}

func (p *presolver) addAlternatives(options []model.Task) {
	var k model.Alternatives
	for _, t := range options {
		k.Chosen = append(k.Chosen, t.Present())
		k.Lengths = append(k.Lengths, t.Length())
	}
	start := options[0].Start()
	k.Task = model.NewTask(start, model.ScalarProduct(k.Lengths, p.truths(k.Chosen)))
	first, _ := p.asLiteral(options[0].Present())
	for _, candidate := range p.guardedBy(first) {
		task, rows, ok := p.measuredBy(options, p.constraints[candidate].terms)
		if !ok {
			continue
		}
		k.Task = task
		for _, at := range rows {
			if p.constraints[at].kind == implied {
				p.remove(at)
			}
		}
		break
	}
	p.addGeneral(k, noSource)
	p.note("alternatives")
}

// truths returns conditions as numbers that are 0 or 1.
func (p *presolver) truths(conditions []model.Expr) []model.Expr {
	numbers := slices.Clone(conditions)
	for i, e := range numbers {
		if !p.isSwitch(e) {
			numbers[i] = model.And(e)
		}
	}
	return numbers
}

// measuredBy returns the task whose length is a sum, either a variable or an end less the
// start, if some rows make that the length of each option where it is present.
func (p *presolver) measuredBy(options []model.Task, sum []term) (task model.Task, rows []id, ok bool) {
	start, sign := options[0].Start(), int64(1)
	switch at := slices.IndexFunc(sum, func(t term) bool { return int(t.x) == start.Index() }); {
	case len(sum) == 1 && at < 0:
		task = model.NewTask(start, p.model.Var(int(sum[0].x)))
	case len(sum) == 2 && at >= 0 && num.Abs(sum[0].coeff) == 1 && sum[1].coeff == -sum[0].coeff:
		task = model.TaskBetween(start, p.model.Var(int(sum[1-at].x)))
		sign = sum[1-at].coeff
	default:
		return task, nil, false
	}
	for _, t := range options {
		present, isLiteral := p.asLiteral(t.Present())
		guarded := p.guardedBy(present)
		at := slices.IndexFunc(guarded, func(at id) bool {
			c := &p.constraints[at]
			return c.row.equation() && c.lo == sign*t.Length().Constant() && slices.Equal(c.terms, sum)
		})
		if !isLiteral || at < 0 {
			return task, nil, false
		}
		rows = append(rows, guarded[at])
	}
	return task, rows, true
}
