package board

import (
	"github.com/psolve/psolve/model"
)

// A Solution is an assignment that has passed the model's own check. It is immutable.
type Solution struct {
	// Values holds the value of each variable of the model.
	Values []int64
	// Cost is the objective, negated if it is to be maximised.
	Cost int64

	all []int64 // Values, and then the hidden variables of the network that found it
}

// NewSolution checks the values of the variables of m, which it keeps. Those of a
// network's hidden variables may follow them.
func NewSolution(m *model.Model, values []int64) (*Solution, error) {
	visible := min(m.NumVars(), len(values))
	s := &Solution{Values: values[:visible:visible], all: values}
	if err := m.Check(s.Values); err != nil {
		return nil, err
	}
	objective, sense := m.Objective()
	s.Cost, _ = objective.Eval(s.Values)
	if sense == model.Maximize {
		s.Cost = -s.Cost
	}
	return s, nil
}

// Guide returns values, by index, for a network of numVars variables to try first. They
// cover its hidden variables if s seems to come from that network.
func (s *Solution) Guide(numVars int) []int64 {
	if len(s.all) == numVars {
		return s.all
	}
	return s.Values
}
