// Package model describes constraint problems over integer variables, and
// checks their solutions with a plain evaluator that shares no logic with the
// solver.
//
//	m := model.New()
//	q := m.IntVars("q", 8, 0, 7)
//	m.Add(model.AllDifferent(q...), model.Lt(q[0], 4))
//
// Variables, numbers and conditions are all an [Expr]. The global constraints are
// [Distinct], [Table], [Cardinality], [Lex], [Precedence], [Regular], [Channel],
// [Circuit], [NoOverlap], [Cumulative] and [BinPacking]; [Predicate] makes one of any
// Go function. A schedule is made of each [Task], with [Machine], [Resource] and
// [Alternatives]. Structs may gain fields, so name those that you set.
//
// Package engine solves a model.
package model

import (
	"errors"
	"fmt"
)

// A Model is a set of variables and constraints, and must come from [New]. One goroutine
// builds it; after that, any number may read or solve it at once.
//
// The methods that build a model return no error. The first mistake is kept,
// and both [Model.Err] and every attempt to solve the model return it.
type Model struct {
	varNode   *node
	vars      []variable
	ledger    ledger
	objective Expr
	sense     Sense
	search    Search
	hints     []Hint
	err       error
}

// New returns an empty model.
func New() *Model {
	m := &Model{ledger: newLedger()}
	m.varNode = &node{op: OpVar, size: 1, rare: &rare{owner: m}}
	return m
}

// Err returns the first mistake made in building m, if any.
func (m *Model) Err() error { return m.err }

func (m *Model) fail(err error) {
	if m.err == nil {
		m.err = err
	}
}

// Check returns nil if giving variable i the value values[i] solves m.
// Otherwise its error names the first domain or constraint that is broken.
func (m *Model) Check(values []int64) error {
	if m.err != nil {
		return m.err
	}
	if len(values) != len(m.vars) {
		return fmt.Errorf("%d values for %d variables", len(values), len(m.vars))
	}
	for i, v := range m.vars {
		if !v.domain.Contains(values[i]) {
			return fmt.Errorf("%s = %d is outside its domain", v.name, values[i])
		}
	}
	for i, c := range m.Constraints() {
		if !c.holds(values) {
			return fmt.Errorf("%v does not hold", m.Origin(i))
		}
	}
	if _, ok := m.objective.Eval(values); !ok {
		return errors.New("the objective is undefined")
	}
	return nil
}
