package portfolio

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/psolve/psolve/heuristics"
	"github.com/psolve/psolve/model"
	"github.com/psolve/psolve/propagators"
	"github.com/psolve/psolve/trail"
	"github.com/psolve/psolve/worker"
)

// A Racer is one configuration of the solver.
type Racer struct {
	Name        string
	why         string // it is in the race, if the solver chose it
	Consistency propagators.Consistency
	Method      worker.Method
	turn        time.Duration // how long it keeps a core while others wait
	adaptive    bool          // its turn grows and shrinks with its progress
	delay       time.Duration // before it joins the race
	workers     int           // they split its tree by stealing

	// Phases come first; the orders below are for the variables that they leave.
	Phases       []heuristics.Phase
	Var          heuristics.VarOrder
	Score        func(*trail.Store, trail.Var) float64 // if Var is heuristics.Scored
	Value        heuristics.ValueOrder
	Restarts     heuristics.Schedule
	LastConflict bool
	Shuffle      bool
	Greedy       bool // try first the values that suit the objective
	Guided       bool // try the values of the best solution first
	Hidden       bool // branch on the results of subexpressions too
	seed         uint64
}

// Diverse returns racer i of a series whose searches differ as much as good
// searches can. The first is the best alone.
func Diverse(i int, consistency propagators.Consistency, seed uint64) Racer {
	return Racer{
		Name:         consistency.String(),
		Consistency:  consistency,
		workers:      1,
		turn:         usualTurn,
		Var:          heuristics.DomWDeg,
		Value:        [...]heuristics.ValueOrder{heuristics.Rotate, heuristics.Max, heuristics.Min, heuristics.Random}[i%4],
		Restarts:     heuristics.NewSchedule([...]heuristics.Growth{heuristics.Geometric, heuristics.Luby}[i%2]),
		LastConflict: i%4 != 3,
		Shuffle:      i > 0,
		Greedy:       true,
		Guided:       true,
		Hidden:       true,
		seed:         seed + uint64(i),
	}
}

// hiddenDegree stands for the constraint that defines a hidden variable, and one that uses it.
const hiddenDegree = 2

// strategy returns the search order of r on a network. For an enumeration, the auxiliary
// variables of the model come after the others, and so does whatever may depend on them.
func (r *Racer) strategy(network *propagators.Network, goal Goal) *heuristics.Strategy {
	m := network.Model()
	main := heuristics.Phase{Var: r.Var, Value: r.Value, Guided: r.Guided, Sampled: r.Hidden}
	if goal.Optimize && r.Greedy {
		main.Leanings = leanings(m)
	}
	cost := heuristics.Phase{Var: heuristics.Input, Value: heuristics.Min}
	if network.Cost().Negated() {
		cost.Value = heuristics.Max
	}
	auxiliary := heuristics.Phase{Var: r.Var, Value: r.Value, Completing: true}
	hidden := heuristics.Phase{Var: heuristics.Input, Value: heuristics.Split, Completing: true}
	degrees, branchOnHidden := make([]float64, network.NumVars()), r.Hidden
	for i := range degrees {
		phase := &main
		if i >= m.NumVars() {
			if degrees[i] = hiddenDegree; !branchOnHidden {
				phase = &hidden
			}
		} else if degrees[i] = float64(network.Degree(i)); m.Auxiliary(i) && (goal.exhaustive() || degrees[i] == 0) {
			phase, branchOnHidden = &auxiliary, branchOnHidden && degrees[i] == 0
		}
		if goal.Optimize && (r.Guided || r.Phases != nil) && i == network.Cost().Index() {
			phase = &cost // Its old value is ruled out, and its best one seldom holds.
		}
		phase.Vars = append(phase.Vars, trail.VarAt(i))
	}
	return &heuristics.Strategy{
		Phases: append(slices.Clip(r.Phases), main, cost, auxiliary, hidden), Hints: hints(m), Dive: r.Hidden && !goal.exhaustive(),
		Score: r.Score, Degrees: degrees, LastConflict: r.LastConflict, Shuffle: r.Shuffle,
	}
}

// decisive returns the variables that make up a solution, for a search by
// neighbourhoods: those of the model's own search, or else those that are not auxiliary.
func (r *Racer) decisive(network *propagators.Network) (vars []trail.Var) {
	if r.Method != worker.Neighbourhoods {
		return nil
	}
	m := network.Model()
	for _, phase := range m.Search().Phases {
		for _, x := range phase.Vars {
			vars = append(vars, trail.VarAt(x.Index()))
		}
	}
	isCost := func(x trail.Var) bool { return x == network.Cost().Abs() }
	if vars = slices.DeleteFunc(vars, isCost); len(vars) > 0 {
		return vars
	}
	for i := range m.NumVars() {
		if !m.Auxiliary(i) {
			vars = append(vars, trail.VarAt(i))
		}
	}
	return slices.DeleteFunc(vars, isCost)
}

func hints(m *model.Model) []int64 {
	if len(m.Hints()) == 0 {
		return nil
	}
	values := slices.Repeat([]int64{heuristics.NoHint}, m.NumVars())
	for _, hint := range m.Hints() {
		values[hint.Var.Index()] = hint.Value
	}
	return values
}

// mayRepeat reports whether r branches on an auxiliary variable before the others,
// and so can find solutions that differ in nothing else.
func (r *Racer) mayRepeat(m *model.Model) bool {
	return r.Method == worker.MAC && slices.ContainsFunc(r.Phases, func(p heuristics.Phase) bool {
		return slices.ContainsFunc(p.Vars, func(x trail.Var) bool { return m.Auxiliary(x.Index()) })
	})
}

// Repeatable reports whether every worker of r takes the same decision at the same node.
func (r *Racer) Repeatable() bool {
	return r.Method == worker.MAC && r.Var.Repeatable() && r.Value.Repeatable() && !r.Restarts.Restarts() && !r.LastConflict && !r.Shuffle &&
		!slices.ContainsFunc(r.Phases, func(p heuristics.Phase) bool { return !p.Var.Repeatable() || !p.Value.Repeatable() })
}

// Describe says in words what r does.
func (r *Racer) Describe() string {
	method := map[worker.Method]string{
		worker.MAC: "MAC", worker.Learn: "learning", worker.LearnActivity: "learning by activity",
		worker.LearnAlternating: "learning by activity in every other run", worker.Neighbourhoods: "large neighbourhoods",
	}[r.Method]
	parts := []string{method + " with " + r.Consistency.String(), fmt.Sprintf("%s/%s", r.Var, r.Value)}
	if r.Phases != nil {
		parts[1] = "the model's search"
	}
	if r.LastConflict {
		parts = append(parts, "last conflict")
	}
	if r.Restarts.Restarts() {
		parts = append(parts, string(r.Restarts.Growth)+" restarts")
	}
	if r.why != "" {
		return strings.Join(parts, ", ") + ", since " + r.why
	}
	return strings.Join(parts, ", ")
}

// Lexicographic reports whether r takes its phases in a fixed order of variables and
// values. The first solution then does not depend on how strongly it propagates.
func (r *Racer) Lexicographic() bool {
	fixedOrders := []heuristics.ValueOrder{heuristics.Min, heuristics.Max, heuristics.Split, heuristics.ReverseSplit}
	return !slices.ContainsFunc(r.Phases, func(p heuristics.Phase) bool {
		return p.Var != heuristics.Input || !slices.Contains(fixedOrders, p.Value)
	})
}
