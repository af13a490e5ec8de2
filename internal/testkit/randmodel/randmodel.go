// Package randmodel draws small random models, for tests against brute force.
package randmodel

import (
	"fmt"
	"strings"

	"pgregory.net/rapid"

	"github.com/psolve/psolve/model"
)

// A Drawer draws expressions and constraints over the variables of a model.
type Drawer struct {
	T    *rapid.T
	Vars []model.Expr
}

// Model draws a model of every kind of constraint, with at most a few thousand
// assignments.
func Model(t *rapid.T) *model.Model {
	m := model.New()
	d := Drawer{T: t}
	for i := range d.count(2, 5) {
		domain := model.Values(rapid.SliceOfN(rapid.Int64Range(-3, 4), 2, 5).Draw(t, "values")...)
		if lo := d.Int(-2, 1); d.count(0, 1) == 0 {
			domain = model.Interval(lo, lo+d.Int(1, 4))
		}
		d.Vars = append(d.Vars, m.NewVar(fmt.Sprint("x", i), domain))
	}
	for range d.count(1, 4) {
		m.Add(d.Constraint())
	}
	return m
}

// Objective gives m an objective, and returns the sign that makes it a cost.
func Objective(t *rapid.T, m *model.Model) (sign int64) {
	d := Drawer{T: t}
	for i := range m.NumVars() {
		d.Vars = append(d.Vars, m.Var(i))
	}
	objective := model.WeightedSum(d.Ints(len(d.Vars), -9, 9), d.Vars)
	if d.Int(0, 1) == 1 {
		objective = d.Expr(2)
	}
	if d.Int(0, 1) == 1 {
		m.Maximize(objective)
		return -1
	}
	m.Minimize(objective)
	return 1
}

// Int draws an integer from lo to hi.
func (d Drawer) Int(lo, hi int64) int64 { return rapid.Int64Range(lo, hi).Draw(d.T, "int") }

func (d Drawer) count(lo, hi int) int { return rapid.IntRange(lo, hi).Draw(d.T, "count") }

// Var draws one of the variables.
func (d Drawer) Var() model.Expr { return d.Vars[d.count(0, len(d.Vars)-1)] }

// Ints draws n integers from lo to hi.
func (d Drawer) Ints(n int, lo, hi int64) []int64 {
	return rapid.SliceOfN(rapid.Int64Range(lo, hi), n, n).Draw(d.T, "ints")
}

func (d Drawer) list(n, depth int, draw func(depth int) model.Expr) []model.Expr {
	exprs := make([]model.Expr, n)
	for i := range exprs {
		exprs[i] = draw(depth)
	}
	return exprs
}

// Terms draws n operands for a global constraint, most of them variables.
func (d Drawer) Terms(n int) []model.Expr {
	return d.list(n, 1, func(depth int) model.Expr {
		if d.count(0, 3) < 3 {
			return d.Var()
		}
		return d.Expr(depth)
	})
}

// Constraint draws a constraint of any kind.
func (d Drawer) Constraint() model.Constraint {
	switch d.count(0, 11) {
	case 0:
		return d.Linear(d.count(2, 4))
	case 1:
		return model.AllDifferent(d.Terms(d.count(0, 3))...)
	case 2:
		return d.Table(d.Terms(d.count(1, 3)))
	case 3:
		return d.Compare(d.Var(), d.Var())
	case 6:
		return d.Counting()
	case 7:
		return d.Sequence()
	case 8:
		return d.Graph()
	case 9:
		return d.Packing()
	case 10:
		return d.Custom(d.Terms(d.count(0, 3)))
	default:
		return d.Condition(2)
	}
}

// Linear draws a comparison of a weighted sum of n variables with a constant.
func (d Drawer) Linear(n int) model.Expr {
	terms := d.list(n, 0, func(int) model.Expr { return d.Var() })
	return d.Compare(model.WeightedSum(d.Ints(n, -3, 3), terms), model.Const(d.Int(-6, 6)))
}

// Table draws a table of supports or conflicts, with stars.
func (d Drawer) Table(terms []model.Expr) model.Table {
	rows := d.Ints(len(terms)*d.count(0, 12), -2, 4)
	for i, cell := range rows {
		if cell == 4 {
			rows[i] = model.Star
		}
	}
	return model.Table{Terms: terms, Rows: rows, Conflicts: d.count(0, 1) == 0}
}

// Custom draws a predicate that accepts an arbitrary two thirds of the tuples.
func (d Drawer) Custom(terms []model.Expr) model.Custom {
	salt := uint64(d.Int(0, 99))
	return model.Predicate(func(values []int64) bool {
		hash := salt
		for _, v := range values {
			hash = (hash + uint64(v)) * 0x9e3779b97f4a7c15
		}
		return hash>>32%3 != 0
	}, terms...)
}

// An Operator is a function such as model.Le, on expressions.
type Operator = func(a, b model.Expr) model.Expr

// Operators lists its arguments. Unlike a slice literal, it infers their type parameters.
func Operators(operators ...Operator) []Operator { return operators }

// Compare draws a comparison of a and b.
func (d Drawer) Compare(a, b model.Expr) model.Expr {
	return Operators(model.Le, model.Ne, model.Ge, model.Eq, model.Lt, model.Gt)[d.count(0, 5)](a, b)
}

// Condition draws a condition that nests at most depth operators deep.
func (d Drawer) Condition(depth int) model.Expr {
	kind := d.count(0, 9)
	if depth == 0 {
		kind %= 5
	}
	switch kind {
	case 0, 1, 2:
		return d.Compare(d.Expr(depth), d.Expr(depth))
	case 3:
		return model.In(d.Expr(depth), model.Values(d.Ints(d.count(0, 4), -3, 4)...))
	case 4:
		return d.Expr(depth)
	case 5:
		return model.Not(d.Condition(depth - 1))
	case 6:
		return model.Iff(d.Condition(depth-1), d.Condition(depth-1))
	default:
		connective := []func(...model.Expr) model.Expr{model.Or, model.And, model.Xor}[kind-7]
		return connective(d.list((d.count(0, 4)+2)%5, depth-1, d.Condition)...)
	}
}

// Expr draws an integer expression that nests at most depth operators deep.
func (d Drawer) Expr(depth int) model.Expr {
	kind := d.count(0, 15)
	if depth == 0 {
		kind %= 4
	}
	switch depth--; kind {
	case 0, 1, 2:
		return d.Var()
	case 3:
		return model.Const(d.Int(-3, 4))
	case 4:
		n := d.count(0, 3)
		return model.WeightedSum(d.Ints(n, -3, 3), d.list(n, depth, d.Expr))
	case 5:
		return model.Abs(d.Expr(depth))
	case 6, 7:
		return []func(...model.Expr) model.Expr{model.Min, model.Max}[kind-6](d.list((d.count(0, 3)+1)%4, depth, d.Expr)...)
	case 8:
		return model.If(d.Condition(depth), d.Expr(depth), d.Expr(depth))
	case 9:
		return d.Condition(depth)
	case 15:
		return d.ListFunction(depth)
	case 10:
		return model.Pow(d.Expr(depth), model.Min(d.Expr(0), model.Const(5)))
	default:
		return Operators(model.Mul, model.Div, model.Mod, model.Sub)[kind-11](d.Expr(depth), d.Expr(depth))
	}
}

// Log has m shown if the test fails.
func Log(t *rapid.T, m *model.Model) { t.Log(listing{m}) }

// A listing is formatted only when it is shown.
type listing struct{ m *model.Model }

func (l listing) String() string {
	var text strings.Builder
	for i := range l.m.NumVars() {
		fmt.Fprintf(&text, "\n%s in %v", l.m.Name(i), l.m.Domain(i))
		if l.m.Auxiliary(i) {
			text.WriteString(", auxiliary")
		}
	}
	for _, c := range l.m.Constraints() {
		fmt.Fprintf(&text, "\n%T %+v", c, c)
	}
	if objective, sense := l.m.Objective(); sense != model.Satisfy {
		fmt.Fprintf(&text, "\nobjective %v, maximised: %v", objective, sense == model.Maximize)
	}
	return text.String()
}
