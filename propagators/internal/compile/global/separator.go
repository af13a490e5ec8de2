package global

import (
	"slices"

	"github.com/psolve/psolve/internal/num"
	"github.com/psolve/psolve/model"
	"github.com/psolve/psolve/propagators/internal/compile/encode"
	"github.com/psolve/psolve/propagators/internal/compile/memokey"
	"github.com/psolve/psolve/propagators/internal/linear"
	"github.com/psolve/psolve/propagators/internal/relax"
	"github.com/psolve/psolve/propagators/internal/schedule"
	"github.com/psolve/psolve/trail"
)

// Few enough tasks or boxes get hidden truth values for the order of each pair,
// because those are the decisions on which a search does best.
const (
	maxOrderedTasks = 60
	maxOrderedBoxes = 30
	// maxOrderedHidden is the number of hidden variables beyond which none are added for that.
	maxOrderedHidden = 100_000
	// maxOnlyOrdered is the number of tasks up to which their pairs need no further help.
	maxOnlyOrdered = 3
)

// A separator keeps tasks and boxes from overlapping.
type separator struct {
	enc       *encode.Encoder
	modelVars int
}

// mayHide reports whether there is room for that many more hidden variables.
func (s separator) mayHide(vars int) bool {
	return s.enc.NumVars()-s.modelVars+vars <= maxOrderedHidden
}

// disjunctive keeps tasks, which fit, from overlapping.
func (s separator) disjunctive(tasks []schedule.Task, ignoreZero bool) {
	n := len(tasks)
	ordered := n <= maxOnlyOrdered || n <= maxOrderedTasks && s.mayHide(n*(n-1)/2)
	for i := 0; ordered && i < n; i++ {
		for _, other := range tasks[:i] {
			s.requireOrder(other, tasks[i], ignoreZero)
		}
	}
	if n > maxOnlyOrdered {
		schedule.Disjunctive(s.enc.Builder, tasks, ignoreZero)
	}
	if slices.ContainsFunc(tasks, func(t schedule.Task) bool { return !s.enc.Fixed(t.Length) }) {
		machine := schedule.Resource{Capacity: s.enc.Const(1)}
		for _, t := range tasks {
			machine.Demands = append(machine.Demands, schedule.Demand{Task: t, Height: machine.Capacity})
		}
		s.outline(machine)
	}
}

// outline tells the linear relaxation of a resource.
func (s separator) outline(r schedule.Resource) {
	fact := &relax.Resource{Capacity: r.Capacity}
	for _, d := range r.Demands {
		fact.Demands = append(fact.Demands, relax.Demand{Start: d.Start, Length: d.Length, Height: d.Height})
	}
	s.enc.Outline.Add(fact)
}

// requireOrder keeps two tasks apart, with a single truth value where that can tell how.
func (s separator) requireOrder(x, y schedule.Task, ignoreZero bool) {
	if x.Start > y.Start {
		x, y = y, x
	}
	xFirst := s.mayPrecede(x, y)
	yFirst := s.mayPrecede(y, x)
	switch {
	case min(s.enc.Min(x.Length), s.enc.Min(y.Length)) <= 0 || x.Start == y.Start || !xFirst && !yFirst:
		s.requireApart(schedule.Box{x}, schedule.Box{y}, ignoreZero)
	case !yFirst:
		s.enc.Linear.Require(s.enc.Always(), s.endsBy(x, y))
	case !xFirst:
		s.enc.Linear.Require(s.enc.Always(), s.endsBy(y, x))
	default:
		key := memokey.Vars(model.OpLe, x.Start, x.Length, y.Start, y.Length)
		s.enc.SharedAtom(key, func(cond trail.Atom) { schedule.Order(s.enc.Builder, cond.Var, x, y) })
	}
}

// requireApart requires one of the ways in which two boxes can be apart.
func (s separator) requireApart(x, y schedule.Box, ignoreZero bool) {
	var ways []trail.Atom
	for d := range x {
		for _, pair := range [][2]schedule.Task{{x[d], y[d]}, {y[d], x[d]}} {
			if s.mayPrecede(pair[0], pair[1]) {
				ways = append(ways, s.enc.Linear.Atom(s.endsBy(pair[0], pair[1])))
			}
			if ignoreZero {
				ways = append(ways, trail.Le(pair[0].Length, 0))
			}
		}
	}
	s.enc.Clause(ways...)
}

func (s separator) mayPrecede(t, next schedule.Task) bool {
	return num.Add(s.enc.Min(t.Start), s.enc.Min(t.Length)) <= s.enc.Max(next.Start)
}

// endsBy returns the constraint that t ends by the start of next.
func (s separator) endsBy(t, next schedule.Task) linear.Constraint {
	overrun := s.enc.NewSum(0)
	overrun.AddVar(1, t.Start)
	overrun.AddVar(1, t.Length)
	overrun.AddVar(-1, next.Start)
	return overrun.Compare(linear.AtMost)
}

// projectRectangles adds, if boxes have two dimensions, that those which meet a line
// across either axis fit side by side on it.
func (s separator) projectRectangles(boxes []schedule.Box) {
	if len(boxes[0]) != 2 || len(boxes) < 3 {
		return
	}
	for axis := range 2 {
		demands := make([]schedule.Demand, len(boxes))
		across := make([]schedule.Task, len(boxes))
		for i, box := range boxes {
			demands[i] = schedule.Demand{Task: box[axis], Height: box[1-axis].Length}
			across[i] = box[1-axis]
		}
		r := schedule.Resource{Demands: demands, Capacity: s.enc.Const(schedule.Horizon(s.enc.Builder, across))}
		schedule.Cumulative(s.enc.Builder, r)
		if exclusive := r.Exclusive(s.enc.Builder); len(exclusive) > 2 {
			schedule.Disjunctive(s.enc.Builder, exclusive, true)
		}
	}
}
