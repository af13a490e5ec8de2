package randmodel

import "github.com/psolve/psolve/model"

// Packing draws a NoOverlap, a Cumulative, a BinPacking, or a constraint on tasks.
func (d Drawer) Packing() model.Constraint {
	switch n := d.count(0, 5); d.count(0, 3) {
	case 3:
		return d.Scheduling(n)
	case 0:
		c := model.NoOverlap{IgnoreZero: d.count(0, 1) == 0}
		for range max(d.count(0, 3), 1) {
			c.Origins, c.Lengths = append(c.Origins, d.Terms(n)), append(c.Lengths, d.amounts(n, 2))
		}
		return c
	case 1:
		return model.Cumulative{Starts: d.Terms(n), Lengths: d.amounts(n, 3), Heights: d.amounts(n, 2), Capacity: d.amounts(1, 5)[0]}
	default:
		c := model.BinPacking{Bins: d.Terms(n), Sizes: d.Ints(n, 0, 3), Loads: d.amounts(d.count(0, 4), 6), AtMost: d.count(0, 2) < 2}
		if !c.AtMost {
			c.Loads = d.Terms(len(c.Loads))
		}
		if offset := d.Int(-1, 1); offset != 0 {
			for i, bin := range c.Bins {
				c.Bins[i] = model.Sum(bin, model.Const(offset))
			}
		}
		return c
	}
}

// Scheduling draws a Machine, a Resource or Alternatives, on n tasks.
func (d Drawer) Scheduling(n int) model.Constraint {
	switch d.count(0, 3) {
	case 0:
		return model.Resource{Tasks: d.tasks(n), Heights: d.amounts(n, 2), Capacity: d.amounts(1, 3)[0]}
	case 1:
		return model.Alternatives{Task: d.tasks(1)[0], Chosen: d.list(min(n, 3), 0, d.presence), Lengths: d.amounts(min(n, 3), 2)}
	}
	c := model.Machine{Tasks: d.tasks(n), IgnoreZero: d.count(0, 1) == 0}
	for range n * d.count(0, 1) {
		c.Changeovers = append(c.Changeovers, d.Ints(n, 0, 2))
	}
	return c
}

func (d Drawer) tasks(n int) []model.Task {
	tasks := make([]model.Task, n)
	for i, start := range d.Terms(n) {
		tasks[i] = model.NewTask(start, d.amounts(1, 2)[0])
		if d.count(0, 4) == 4 {
			tasks[i] = model.TaskBetween(start, d.Var())
		}
		if d.count(0, 2) < 2 {
			tasks[i] = tasks[i].If(d.presence(0))
		}
	}
	return tasks
}

func (d Drawer) presence(int) model.Expr {
	if d.count(0, 3) == 3 {
		return d.Condition(1)
	}
	return d.Compare(d.Var(), model.Const(d.Int(0, 2)))
}

// amounts draws n operands that should not be negative, most of them constants up to most.
func (d Drawer) amounts(n int, most int64) []model.Expr {
	return d.list(n, 0, func(int) model.Expr {
		if d.count(0, 2) < 2 {
			return model.Const(most - d.Int(0, most))
		}
		return d.Terms(1)[0]
	})
}
