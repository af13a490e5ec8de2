package global

import (
	"encoding/binary"
	"slices"

	"github.com/psolve/psolve/internal/num"
	"github.com/psolve/psolve/model"
	"github.com/psolve/psolve/propagators/internal/compile/encode"
	"github.com/psolve/psolve/propagators/internal/compile/memokey"
	"github.com/psolve/psolve/propagators/internal/linear"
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

// A machine is tasks that must not overlap, as in model.Machine, and are all present.
type machine struct {
	tasks       []schedule.Task
	changeovers [][]int64
	ignoreZero  bool
	parks       bool // some are stand-ins
}

// succession returns that task i comes before task j.
func (m machine) succession(i, j int) schedule.Succession {
	way := schedule.Succession{First: m.tasks[i], Second: m.tasks[j]}
	if m.changeovers != nil {
		way.Gap = m.changeovers[i][j]
	}
	return way
}

// mayHide reports whether there is room for that many more hidden variables.
func (s separator) mayHide(vars int) bool {
	return s.enc.NumVars()-s.modelVars+vars <= maxOrderedHidden
}

// disjunctive posts a machine whose times fit, and reports whether its pairs have truth values.
func (s separator) disjunctive(m machine) (ordered bool) {
	n := len(m.tasks)
	var before [][]trail.Atom
	if n <= maxOnlyOrdered || m.changeovers != nil || n <= maxOrderedTasks && s.mayHide(n*(n-1)/2) {
		before = s.requireOrders(m)
	}
	if n <= maxOnlyOrdered {
		return true
	}
	padded := s.padded(m)
	schedule.Disjunctive(s.enc.Builder, padded, m.ignoreZero)
	// A parked task follows all the others, which is not worth adding up.
	if before != nil && n <= maxOrderedTasks && !m.parks && !slices.ContainsFunc(m.tasks, s.mayBeEmpty) {
		schedule.Sequence(s.enc.Builder, padded, before)
	}
	return before != nil
}

func (s separator) mayBeEmpty(t schedule.Task) bool { return s.enc.Min(t.Length) <= 0 }

// padded returns the tasks of m, each of fixed length with the least changeover after it.
func (s separator) padded(m machine) []schedule.Task {
	tasks := slices.Clone(m.tasks)
	for i, row := range m.changeovers {
		s.enc.Poll(len(row))
		if t := &tasks[i]; s.enc.Fixed(t.Length) && !s.mayBeEmpty(*t) {
			t.Length = s.enc.Const(s.enc.Min(t.Length) + slices.Min(slices.Concat(row[:i], row[i+1:])))
		}
	}
	return tasks
}

// requireOrders keeps the tasks apart pair by pair. It returns, at [i][j], an atom that
// implies that task i comes before task j.
func (s separator) requireOrders(m machine) (before [][]trail.Atom) {
	for i := range m.tasks {
		before = append(before, slices.Repeat([]trail.Atom{s.enc.Always().Not()}, len(m.tasks)))
		for j := range i {
			x, y := j, i
			if m.tasks[x].Start > m.tasks[y].Start {
				x, y = y, x
			}
			before[x][y], before[y][x] = s.requireOrder(m.succession(x, y), m.succession(y, x), m)
		}
	}
	return before
}

// requireOrder requires one of two successions of the same tasks, with a single truth value
// where that can tell which. It returns atoms that imply each.
func (s separator) requireOrder(way, other schedule.Succession, m machine) (ifWay, ifOther trail.Atom) {
	x, y, always := way.First, way.Second, s.enc.Always()
	switch {
	case s.mayBeEmpty(x) || s.mayBeEmpty(y) || x.Start == y.Start || !s.possible(way) && !s.possible(other):
		s.enc.Clause(s.waysApart(nil, m.ignoreZero, way, other)...)
		return always.Not(), always.Not()
	case !s.possible(other):
		s.enc.Linear.Require(always, s.inequality(way))
		return always, always.Not()
	case !s.possible(way):
		s.enc.Linear.Require(always, s.inequality(other))
		return always.Not(), always
	}
	key := s.appendLead(s.appendLead(memokey.Vars(model.OpLe, x.Start, y.Start), way), other)
	ifWay = s.enc.SharedAtom(key, func(cond trail.Atom) {
		schedule.Order(s.enc.Builder, cond.Var, way, other.Gap)
		if !m.parks {
			s.enc.Linear.Outline(cond, s.inequality(way))
			s.enc.Linear.Outline(cond.Not(), s.inequality(other))
		}
	})
	return ifWay, ifWay.Not()
}

// appendLead spells out the time from the first start of a succession to the second.
func (s separator) appendLead(key []byte, way schedule.Succession) []byte {
	if length := way.First.Length; !s.enc.Fixed(length) {
		return binary.AppendVarint(binary.AppendVarint(key, int64(length)), way.Gap)
	}
	return binary.AppendVarint(binary.AppendVarint(key, -1), s.enc.Min(way.First.Length)+way.Gap)
}

// requireApart requires one of the ways in which two boxes can be apart.
func (s separator) requireApart(x, y schedule.Box, ignoreZero bool) {
	var ways []trail.Atom
	for d := range x {
		ways = s.waysApart(ways, ignoreZero, schedule.Succession{First: x[d], Second: y[d]}, schedule.Succession{First: y[d], Second: x[d]})
	}
	s.enc.Clause(ways...)
}

// waysApart appends an atom for each succession and, if ignoreZero, for its first task being empty.
func (s separator) waysApart(atoms []trail.Atom, ignoreZero bool, ways ...schedule.Succession) []trail.Atom {
	for _, way := range ways {
		if s.possible(way) {
			atoms = append(atoms, s.enc.Linear.Atom(s.inequality(way)))
		}
		if ignoreZero {
			atoms = append(atoms, trail.Le(way.First.Length, 0))
		}
	}
	return atoms
}

func (s separator) possible(way schedule.Succession) bool {
	end := num.Widen(s.enc.Min(way.First.Start)).Plus(num.Widen(s.enc.Min(way.First.Length)))
	return end.Plus(num.Widen(way.Gap)).Narrow() <= s.enc.Max(way.Second.Start)
}

func (s separator) inequality(way schedule.Succession) linear.Constraint {
	overrun := s.enc.NewSum(way.Gap)
	overrun.AddVar(1, way.First.Start)
	overrun.AddVar(1, way.First.Length)
	overrun.AddVar(-1, way.Second.Start)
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
