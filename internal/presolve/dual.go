package presolve

import (
	"github.com/psolve/psolve/internal/num"
	"github.com/psolve/psolve/model"
)

// directions is a set of ways in which a value can change.
type directions uint8

const (
	up directions = 1 << iota
	down
	both = up | down
)

// times returns how a factor must change for its product with coeff to change in the ways d.
func (d directions) times(coeff int64) directions {
	if coeff < 0 && d != both && d != 0 {
		return both &^ d
	}
	return d
}

// harms holds, by variable, the directions in which a change could break a constraint or
// make the objective worse.
type harms struct {
	*presolver
	of []directions
	// periods holds a step by which a change leaves all the remainders of a variable as they
	// are, while it is not negative. Those are not counted as harm.
	periods map[variable]int64
}

// fixByDuality moves each variable as far as it can go in a direction that does no harm.
func (p *presolver) fixByDuality() {
	if !p.mayLose() {
		return
	}
	h := harms{p, make([]directions, len(p.vars)), map[variable]int64{}}
	worse := up
	if _, sense := p.model.Objective(); sense == model.Maximize {
		worse = down
	}
	h.addExpr(p.objective, worse)
	for at, c := range p.live() {
		if !h.addObjectiveRow(at, worse) {
			h.add(c)
		}
	}
	for i, harm := range h.of {
		x, v := variable(i), &p.vars[i]
		switch period, periodic := h.periods[x]; {
		case !p.open(x):
		case periodic:
			p.keepOnePeriod(x, period, harm)
		case harm&down == 0 && v.lo >= -maxMagnitude:
			p.assign(x, v.lo)
			p.note("dual fixing")
		case harm&up == 0 && v.hi <= maxMagnitude:
			p.assign(x, v.hi)
			p.note("dual fixing")
		}
	}
}

// keepOnePeriod is fixByDuality for a variable that can move only by whole periods.
func (p *presolver) keepOnePeriod(x variable, period int64, harm directions) {
	v := &p.vars[x]
	switch {
	case !p.interval(x) || v.hi-v.lo < period || harm == both:
		return
	case harm&down == 0:
		p.restrict(x, model.Interval(v.lo, v.lo+period-1))
	default:
		p.restrict(x, model.Interval(v.hi-period+1, v.hi))
	}
	p.note("dual fixing")
}

// addPeriod takes e if it is a remainder of a variable that is never negative, and reports whether it is.
func (h harms) addPeriod(e model.Expr) bool {
	if e.Op() != model.OpMod {
		return false
	}
	x, modulus := e.Args()[0], e.Args()[1]
	if x.Op() != model.OpVar || h.vars[x.Index()].lo < 0 || !isConstant(modulus) || modulus.Constant() <= 0 {
		return false
	}
	period := max(h.periods[variable(x.Index())], 1)
	h.periods[variable(x.Index())] = num.Mul(period/num.GCD(period, modulus.Constant()), modulus.Constant())
	return true
}

func (h harms) add(c *constraint) {
	h.spend(len(c.literals) + len(c.terms))
	switch e, isExpr := c.general.(model.Expr); {
	case c.kind == clause:
		for _, l := range c.literals {
			h.addLiteral(l)
		}
	case (c.kind == plain || c.kind == implied) && !c.unequal:
		if c.kind == implied {
			h.addLiteral(c.guard.not())
		}
		harm := up*directions(num.Bit(c.hi != inf)) | down*directions(num.Bit(c.lo != -inf))
		for _, t := range c.terms {
			h.of[t.x] |= harm.times(t.coeff)
		}
	case isExpr:
		h.addCondition(e, down)
	default:
		c.eachVariable(h.pin)
	}
}

func (h harms) pin(x variable) {
	h.spend(1)
	h.of[x] = both
}

// addLiteral notes that it does harm for l to become false.
func (h harms) addLiteral(l literal) { h.of[l.variable()] |= down.times(2*l.value() - 1) }

// addObjectiveRow takes an equation that does nothing but give the objective its value, and
// that lets it be as good as the terms allow. It reports whether the constraint is that.
func (h harms) addObjectiveRow(at id, worse directions) bool {
	if h.objective.Op() != model.OpVar || h.constraints[at].kind != plain {
		return false
	}
	z := variable(h.objective.Index())
	v := &h.vars[z]
	if len(v.uses) != 1 || v.uses[0] != at || !h.interval(z) {
		return false
	}
	value, lo, hi, ok := h.solveFor(z, &h.constraints[at].row)
	if !ok || worse == up && lo < v.lo || worse == down && hi > v.hi {
		return false
	}
	h.pin(z)
	for _, t := range value.terms {
		h.of[t.x] |= worse.times(t.coeff)
	}
	return true
}

// addCondition is addExpr for the truth of e.
func (h harms) addCondition(e model.Expr, harm directions) {
	if _, isLiteral := h.asLiteral(e); !isLiteral && !e.Op().IsCondition() {
		harm = both
	}
	h.addExpr(e, harm)
}

// addExpr notes that it does harm for e to change in some directions.
func (h harms) addExpr(e model.Expr, harm directions) {
	h.spend(1)
	if h.addPeriod(e) {
		return
	}
	for i, arg := range e.Args() {
		switch e.Op() {
		case model.OpSum:
			h.addExpr(arg, harm.times(e.Coeff(i)))
		case model.OpMin, model.OpMax:
			h.addExpr(arg, harm)
		case model.OpLe, model.OpLt:
			h.addExpr(arg, harm.times(int64(2*i-1)))
		case model.OpGe, model.OpGt:
			h.addExpr(arg, harm.times(int64(1-2*i)))
		case model.OpAnd, model.OpOr:
			h.addCondition(arg, harm)
		case model.OpNot:
			h.addCondition(arg, harm.times(-1))
		default:
			h.addExpr(arg, both)
		}
	}
	if e.Op() == model.OpVar {
		h.of[e.Index()] |= harm
	}
}
