package model

import (
	"errors"
	"slices"
)

// Machine is [NoOverlap] for tasks: of every two that are present, one ends by the start
// of the other. No length is negative, even that of an absent task.
type Machine struct {
	Tasks []Task
	// Changeovers, unless nil, has a row and a column for each task. Task j then starts at
	// least Changeovers[i][j] after the end of each task i that comes before it.
	Changeovers [][]int64
	// IgnoreZero lets a task of length 0 lie anywhere, even inside another.
	IgnoreZero bool
}

func (c Machine) operands() [][]Expr { return taskOperands(c.Tasks) }

func (c Machine) validate() error {
	if c.Changeovers == nil {
		return nil
	}
	for _, row := range c.Changeovers {
		if anyNegative(row) {
			return errors.New("a changeover time is negative")
		}
		if err := errors.Join(sameLength("tasks and changeover times", len(c.Tasks), len(row)), checkValues(row...)); err != nil {
			return err
		}
	}
	return sameLength("tasks and rows of changeover times", len(c.Tasks), len(c.Changeovers))
}

func (c Machine) holds(values []int64) bool {
	starts, lengths, present, ok := evalTasks(c.Tasks, values)
	if !ok {
		return false
	}
	if c.IgnoreZero {
		present = slices.DeleteFunc(present, func(i int) bool { return lengths[i] == 0 })
	}
	if c.Changeovers == nil {
		plain := NoOverlap{Origins: [][]Expr{pick(starts, present)}, Lengths: [][]Expr{pick(lengths, present)}}
		return plain.holds(nil)
	}
	precedes := func(i, j int) bool {
		ready := number{small: starts[i]}.add(number{small: lengths[i]}).add(number{small: c.Changeovers[i][j]})
		return ready.compare(number{small: starts[j]}) <= 0
	}
	for k, i := range present {
		if slices.ContainsFunc(present[:k], func(j int) bool { return !precedes(i, j) && !precedes(j, i) }) {
			return false
		}
	}
	return true
}

// pick returns the values at some positions, as constants.
func pick(values []int64, positions []int) []Expr {
	picked := make([]Expr, len(positions))
	for k, i := range positions {
		picked[k] = Const(values[i])
	}
	return picked
}

// Resource is [Cumulative] for tasks: at every time, the Heights of those that are present
// and running add up to at most Capacity. No length, height or capacity is negative.
type Resource struct {
	Tasks    []Task
	Heights  []Expr
	Capacity Expr
}

func (c Resource) operands() [][]Expr {
	return append(taskOperands(c.Tasks), c.Heights, []Expr{c.Capacity})
}

func (c Resource) validate() error {
	return sameLength("tasks and heights", len(c.Tasks), len(c.Heights))
}

func (c Resource) holds(values []int64) bool {
	starts, lengths, present, tasksOK := evalTasks(c.Tasks, values)
	heights, heightsOK := evalAll(c.Heights, values)
	if !tasksOK || !heightsOK || anyNegative(heights) {
		return false
	}
	plain := Cumulative{Starts: pick(starts, present), Lengths: pick(lengths, present), Heights: pick(heights, present), Capacity: c.Capacity}
	return plain.holds(values)
}

// Alternatives is the constraint that Task is done in one of several ways, such as on one
// of several machines. If Task is present, exactly one condition Chosen[k] holds, and the
// length of Task is Lengths[k]. If it is absent, none holds. No length is negative.
type Alternatives struct {
	Task            Task
	Chosen, Lengths []Expr
}

// Option returns the optional task that is present where way k is chosen.
func (c Alternatives) Option(k int) Task { return NewTask(c.Task.start, c.Lengths[k]).If(c.Chosen[k]) }

// AddAlternatives adds the rule that task is done in one of some ways, which take the given
// times, and the Boolean variables name[0] and so on that choose. It returns an optional task
// for each way.
func (m *Model) AddAlternatives(name string, task Task, lengths ...int64) []Task {
	c := Alternatives{Task: task, Chosen: m.BoolVars(name, len(lengths)), Lengths: Consts(lengths...)}
	origin := m.ledger.caller()
	origin.Name = name
	m.AddFrom(origin, c)
	options := make([]Task, len(lengths))
	for k := range options {
		options[k] = c.Option(k)
	}
	return options
}

func (c Alternatives) operands() [][]Expr {
	return append(taskOperands([]Task{c.Task}), c.Chosen, c.Lengths)
}

func (c Alternatives) validate() error {
	return sameLength("conditions and lengths", len(c.Chosen), len(c.Lengths))
}

func (c Alternatives) holds(values []int64) bool {
	_, length, present, taskOK := evalTasks([]Task{c.Task}, values)
	lengths, lengthsOK := evalAll(c.Lengths, values)
	if !taskOK || !lengthsOK || anyNegative(lengths) {
		return false
	}
	chosen := 0
	for k, cond := range c.Chosen {
		if !cond.truth(values) {
			continue
		}
		chosen++
		if lengths[k] != length[0] {
			return false
		}
	}
	return chosen == len(present)
}
