package engine

import (
	"slices"

	"github.com/psolve/psolve/model"
)

// A Status is what a search established. Its text is that of the XCSP3 and JSON output.
type Status string

// The statuses.
const (
	Unknown       Status = "UNKNOWN"
	Satisfiable   Status = "SATISFIABLE"
	Unsatisfiable Status = "UNSATISFIABLE"
	Optimal       Status = "OPTIMAL"
)

// A Solution is a value for every variable, checked against the model. It is
// immutable, so it may be kept and shared. The zero Solution is no solution.
type Solution struct {
	values    []int64
	objective int64
}

// Found reports whether s is a solution.
func (s Solution) Found() bool { return s.values != nil }

// Value returns the value of a variable or an expression, which must be of the model
// that was solved. It panics if there is no solution, or if e has no 64-bit value in it.
func (s Solution) Value(e model.Expr) int64 {
	if !s.Found() {
		panic("engine: Value called without a solution")
	}
	v, ok := e.Eval(s.values)
	if !ok {
		panic("engine: the expression has no 64-bit value in this solution")
	}
	return v
}

// Values returns the value of each of exprs, as [Solution.Value] does.
func (s Solution) Values(exprs ...model.Expr) []int64 {
	values := make([]int64, len(exprs))
	for i, e := range exprs {
		values[i] = s.Value(e)
	}
	return values
}

// Bool reports whether a Boolean variable or a condition holds. It panics as [Solution.Value] does.
func (s Solution) Bool(cond model.Expr) bool { return s.Value(cond) != 0 }

// Objective returns the value of the objective, which is 0 if the model has none.
func (s Solution) Objective() int64 { return s.objective }

// Assignment returns the value of every variable, by index.
func (s Solution) Assignment() []int64 { return slices.Clone(s.values) }

// A Result is how a search ended.
type Result struct {
	Solution // the last one found, and so the best
	Status   Status
	// Complete tells that the whole space was searched.
	Complete bool
	// OutOfMemory tells that the search stopped at the [MemoryLimit].
	OutOfMemory bool
	// Bound is, with an objective, a value that no solution is better than. Gap is
	// |Objective - Bound| / max(1, |Objective|), or +Inf without a solution.
	Bound int64
	Gap   float64
	// Unbounded tells that the objective is optimal only because values end at 64 bits.
	Unbounded bool
	// Solutions is how many were found.
	Solutions int64
	// Winner names the racer that decided a race. It is empty if there was no race.
	Winner string
	Stats  Stats // over all workers
	Racers []Racer
	// Presolve is nil if the model was searched as it was written.
	Presolve *Presolve

	// Propagators, costliest first, Improvements and Bounds need [Trace].
	Propagators  []Propagator
	Improvements []Improvement
	Bounds       []Improvement

	outOfTime bool
}
