package compile

import (
	"cmp"
	"encoding/binary"
	"slices"

	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/internal/num"
	"github.com/psolve/psolve/propagators/internal/element"
	"github.com/psolve/psolve/propagators/internal/linear"
	"github.com/psolve/psolve/trail"
)

// maxEquationRows caps the table of a linear equation.
const maxEquationRows = 1 << 14

// requireLinearByDomain requires k, with domain consistency if it is an equation on
// two or three small variables.
func (c *compiler) requireLinearByDomain(k linear.Constraint) {
	x, y, offset := asOffset(k)
	if offset && k.Relation == linear.Equal {
		c.WantHoles(x, y)
	}
	if offset || k.Relation != linear.Equal || len(k.Terms) < 2 || len(k.Terms) > 3 || !c.postMatrix(k) && !c.postSolutions(k) {
		c.requireLinear(c.always, k)
	} else if c.Linear != nil {
		c.linears = append(c.linears, k)
	}
}

// postMatrix posts an equation if it reads cell = stride * row + column + offset.
func (c *compiler) postMatrix(k linear.Constraint) bool {
	if len(k.Terms) != 3 {
		return false
	}
	for _, row := range c.bySize(k.Terms) {
		rest := slices.DeleteFunc(slices.Clone(k.Terms), func(t linear.Term) bool { return t == row })
		column, cell := rest[0], rest[1]
		if column.Coeff != 1 || cell.Coeff != 1 || column.Var.Negated() == cell.Var.Negated() {
			continue
		}
		if c.Size(column.Var) > c.Size(cell.Var) {
			column, cell = cell, column
		}
		stride, offset := row.Coeff, -k.Bound
		if column.Var.Negated() {
			stride, offset = -stride, -offset
		}
		if element.Matrix(c.Builder, cell.Var.Abs(), stride, row.Var, column.Var.Abs(), offset) {
			return true
		}
	}
	return false
}

func (c *compiler) bySize(terms []linear.Term) []linear.Term {
	return slices.SortedStableFunc(slices.Values(terms), func(a, b linear.Term) int { return cmp.Compare(c.Size(a.Var), c.Size(b.Var)) })
}

// postSolutions posts an equation as the table of its solutions, if that is small.
func (c *compiler) postSolutions(k linear.Constraint) bool {
	terms := c.bySize(k.Terms)
	vars, assignments, magnitude := make([]trail.Var, len(terms)), int64(1), num.Abs(k.Bound)
	key := binary.AppendVarint([]byte{'='}, k.Bound)
	for i, t := range terms {
		if t.Var.Negated() {
			terms[i] = linear.Term{Coeff: -t.Coeff, Var: t.Var.Abs()}
		}
		if vars[i] = t.Var.Abs(); i < len(terms)-1 {
			assignments = num.Mul(assignments, c.Size(t.Var))
		}
		magnitude = num.Add(magnitude, num.Mul(t.Coeff, c.magnitude(t.Var)))
		key = appendDomain(binary.AppendVarint(key, terms[i].Coeff), c.Domain(vars[i]))
	}
	t, known := c.tabulations[string(key)]
	if !known {
		if assignments > maxEquationRows || !num.Finite(magnitude) || c.tabulated >= tabulationBudget {
			return false
		}
		t.rows, c.tabulated = c.appendSolutions(nil, nil, terms, k.Bound), c.tabulated+assignments
		c.tabulations[string(key)] = t
	}
	c.tables.Post(vars, t.rows, false)
	return true
}

// appendSolutions appends, each after prefix, the assignments on which terms add up
// to total. No sum may overflow.
func (c *compiler) appendSolutions(rows, prefix []int64, terms []linear.Term, total int64) []int64 {
	c.Poll(core.ItemWork)
	t := terms[0]
	if len(terms) == 1 {
		if total%t.Coeff == 0 && c.Domain(t.Var).Contains(total/t.Coeff) {
			rows = append(append(rows, prefix...), total/t.Coeff)
		}
		return rows
	}
	for v := range c.Domain(t.Var).All() {
		rows = c.appendSolutions(rows, append(prefix, v), terms[1:], total-t.Coeff*v)
	}
	return rows
}
