package model

import "slices"

// Lex is the constraint that Left comes before Right in dictionary order or, unless
// Strict, equals it. A list comes before any longer one that starts with it.
type Lex struct {
	Left, Right []Expr
	Strict      bool
}

func (c Lex) operands() [][]Expr { return [][]Expr{c.Left, c.Right} }

func (Lex) validate() error { return nil }

func (c Lex) holds(values []int64) bool {
	lists, ok := evalLists(c, values)
	if !ok {
		return false
	}
	order := slices.Compare(lists[0], lists[1])
	return order < 0 || order == 0 && !c.Strict
}

// Precedence is the constraint that each of Values occurs in Terms only after the
// one before it has.
type Precedence struct {
	Terms  []Expr
	Values []int64
	// Covered says that all of Values occur.
	Covered bool
}

func (c Precedence) operands() [][]Expr { return [][]Expr{c.Terms} }

func (c Precedence) validate() error { return checkValues(c.Values...) }

func (c Precedence) holds(values []int64) bool {
	terms, ok := evalAll(c.Terms, values)
	for i, v := range c.Values {
		first := slices.Index(terms, v)
		if first < 0 && c.Covered || first >= 0 && i > 0 && !slices.Contains(terms[:first], c.Values[i-1]) {
			return false
		}
	}
	return ok
}

// Regular is the constraint that an automaton accepts Terms: some run of Transitions
// reads them, from Start to one of Finals. The automaton need not be deterministic.
// A decision diagram is an automaton whose only final state is its terminal.
type Regular struct {
	Terms       []Expr
	Transitions []Transition
	Start       int
	Finals      []int
}

// A Transition leads from one state to another on a value. States are any numbers.
type Transition struct {
	From  int
	Value int64
	To    int
}

func (c Regular) operands() [][]Expr { return [][]Expr{c.Terms} }

func (Regular) validate() error { return nil }

func (c Regular) holds(values []int64) bool {
	word, ok := evalAll(c.Terms, values)
	targets := map[Transition][]int{} // by transitions with no To
	for _, t := range c.Transitions {
		from := Transition{From: t.From, Value: t.Value}
		targets[from] = append(targets[from], t.To)
	}
	states := map[int]bool{c.Start: true}
	for _, v := range word {
		next := map[int]bool{}
		for state := range states {
			for _, to := range targets[Transition{From: state, Value: v}] {
				next[to] = true
			}
		}
		states = next
	}
	return ok && slices.ContainsFunc(c.Finals, func(state int) bool { return states[state] })
}
