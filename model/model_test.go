package model

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
)

func TestCheckNamesWhatIsBroken(t *testing.T) {
	m := New()
	x := m.IntVars("x", 3, 0, 3)
	m.AddFrom(Origin{}, AllDifferent(x...))
	m.AddFrom(Origin{Name: "allowed", Line: 7}, Table{Terms: x[:2], Rows: []int64{0, Star, 1, 2}})
	m.AddFrom(Origin{Name: "forbidden"}, Table{Terms: x[1:], Rows: []int64{Star, 3}, Conflicts: true})
	for want, values := range map[string][]int64{
		"<nil>":                           {0, 3, 1},
		"2 values for 3 variables":        {0, 1},
		"x[2] = 4 is outside its domain":  {0, 1, 4},
		"constraint 1 does not hold":      {0, 1, 0},
		"allowed at line 7 does not hold": {1, 0, 2},
		"forbidden does not hold":         {1, 2, 3},
	} {
		if got := fmt.Sprint(m.Check(values)); got != want {
			t.Errorf("%v: got %q, want %q", values, got, want)
		}
	}
}

func TestUndefinedOperandBreaksAGlobal(t *testing.T) {
	terms := []Expr{Div(Const(1), Const(0))}
	for _, c := range []Constraint{AllDifferent(terms...), Table{Terms: terms, Conflicts: true}} {
		if Holds(c, nil) {
			t.Errorf("%T holds", c)
		}
	}
}

func TestFirstMistakeIsKept(t *testing.T) {
	for want, mistake := range map[string]func(m *Model, x Expr){
		"another model":         func(m *Model, x Expr) { m.Add(Eq(x, New().IntVar("y", 0, 1))) },
		"is nil":                func(m *Model, _ Expr) { m.Add(nil) },
		"2 coefficients for 1":  func(m *Model, x Expr) { m.Add(WeightedSum([]int64{1, 2}, []Expr{x})) },
		"the number":            func(m *Model, x Expr) { m.Add(Le(x, Const(math.MaxInt64))) },
		"the set":               func(m *Model, x Expr) { m.Add(In(x, Values(math.MinInt64))) },
		"the domain of y":       func(m *Model, _ Expr) { m.IntVar("y", 0, math.MaxInt64) },
		"cannot have -1":        func(m *Model, _ Expr) { m.IntVars("y", -1, 0, 1) },
		"at least one term":     func(m *Model, _ Expr) { m.Add(Table{}) },
		"do not make rows of 2": func(m *Model, x Expr) { m.Add(Table{Terms: []Expr{x, x}, Rows: []int64{1}}) },
		"predicate is nil":      func(m *Model, x Expr) { m.Add(Predicate(nil, x)) },
		"a hint can name":       func(m *Model, x Expr) { m.Hint(Neg(x), 0) },
		"nests deeper":          func(m *Model, x Expr) { m.Add(iterate(maxExprDepth+1, x, Abs)) },
		"written out":           func(m *Model, x Expr) { m.Add(iterate(80, x, func(e Expr) Expr { return Add(e, e) })) },
		"can be auxiliary":      func(m *Model, x Expr) { m.SetAuxiliary(Neg(x)) },
	} {
		m := New()
		mistake(m, m.IntVar("x", 0, 1))
		m.IntVars("later", -2, 0, 1)
		for _, err := range []error{m.Err(), m.Check([]int64{0})} {
			if err == nil || !strings.Contains(err.Error(), want) {
				t.Errorf("got %v, want an error with %q", err, want)
			}
		}
	}
}

func iterate(times int, e Expr, f func(Expr) Expr) Expr {
	for range times {
		e = f(e)
	}
	return e
}

func TestNumbersServeAsOperands(t *testing.T) {
	x := New().IntVar("x", 0, 9)
	if got, want := If(Le(3, x), Sub(int64(10), x), 7).String(), "if(le(3, x), sum(10, -1*x), 7)"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestScope(t *testing.T) {
	x := New().IntVars("x", 4, 0, 1)
	if got := Scope(AllDifferent(x[3], Sum(x[1], Const(2), Abs(x[3])))); !slices.Equal(got, []int{1, 3}) {
		t.Errorf("got %v", got)
	}
}
