package compile

import (
	"encoding/binary"
	"fmt"

	"github.com/psolve/psolve/model"
	"github.com/psolve/psolve/propagators/internal/element"
	"github.com/psolve/psolve/propagators/internal/linear"
	"github.com/psolve/psolve/trail"
)

// listFunction is function, for the functions of a list.
func (c *compiler) listFunction(e model.Expr, result resultMaker) trail.Var {
	switch e.Op() {
	case model.OpElement, model.OpLookup:
		return c.access(e, result)
	case model.OpArgMax, model.OpArgMin:
		return c.argExtremum(e, result)
	case model.OpNValues:
		return c.nValues(e, result)
	default:
		return c.count(e, result)
	}
}

// once returns what post does with result. If that is nil, it is a hidden variable
// that all the functions with the same key share.
func (c *compiler) once(key []byte, result resultMaker, post func(resultMaker) trail.Var) trail.Var {
	if result != nil {
		return post(result)
	}
	z, ok := c.varByKey[string(key)]
	if !ok {
		z = post(c.hidden)
		c.varByKey[string(key)] = z
	}
	return z
}

// undefined returns the result of a function that is defined nowhere.
func (c *compiler) undefined(result resultMaker) trail.Var {
	if result == nil {
		return c.Const(0)
	}
	return result(model.Domain{})
}

// access posts an Element or a Lookup.
func (c *compiler) access(e model.Expr, result resultMaker) trail.Var {
	index, ok := c.harmlessIndex(e)
	if !ok {
		return c.undefined(result)
	}
	key := binary.AppendVarint([]byte(varsKey(e.Op(), []trail.Var{index.Var})), index.Offset)
	if table, ok := c.constantList(e); ok {
		return c.once(fmt.Appendf(key, "%p:%d", table, len(table)), result, func(result resultMaker) trail.Var {
			z := result(c.lookups.Image(c.Builder, table, index))
			c.lookups.Post(c.Builder, table, index, z)
			return z
		})
	}
	list := c.variables(e.Args()[1:])
	return c.once(append(key, varsKey(e.Op(), list)...), result, func(result resultMaker) trail.Var {
		var reached []trail.Var
		for v := range index.Reach(c.Builder, len(list)).All() {
			reached = append(reached, list[v+index.Offset])
		}
		z := result(c.Union(reached, nil))
		element.Post(c.Builder, list, index, z)
		return z
	})
}

// constantList returns the list of an Element or a Lookup, if it is all constants.
func (c *compiler) constantList(e model.Expr) (table []int64, ok bool) {
	if e.Op() == model.OpLookup {
		return e.Table(), true
	}
	for _, term := range e.Args()[1:] {
		switch c.Poll(1); {
		case term.Op() == model.OpConst:
			table = append(table, term.Constant())
		case term.Op() == model.OpVar && c.Fixed(c.variable(term)):
			table = append(table, c.Min(c.variable(term)))
		default:
			return nil, false
		}
	}
	return c.lookups.Intern(table), true
}

// listLength returns the length of the list of an Element or a Lookup.
func listLength(e model.Expr) int {
	if e.Op() == model.OpLookup {
		return len(e.Table())
	}
	return len(e.Args()) - 1
}

// index returns the index of an Element or a Lookup. One that is linear in two small
// variables, as in a matrix, is domain consistent with them.
func (c *compiler) index(e model.Expr) element.Index {
	s := c.sumOf(e.Args()[0])
	switch {
	case len(s.terms) == 1 && s.terms[0].Coeff == 1:
		return element.Index{Var: s.terms[0].Var, Offset: s.constant}
	case len(s.terms) == 0 || len(s.terms) > 2:
		return element.Index{Var: c.materialise(s)}
	}
	key := append([]byte{byte(model.OpVar)}, linearKey(linear.Constraint{Terms: s.terms, Bound: s.constant})...)
	return element.Index{Var: c.once(key, nil, func(result resultMaker) trail.Var {
		z := result(c.image(s))
		c.addVar(&s, -1, z)
		c.requireLinearByDomain(c.compare(s, linear.Equal))
		return z
	})}
}

// inRange returns the atom under which an Element or a Lookup is defined.
func (c *compiler) inRange(e model.Expr) trail.Atom {
	index := c.index(e)
	within := index.Within(listLength(e))
	if within.Empty() {
		return c.always.Not()
	}
	return c.all(trail.Ge(index.Var, within.Min()), trail.Le(index.Var, within.Max()))
}

// requireInRange requires an Element or a Lookup to be defined.
func (c *compiler) requireInRange(e model.Expr) {
	index := c.index(e)
	c.Restrict(index.Var, index.Within(listLength(e)))
	c.total[e] = true
}

// harmlessIndex returns the index of e where that is in range, and some position
// elsewhere. It returns false if the index is never in range.
func (c *compiler) harmlessIndex(e model.Expr) (_ element.Index, ok bool) {
	index := c.index(e)
	reach := index.Reach(c.Builder, listLength(e))
	if reach.Empty() || c.total[e] || reach.Size() == c.Size(index.Var) {
		return index, !reach.Empty()
	}
	key := appendDomain([]byte(varsKey(model.OpConst, []trail.Var{index.Var})), reach)
	index.Var = c.once(key, nil, func(result resultMaker) trail.Var {
		return c.choice(c.inRange(e), index.Var, c.Const(reach.Min()), func(model.Domain) trail.Var { return result(reach) })
	})
	return index, true
}

// argExtremum posts an ArgMax or an ArgMin.
func (c *compiler) argExtremum(e model.Expr, result resultMaker) trail.Var {
	terms := c.variables(e.Args())
	if len(terms) == 0 {
		return c.undefined(result)
	}
	if e.Op() == model.OpArgMin {
		for i, x := range terms {
			terms[i] = x.Neg()
		}
	}
	return c.once([]byte(varsKey(model.OpArgMax, terms)), result, func(result resultMaker) trail.Var {
		z := result(model.Interval(0, int64(len(terms)-1)))
		element.ArgMax(c.Builder, terms, z)
		return z
	})
}
