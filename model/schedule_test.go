package model

import (
	"strings"
	"testing"
)

func TestConstraintsOnTasks(t *testing.T) {
	checkDefinitions(t, func(a, b, c Expr) map[string]definition {
		long, maybe := NewTask(a, 2), NewTask(b, 1).If(c)
		return map[string]definition{
			"Before":  {Before(long, maybe), func(a, b, c int64) bool { return c == 0 || a+2 <= b }},
			"If":      {maybe.If(Gt(a, b)).Present(), func(a, b, c int64) bool { return c != 0 && a > b }},
			"Machine": {Machine{Tasks: []Task{long, maybe, {}}}, func(a, b, c int64) bool { return c == 0 || b < a || b > a+1 }},
			"changeovers": {
				Machine{Tasks: []Task{long, maybe}, Changeovers: [][]int64{{9, 1}, {2, 9}}},
				func(a, b, c int64) bool { return c == 0 || a+3 <= b || b+3 <= a },
			},
			"between": {
				Machine{Tasks: []Task{long, TaskBetween(b, c)}},
				func(a, b, c int64) bool { return b <= c && (c <= a || a+2 <= b) },
			},
			"IgnoreZero": {
				Machine{Tasks: []Task{long, TaskBetween(b, c)}, IgnoreZero: true},
				func(a, b, c int64) bool { return b == c || b < c && (c <= a || a+2 <= b) },
			},
			"Resource": {
				Resource{Tasks: []Task{long, maybe}, Heights: list(Const(1), c), Capacity: Const(2)},
				func(a, b, c int64) bool { return c == 0 || c == 1 || c == 2 && (b < a || b > a+1) },
			},
			"Alternatives": {
				Alternatives{Task: NewTask(Const(0), a).If(Ne(a, 3)), Chosen: list(b, c), Lengths: Consts(1, 2)},
				func(a, b, c int64) bool {
					return a == 1 && b != 0 && c == 0 || a == 2 && b == 0 && c != 0 || a == 3 && b == 0 && c == 0
				},
			},
		}
	})
}

func TestAddAlternatives(t *testing.T) {
	m := New()
	task := m.TaskVar("cut", 0, 9)
	options := m.AddAlternatives("saw", task, 2, 5)
	for _, c := range []struct {
		values []int64
		broken string
	}{{[]int64{1, 6, 0, 1}, ""}, {[]int64{1, 6, 1, 0}, "saw at schedule_test.go"}, {[]int64{6, 1, 1, 0}, "cut ends after it starts"}} {
		err := m.Check(c.values)
		if (err == nil) != (c.broken == "") || err != nil && !strings.Contains(err.Error(), c.broken) {
			t.Errorf("%v gives %v, want %q", c.values, err, c.broken)
		}
	}
	if second := options[1]; second.Start() != task.Start() || second.Present() != m.Var(3) || second.Length() != Const(5) || task.Optional() {
		t.Errorf("the second option is %v", second)
	}
}

func TestMalformedSchedulesAreRefused(t *testing.T) {
	tasks := []Task{NewTask(Const(0), 1)}
	for _, c := range []Constraint{
		Machine{Tasks: tasks, Changeovers: [][]int64{}}, Machine{Tasks: tasks, Changeovers: [][]int64{{0, 0}}},
		Machine{Tasks: tasks, Changeovers: [][]int64{{-1}}}, Resource{Tasks: tasks}, Alternatives{Chosen: Consts(1)},
		Machine{Tasks: []Task{tasks[0].If(New().BoolVar("foreign"))}},
	} {
		m := New()
		m.Add(c)
		if m.Err() == nil {
			t.Errorf("%+v was accepted", c)
		}
	}
}
