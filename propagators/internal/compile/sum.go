package compile

import (
	"cmp"
	"slices"

	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/internal/num"
	"github.com/psolve/psolve/model"
	"github.com/psolve/psolve/propagators/internal/arith"
	"github.com/psolve/psolve/propagators/internal/linear"
	"github.com/psolve/psolve/trail"
)

// A sum is a linear expression. Until it is normalised, a variable may occur in
// several terms, and a coefficient may have either sign.
type sum struct {
	terms    []linear.Term
	constant int64
}

// checked returns v, the result of saturating arithmetic, and notes an overflow.
func (c *compiler) checked(v int64) int64 {
	if num.Finite(v) {
		return v
	}
	c.overflowed = true
	return 0
}

func (c *compiler) addConstant(s *sum, coeff, v int64) {
	s.constant = c.checked(num.Add(s.constant, c.checked(num.Mul(coeff, v))))
}

func (c *compiler) addVar(s *sum, coeff int64, x trail.Var) {
	if product := num.Mul(coeff, c.Min(x)); c.Fixed(x) && num.Finite(product) && num.Finite(num.Add(s.constant, product)) {
		s.constant += product
		return
	}
	s.terms = append(s.terms, linear.Term{Coeff: coeff, Var: x})
}

// addAtom adds coeff where a holds.
func (c *compiler) addAtom(s *sum, coeff int64, a trail.Atom) {
	if a = c.Canonical(a); a.Relation == trail.AtLeast && c.Min(a.Var) == a.Value-1 && c.Max(a.Var) == a.Value {
		c.addConstant(s, -coeff, a.Value-1)
		c.addVar(s, coeff, a.Var)
		return
	}
	c.addVar(s, coeff, c.indicator(a))
}

// add adds coeff times e.
func (c *compiler) add(s *sum, coeff int64, e model.Expr) {
	c.Poll(core.ItemWork)
	switch op, args := e.Op(), e.Args(); {
	case op == model.OpConst:
		c.addConstant(s, coeff, e.Constant())
	case op == model.OpSum:
		for i, arg := range args {
			c.add(s, c.checked(num.Mul(coeff, e.Coeff(i))), arg)
		}
	case op == model.OpMul && args[0].Op() == model.OpConst:
		c.add(s, c.checked(num.Mul(coeff, args[0].Constant())), args[1])
	case op == model.OpMul && args[1].Op() == model.OpConst:
		c.add(s, c.checked(num.Mul(coeff, args[1].Constant())), args[0])
	case op.IsCondition():
		c.addAtom(s, coeff, c.atom(e))
	default:
		c.addVar(s, coeff, c.variable(e))
	}
}

// normalise leaves one term for each variable, in order, with a positive coefficient.
func (c *compiler) normalise(s *sum) {
	for i, t := range s.terms {
		if t.Var.Negated() {
			s.terms[i] = linear.Term{Coeff: -t.Coeff, Var: t.Var.Neg()}
		}
	}
	core.Sort(c.Builder, s.terms, func(a, b linear.Term) int { return cmp.Compare(a.Var, b.Var) })
	merged := s.terms[:0]
	for rest := s.terms; len(rest) > 0; {
		t := rest[0]
		for rest = rest[1:]; len(rest) > 0 && rest[0].Var == t.Var; rest = rest[1:] {
			t.Coeff = c.checked(num.Add(t.Coeff, rest[0].Coeff))
		}
		if t.Coeff < 0 {
			t = linear.Term{Coeff: -t.Coeff, Var: t.Var.Neg()}
		}
		if t.Coeff != 0 {
			merged = append(merged, t)
		}
	}
	s.terms = merged
}

func (c *compiler) sumOf(e model.Expr) sum {
	var s sum
	c.add(&s, 1, e)
	c.normalise(&s)
	return s
}

func isComparison(op model.Op) bool { return model.OpEq <= op && op <= model.OpGt }

// comparison returns the linear form of a comparison.
func (c *compiler) comparison(e model.Expr) linear.Constraint {
	var s sum
	relation, sign := linear.AtMost, int64(1)
	switch e.Op() {
	case model.OpEq:
		relation = linear.Equal
	case model.OpNe:
		relation = linear.Unequal
	case model.OpLt:
		s.constant = 1
	case model.OpGe:
		sign = -1
	case model.OpGt:
		sign, s.constant = -1, 1
	}
	c.add(&s, sign, e.Args()[0])
	c.add(&s, -sign, e.Args()[1])
	return c.compare(s, relation)
}

// compare returns the constraint that s is in the given relation to 0, with
// coprime coefficients.
func (c *compiler) compare(s sum, relation linear.Relation) linear.Constraint {
	c.normalise(&s)
	k := linear.Constraint{Terms: s.terms, Relation: relation, Bound: -s.constant}
	gcd := int64(0)
	for _, t := range k.Terms {
		gcd = num.GCD(gcd, t.Coeff)
	}
	if gcd <= 1 {
		return k
	}
	if relation != linear.AtMost && k.Bound%gcd != 0 {
		return linear.Constraint{Relation: relation, Bound: 1}
	}
	for i := range k.Terms {
		k.Terms[i].Coeff /= gcd
	}
	k.Bound = num.FloorDiv(k.Bound, gcd)
	return k
}

// asAtom returns k as an atom, if it has at most one term.
func (c *compiler) asAtom(k linear.Constraint) (a trail.Atom, ok bool) {
	if len(k.Terms) > 1 {
		return a, false
	}
	x := c.Const(0)
	if len(k.Terms) == 1 {
		x = k.Terms[0].Var
	}
	return [...]trail.Atom{
		linear.AtMost: trail.Le(x, k.Bound), linear.Equal: trail.Eq(x, k.Bound), linear.Unequal: trail.Ne(x, k.Bound),
	}[k.Relation], true
}

// asOffset returns x and y if k compares x with y + k.Bound.
func asOffset(k linear.Constraint) (x, y trail.Var, ok bool) {
	if len(k.Terms) != 2 || k.Relation == linear.AtMost || k.Terms[0].Coeff != 1 || k.Terms[1].Coeff != 1 {
		return 0, 0, false
	}
	return k.Terms[0].Var, k.Terms[1].Var.Neg(), true
}

// requireLinear requires k wherever guard holds.
func (c *compiler) requireLinear(guard trail.Atom, k linear.Constraint) {
	if a, ok := c.asAtom(k); ok {
		c.Clause(guard.Not(), a)
		return
	}
	if c.False(guard) || c.requireAsClause(guard, k) || c.forbidCorners(guard, k) {
		return
	}
	shared := c.Linear != nil && c.True(guard)
	if shared {
		c.linears = append(c.linears, k)
	}
	switch x, y, offset := asOffset(k); {
	case offset && k.Relation == linear.Unequal:
		arith.UnequalIf(c.Builder, guard, x, y, k.Bound)
	case offset && c.True(guard):
		arith.Equal(c.Builder, x, y, k.Bound)
	case offset:
		arith.EqualIf(c.Builder, guard, x, y, k.Bound)
	case !shared:
		linear.Post(c.Builder, guard, k)
	}
}

// defineLinear makes cond hold exactly where k does.
func (c *compiler) defineLinear(cond trail.Atom, k linear.Constraint) {
	x, y, offset := asOffset(k)
	if !offset || c.True(cond) || c.False(cond) {
		c.requireLinear(cond, k)
		c.requireLinear(cond.Not(), c.negation(k))
		return
	}
	if k.Relation == linear.Unequal {
		cond = cond.Not()
	}
	arith.EqualIff(c.Builder, cond, x, y, k.Bound)
}

func (c *compiler) negation(k linear.Constraint) linear.Constraint {
	k = k.Not()
	k.Bound = c.checked(k.Bound)
	return k
}

// linearAtom returns an atom that holds exactly where k does.
func (c *compiler) linearAtom(k linear.Constraint) trail.Atom {
	if a, ok := c.asAtom(k); ok {
		return a
	}
	if k.Relation == linear.Unequal || k.Relation == linear.AtMost && k.Terms[0].Var.Negated() {
		return c.linearAtom(c.negation(k)).Not()
	}
	return c.sharedAtom(linearKey(k), func(cond trail.Atom) { c.defineLinear(cond, k) })
}

// materialise returns a variable equal to s, which is normalised.
func (c *compiler) materialise(s sum) trail.Var {
	switch {
	case len(s.terms) == 0:
		return c.Const(s.constant)
	case len(s.terms) == 1 && s.terms[0].Coeff == 1 && s.constant == 0:
		return s.terms[0].Var
	}
	key := linearKey(linear.Constraint{Terms: s.terms, Bound: s.constant})
	z, ok := c.varByKey[key]
	if !ok {
		z = c.NewVar(c.image(s))
		c.varByKey[key] = z
		s.terms = append(slices.Clip(s.terms), linear.Term{Coeff: -1, Var: z})
		c.requireLinear(c.always, c.compare(sum{slices.Clone(s.terms), s.constant}, linear.Equal))
	}
	return z
}

// image returns a domain that has every value of s.
func (c *compiler) image(s sum) model.Domain {
	least, most := sum{constant: s.constant}, sum{constant: s.constant}
	for _, t := range s.terms {
		c.addConstant(&least, t.Coeff, c.Min(t.Var))
		c.addConstant(&most, t.Coeff, c.Max(t.Var))
	}
	t := s.terms[0]
	switch {
	case c.overflowed:
		return model.Values(0)
	case len(s.terms) > 1 || c.Size(t.Var) > core.MaxHoles:
		return model.Interval(least.constant, most.constant)
	}
	values := slices.Collect(c.Domain(t.Var).All())
	for i, v := range values {
		values[i] = t.Coeff*v + s.constant
	}
	return model.Values(values...)
}
