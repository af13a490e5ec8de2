package compile

import (
	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/model"
	"github.com/psolve/psolve/propagators/internal/alldiff"
	"github.com/psolve/psolve/propagators/internal/counting"
	"github.com/psolve/psolve/propagators/internal/linear"
	"github.com/psolve/psolve/trail"
)

// maxCardinalityBits caps the terms times the values of a Cardinality, which has a bit
// for each pair. A larger one is left to exact evaluation.
const maxCardinalityBits = 1 << 29

// count posts a Count or an Among.
func (c *compiler) count(e model.Expr, result resultMaker) trail.Var {
	key := appendDomain([]byte{byte(e.Op())}, e.Set())
	return c.once(append(key, varsKey(e.Op(), c.variables(e.Args()))...), result, func(result resultMaker) trail.Var {
		terms, set, constant := c.counted(e)
		z := result(model.Interval(0, int64(len(terms))))
		if constant {
			counting.Among(c.Builder, terms, set, counting.Quota{AtLeast: z, AtMost: z})
		} else if value := c.variable(e.Args()[0]); !counting.Count(c.Builder, terms, value, z) {
			c.countEqualities(terms, value, z)
		}
		return z
	})
}

// counted returns the terms of a Count or an Among and, if they are constant, the
// values that it counts.
func (c *compiler) counted(e model.Expr) (terms []trail.Var, set model.Domain, constant bool) {
	vars := c.variables(e.Args())
	if e.Op() == model.OpAmong {
		return vars, e.Set(), true
	}
	return vars[1:], c.Domain(vars[0]), c.Fixed(vars[0])
}

// countEqualities decomposes a Count into a sum of truth values.
func (c *compiler) countEqualities(terms []trail.Var, value, total trail.Var) {
	var s sum
	for _, x := range terms {
		var difference sum
		c.addVar(&difference, 1, x)
		c.addVar(&difference, -1, value)
		c.addAtom(&s, 1, c.linearAtom(c.compare(difference, linear.Equal)))
	}
	c.addVar(&s, -1, total)
	c.requireLinear(c.always, c.compare(s, linear.Equal))
}

// limitCount posts a comparison without a hidden variable, if it bounds the number of
// some constant values by a constant.
func (c *compiler) limitCount(e model.Expr) bool {
	if !isComparison(e.Op()) || e.Op() == model.OpNe {
		return false
	}
	number, limit := e.Args()[0], e.Args()[1]
	swapped := number.Op() == model.OpConst
	if swapped {
		number, limit = limit, number
	}
	if limit.Op() != model.OpConst || number.Op() != model.OpCount && number.Op() != model.OpAmong {
		return false
	}
	terms, set, constant := c.counted(number)
	if !constant {
		return false
	}
	if allowed := comparedTo(e.Op(), limit.Constant(), swapped).Intersect(model.Interval(0, int64(len(terms)))); allowed.Empty() {
		c.Clause()
	} else {
		counting.Among(c.Builder, terms, set, counting.Quota{AtLeast: c.Const(allowed.Min()), AtMost: c.Const(allowed.Max())})
	}
	return true
}

func (c *compiler) nValues(e model.Expr, result resultMaker) trail.Var {
	terms := c.variables(e.Args())
	key := appendDomain([]byte{byte(e.Op())}, e.Set())
	return c.once(append(key, varsKey(e.Op(), terms)...), result, func(result resultMaker) trail.Var {
		z := result(model.Interval(0, min(int64(len(terms)), c.Union(terms, nil).Size())))
		counting.NValues(c.Builder, terms, e.Set(), z)
		return z
	})
}

// definedVariables is like terms, but leaves an overflow to exact evaluation.
func (c *compiler) definedVariables(exprs []model.Expr) []trail.Var {
	c.requireDefined(exprs...)
	return c.variables(exprs)
}

func (c *compiler) cardinality(k model.Cardinality) {
	if int64(len(k.Terms))*int64(len(k.Values)) > maxCardinalityBits {
		c.overflowed = true
		return
	}
	terms, atLeast, atMost := c.definedVariables(k.Terms), c.definedVariables(k.AtLeast), c.definedVariables(k.AtMost)
	listed := model.Values(k.Values...)
	unlisted, confined := listed.Complement(), 0
	for _, x := range terms {
		if c.Poll(len(unlisted.Ranges())); k.Closed {
			c.Restrict(x, listed)
		}
		if k.Closed || c.Domain(x).Intersect(unlisted).Empty() {
			confined++
		}
	}
	var quotas, firsts []counting.Quota
	seen := map[int64]bool{}
	for i, v := range k.Values {
		c.Poll(core.ItemWork)
		if quotas = append(quotas, counting.Quota{AtLeast: atLeast[i], AtMost: atMost[i]}); !seen[v] {
			seen[v], firsts = true, append(firsts, quotas[i])
		}
	}
	counting.Cardinality(c.Builder, terms, k.Values, quotas)
	c.boundOccurrences(firsts, int64(confined), int64(len(terms)))
}

// boundOccurrences posts the implied constraint that the occurrences of different
// values add up to between least and most.
func (c *compiler) boundOccurrences(quotas []counting.Quota, least, most int64) {
	excess, shortfall, exact := sum{constant: -most}, sum{constant: least}, least == most
	for _, q := range quotas {
		exact = exact && q.AtLeast == q.AtMost
		c.addClamped(&excess, 1, q.AtLeast, most)
		c.addClamped(&shortfall, -1, q.AtMost, most)
	}
	if exact {
		c.requireLinear(c.always, c.compare(excess, linear.Equal))
		return
	}
	c.requireLinear(c.always, c.compare(excess, linear.AtMost))
	if least > 0 {
		c.requireLinear(c.always, c.compare(shortfall, linear.AtMost))
	}
}

// addClamped adds coeff times a bound on a number from 0 to limit. A constant bound is
// first brought into that range.
func (c *compiler) addClamped(s *sum, coeff int64, bound trail.Var, limit int64) {
	if c.Fixed(bound) {
		c.addConstant(s, coeff, min(max(c.Min(bound), 0), limit))
	} else {
		c.addVar(s, coeff, bound)
	}
}

func (c *compiler) distinct(d model.Distinct) {
	if !d.Except.Empty() {
		counting.Distinct(c.Builder, c.definedVariables(d.Terms), d.Except)
	} else if vars, offsets := c.shifted(d.Terms); !c.overflowed {
		alldiff.Post(c.Builder, vars, offsets, alldiff.Auto)
	}
}
