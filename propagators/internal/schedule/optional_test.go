package schedule_test

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/internal/testkit/brute"
	"github.com/psolve/psolve/internal/testkit/harness"
	"github.com/psolve/psolve/internal/testkit/randmodel"
	"github.com/psolve/psolve/internal/testkit/seeded"
	"github.com/psolve/psolve/model"
	"github.com/psolve/psolve/propagators"
	"github.com/psolve/psolve/propagators/internal/schedule"
	"github.com/psolve/psolve/trail"
)

// drawShop draws two machines or resources, and a step that either can do.
func drawShop(t *rapid.T) *model.Model {
	m := model.New()
	d := randmodel.Drawer{T: t}
	step := m.TaskVar("step", 0, 4)
	if d.Int(0, 3) == 3 {
		step = step.If(m.BoolVar("wanted"))
	}
	options := m.AddAlternatives("on", step, d.Ints(2, 0, 3)...)
	first, second := model.NewTask(m.IntVar("a", 0, 5), d.Int(1, 2)), model.NewTask(m.IntVar("b", 1, 3), d.Int(1, 2))
	for _, option := range options {
		tasks := []model.Task{option, first, second.If(model.Ne(first.Start(), d.Int(0, 5))), model.NewTask(model.Const(d.Int(0, 6)), 1)}
		tasks = tasks[:d.Int(2, 4)]
		machine := model.Machine{Tasks: tasks, IgnoreZero: d.Int(0, 1) == 0}
		switch d.Int(0, 2) {
		case 0:
			m.Add(model.Resource{Tasks: tasks, Heights: model.Consts(d.Ints(len(tasks), 1, 3)...), Capacity: model.Const(d.Int(2, 3))})
			continue
		case 1:
			for range tasks {
				machine.Changeovers = append(machine.Changeovers, d.Ints(len(tasks), 0, 1))
			}
		}
		m.Add(machine)
	}
	return m
}

func TestShops(t *testing.T) {
	seeded.Check(t, 200, func(t *rapid.T) {
		m := drawShop(t)
		harness.Check(t, harness.Case{Model: m})
		if got, want := countLeaves(rootState(t, m)), len(brute.Solutions(m)); got != want {
			t.Fatalf("the network has %d solutions, want %d", got, want)
		}
	})
}

// TestOrderedMachines has enough tasks for the filters on whole machines.
func TestOrderedMachines(t *testing.T) {
	seeded.Check(t, 40, func(t *rapid.T) {
		m := model.New()
		d := randmodel.Drawer{T: t}
		var machine model.Machine
		for _, start := range m.IntVars("s", 4, 0, 6) {
			machine.Tasks = append(machine.Tasks, model.NewTask(start, d.Int(1, 2)))
		}
		if d.Int(0, 1) == 1 {
			machine.Tasks[0] = model.NewTask(m.Var(0), m.IntVar("length", 1, 2))
		}
		m.Add(machine)
		harness.Check(t, harness.Case{Model: m})
	})
}

func TestSoonest(t *testing.T) {
	seeded.Check(t, 200, func(t *rapid.T) {
		m := model.New()
		time, starts, lengths := m.IntVar("time", 0, 5), harness.Vars(t, m, 2, 3, 0, 4), harness.Vars(t, m, 2, 2, 0, 2)
		way := m.IntVar("way", 0, 2) // 2 is none
		for k := range starts {
			m.Add(model.Implies(model.Eq(way, k), model.Ge(time, model.Sum(starts[k], lengths[k]))))
		}
		harness.Check(t, harness.Case{Model: m, Narrow: true, Post: func(b *core.Builder, vars []trail.Var) {
			var options []schedule.Option
			b.WantHoles(vars[way.Index()])
			for k, task := range tasks(vars, starts, lengths) {
				options = append(options, schedule.Option{Task: task, Chosen: trail.Eq(vars[way.Index()], int64(k))})
			}
			schedule.Soonest(b, trail.Le(vars[way.Index()], 1), vars[time.Index()], options)
		}})
	})
}

// least returns the lower bound of a variable at the root.
func least(t *testing.T, m *model.Model, x model.Expr) int64 {
	t.Helper()
	st := rootState(t, m)
	if st.Propagate() != propagators.Consistent {
		t.Fatal("the root fails")
	}
	return st.Store().Min(trail.VarAt(x.Index()))
}

func TestAStepWaitsForTheFirstMachineThatIsFree(t *testing.T) {
	for name, post := range map[string]func([]model.Task) model.Constraint{
		"machine": func(tasks []model.Task) model.Constraint { return model.Machine{Tasks: tasks} },
		"resource": func(tasks []model.Task) model.Constraint {
			return model.Resource{Tasks: append(tasks, tasks[1]), Heights: model.Consts(1, 1, 1), Capacity: model.Const(2)}
		},
	} {
		m := model.New()
		step := m.TaskVar("step", 0, 1000)
		for k, option := range m.AddAlternatives("on", step, 500, 100, 10) {
			m.Add(post([]model.Task{option, model.NewTask(model.Const(0), []int{200, 300, 995}[k])}))
		}
		start, end := least(t, m, step.Start()), least(t, m, step.End())
		if start != 200 || end != 400 {
			t.Errorf("%s: the step starts from %d and ends from %d, want 200 and 400", name, start, end)
		}
		m.Add(model.Le(step.End(), 699))
		if chosen := least(t, m, m.Var(3)); chosen != 1 {
			t.Errorf("%s: the second machine is the only one left, and is not chosen", name)
		}
	}
}

func TestKnownOrdersAddUp(t *testing.T) {
	m := model.New()
	machine := model.Machine{Changeovers: slices.Repeat([][]int64{{1, 1, 1, 1}}, 4)}
	for _, start := range m.IntVars("s", 4, 0, 1000) {
		machine.Tasks = append(machine.Tasks, model.NewTask(start, 10))
	}
	m.Add(machine)
	st := rootState(t, m)
	s := st.Store()
	var orders []trail.Var
	for i := m.NumVars(); i < s.NumVars(); i++ {
		if !s.Fixed(trail.VarAt(i)) {
			orders = append(orders, trail.VarAt(i))
		}
	}
	for _, beforeLast := range orders[3:] {
		s.SetMin(beforeLast, 1)
	}
	if st.Propagate() != propagators.Consistent || s.Min(trail.VarAt(3)) != 33 {
		t.Errorf("the last task starts from %d, want 33", s.Min(trail.VarAt(3)))
	}
}
