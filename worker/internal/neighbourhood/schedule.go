package neighbourhood

import (
	"cmp"
	"slices"

	"github.com/psolve/psolve/internal/num"
	"github.com/psolve/psolve/internal/tasks"
	"github.com/psolve/psolve/model"
	"github.com/psolve/psolve/trail"
)

// maxTime keeps the sums of orders within 64 bits.
const maxTime = 1 << 58

// A schedule is the tasks of each machine and resource. To keep a task is to keep its
// presence and its place in the order. Its time stays free, so that gaps can close.
type schedule struct {
	root      *trail.Store
	resources [][]task
	isKept    []bool // by variable index; scratch
}

// A task is a model.Task whose start is a variable, plus an offset.
type task struct {
	model.Task
	x      trail.Var
	offset int64
}

// An order is variables that add up to at most a bound.
type order struct {
	vars  []trail.Var
	bound int64
}

func scheduleOf(m *model.Model, root *trail.Store) *schedule {
	s := &schedule{root: root, isKept: make([]bool, m.NumVars())}
	for _, c := range m.Constraints() {
		switch c := c.(type) {
		case model.Machine:
			s.add(c.Tasks)
		case model.Resource:
			s.add(c.Tasks)
		case model.Cumulative:
			s.add(tasks.Of(c.Starts, c.Lengths))
		case model.NoOverlap:
			if len(c.Origins) == 1 {
				s.add(tasks.Of(c.Origins[0], c.Lengths[0]))
			}
		}
	}
	return s
}

func (s *schedule) add(tasks []model.Task) {
	var resource []task
	for _, t := range tasks {
		if vars, offset, ok := s.plainSum(t.Start()); ok && len(vars) == 1 && !vars[0].Negated() {
			resource = append(resource, task{t, vars[0], offset})
		}
	}
	s.resources = append(s.resources, resource)
}

// plainSum reads e as a constant and at most two variables, each added or subtracted once.
func (s *schedule) plainSum(e model.Expr) (vars []trail.Var, constant int64, ok bool) {
	switch e.Op() {
	case model.OpConst:
		return nil, e.Constant(), num.Abs(e.Constant()) < maxTime
	case model.OpVar:
		x := trail.VarAt(e.Index())
		return []trail.Var{x}, 0, -maxTime < s.root.Min(x) && s.root.Max(x) < maxTime
	case model.OpSum:
	default:
		return nil, 0, false
	}
	for i, arg := range e.Args() {
		more, offset, ok := s.plainSum(arg)
		constant += e.Coeff(i) * offset
		if !ok || num.Abs(e.Coeff(i)) != 1 || num.Abs(constant) >= maxTime {
			return nil, 0, false
		}
		for _, x := range more {
			if e.Coeff(i) < 0 {
				x = x.Neg()
			}
			vars = append(vars, x)
		}
	}
	return vars, constant, len(vars) < 2 || len(vars) == 2 && vars[0].Abs() != vars[1].Abs()
}

func (s *schedule) starts() (vars []trail.Var) {
	for _, t := range slices.Concat(s.resources...) {
		vars = append(vars, t.x)
	}
	slices.Sort(vars)
	return slices.Compact(vars)
}

// A slot is a task with its times in a solution.
type slot struct {
	*task
	start, end int64
}

// relax returns what to keep of a solution in the place of some starts: variables, and orders.
func (s *schedule) relax(starts []trail.Var, values []int64) (kept []trail.Var, orders []order) {
	clear(s.isKept)
	for _, x := range starts {
		s.isKept[x.Index()] = true
	}
	var slots []slot
	for _, resource := range s.resources {
		slots = slots[:0]
		for i := range resource {
			t := &resource[i]
			if !s.isKept[t.x.Index()] {
				continue
			}
			if t.Optional() {
				kept = append(kept, variablesOf([]model.Expr{t.Present()})...)
			}
			present, _ := t.Present().Eval(values)
			start, _ := t.Start().Eval(values)
			end, _ := t.End().Eval(values)
			if present != 0 && start < end {
				slots = append(slots, slot{t, start, end})
			}
		}
		orders = s.appendOrders(orders, slots)
	}
	return kept, orders
}

// appendOrders has each task follow those that ended by its start, unless that is implied through a third.
func (s *schedule) appendOrders(orders []order, slots []slot) []order {
	slices.SortFunc(slots, func(a, b slot) int { return cmp.Compare(a.start, b.start) })
	for _, first := range slots {
		from, _ := slices.BinarySearchFunc(slots, first.end, func(t slot, end int64) int { return cmp.Compare(t.start, end) })
		soonestEnd := int64(num.Inf)
		for _, next := range slots[from:] {
			if next.start >= soonestEnd {
				break
			}
			soonestEnd = min(soonestEnd, next.end)
			if o, ok := s.before(first, next); ok {
				orders = append(orders, o)
			}
		}
	}
	return orders
}

// before returns the order that a ends by the start of b. If its end is no plain sum, a keeps its length.
func (s *schedule) before(a, b slot) (_ order, ok bool) {
	vars, offset, ok := s.plainSum(a.End())
	if !ok {
		vars, offset = []trail.Var{a.x}, num.Add(a.offset, num.Sub(a.end, a.start))
	}
	apart := !slices.ContainsFunc(vars, func(x trail.Var) bool { return x.Abs() == b.x })
	return order{append(vars, b.x.Neg()), b.offset - offset}, apart && offset < 4*maxTime
}
