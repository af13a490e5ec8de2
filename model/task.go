package model

// A Task is something that takes time: it runs from its start until just before its end.
// An optional one may be absent, and then takes no part in a [Machine] or a [Resource].
// Its start and its length keep their values even so, and other tasks may share them.
//
// The zero Task is absent.
type Task struct{ start, length, end, present Expr }

// NewTask returns the task with a start and a length.
func NewTask[L Operand](start Expr, length L) Task {
	return Task{start: start, length: lift(length), end: Add(start, length), present: Const(1)}
}

// TaskBetween returns the task with a start and an end.
func TaskBetween(start, end Expr) Task {
	return Task{start: start, length: Sub(end, start), end: end, present: Const(1)}
}

// TaskVar adds the variables name.start and name.end, and returns the task between them.
// It lies within the times from and to, and may have any length.
func (m *Model) TaskVar(name string, from, to int64) Task {
	t := TaskBetween(m.IntVar(name+".start", from, to), m.IntVar(name+".end", from, to))
	origin := m.ledger.caller()
	origin.Name = name + " ends after it starts"
	m.AddFrom(origin, Le(t.start, t.end))
	return t
}

// If returns an optional task, which is present where t is and cond holds.
func (t Task) If(cond Expr) Task {
	if t.Optional() {
		cond = And(t.present, cond)
	}
	t.present = cond
	return t
}

// Start returns the time at which t starts.
func (t Task) Start() Expr { return t.start }

// Length returns the time that t takes.
func (t Task) Length() Expr { return t.length }

// End returns the start of t plus its length.
func (t Task) End() Expr { return t.end }

// Present returns the condition that t is present.
func (t Task) Present() Expr { return t.present }

// Optional reports whether t has a condition.
func (t Task) Optional() bool { return t.present != Const(1) }

// Before returns the condition that a ends by the start of b, if both are present.
func Before(a, b Task) Expr {
	ways := []Expr{Le(a.end, b.start)}
	for _, t := range [...]Task{a, b} {
		if t.Optional() {
			ways = append(ways, Not(t.present))
		}
	}
	if len(ways) == 1 {
		return ways[0]
	}
	return Or(ways...)
}

// taskOperands returns the starts, the lengths and the conditions of tasks.
func taskOperands(tasks []Task) [][]Expr {
	lists := make([][]Expr, 3)
	for _, t := range tasks {
		lists[0] = append(lists[0], t.start)
		lists[1] = append(lists[1], t.length)
		lists[2] = append(lists[2], t.present)
	}
	return lists
}

// evalTasks returns the starts and the lengths of tasks, and the positions of those that
// are present. ok is false if a length is negative, and otherwise as for Eval.
func evalTasks(tasks []Task, values []int64) (starts, lengths []int64, present []int, ok bool) {
	lists := taskOperands(tasks)
	starts, startsOK := evalAll(lists[0], values)
	lengths, lengthsOK := evalAll(lists[1], values)
	for i, t := range tasks {
		if t.present.truth(values) {
			present = append(present, i)
		}
	}
	return starts, lengths, present, startsOK && lengthsOK && !anyNegative(lengths)
}
