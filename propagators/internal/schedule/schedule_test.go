package schedule_test

import (
	"testing"

	"pgregory.net/rapid"

	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/internal/testkit/harness"
	"github.com/psolve/psolve/internal/testkit/randmodel"
	"github.com/psolve/psolve/internal/testkit/seeded"
	"github.com/psolve/psolve/model"
	"github.com/psolve/psolve/propagators/internal/schedule"
	"github.com/psolve/psolve/trail"
)

// A scene draws the operands of one constraint.
type scene struct {
	randmodel.Drawer
	m     *model.Model
	open  int // how many more variables may have several values
	drawn []model.Expr
}

func newScene(t *rapid.T) *scene {
	return &scene{Drawer: randmodel.Drawer{T: t}, m: model.New(), open: 5}
}

// operands draws n variables from lo to hi, of which some are fixed or repeated.
func (sc *scene) operands(n int, lo, hi int64) []model.Expr {
	vars := make([]model.Expr, n)
	for i := range vars {
		switch kind := sc.Int(0, 9); {
		case kind == 7 && len(sc.drawn) > 0:
			vars[i] = harness.Pick(sc.T, sc.drawn, 1)[0]
		case kind < 6 && sc.open > 0:
			sc.open--
			vars[i] = harness.Vars(sc.T, sc.m, 1, 5, lo, hi)[0]
			sc.drawn = append(sc.drawn, vars[i])
		default:
			vars[i] = sc.m.NewVar("", model.Values(hi-sc.Int(0, hi-max(lo, 0))))
		}
	}
	return vars
}

// axis draws the starts and lengths of n tasks.
func (sc *scene) axis(n int, horizon int64) (starts, lengths []model.Expr) {
	if rapid.Bool().Draw(sc.T, "lengths first") {
		lengths = sc.operands(n, -1, 3)
		return sc.operands(n, -3, horizon), lengths
	}
	return sc.operands(n, -3, horizon), sc.operands(n, -1, 3)
}

func tasks(vars []trail.Var, starts, lengths []model.Expr) []schedule.Task {
	list := make([]schedule.Task, len(starts))
	for i := range list {
		list[i] = schedule.Task{Start: vars[starts[i].Index()], Length: vars[lengths[i].Index()]}
	}
	return list
}

func TestOrder(t *testing.T) {
	seeded.Check(t, 500, func(t *rapid.T) {
		m := model.New()
		starts, lengths, first := harness.Vars(t, m, 2, 6, -3, 6), harness.Vars(t, m, 2, 3, 0, 4), m.NewVar("first", model.Interval(0, 1))
		gaps := randmodel.Drawer{T: t}.Ints(2, 0, 2)
		endsBy := func(i int) model.Expr {
			return model.Le(model.Sum(starts[i], lengths[i], model.Const(gaps[i])), starts[1-i])
		}
		m.Add(model.Implies(first, endsBy(0)), model.Or(first, endsBy(1)))
		harness.Check(t, harness.Case{Model: m, Strength: harness.Bounds, Post: func(b *core.Builder, vars []trail.Var) {
			pair := tasks(vars, starts, lengths)
			schedule.Order(b, vars[first.Index()], schedule.Succession{First: pair[0], Second: pair[1], Gap: gaps[0]}, gaps[1])
		}})
	})
}

func TestDisjunctive(t *testing.T) {
	seeded.Check(t, 600, func(t *rapid.T) {
		sc, ignoreZero := newScene(t), rapid.Bool().Draw(t, "ignoreZero")
		starts, lengths := sc.axis(int(sc.Int(0, 5)), 10)
		sc.m.Add(model.NoOverlap{Origins: [][]model.Expr{starts}, Lengths: [][]model.Expr{lengths}, IgnoreZero: ignoreZero})
		harness.Check(t, harness.Case{Model: sc.m, Post: func(b *core.Builder, vars []trail.Var) {
			schedule.Disjunctive(b, tasks(vars, starts, lengths), ignoreZero)
		}})
	})
}

func TestBoxes(t *testing.T) {
	seeded.Check(t, 600, func(t *rapid.T) {
		sc := newScene(t)
		c, n := model.NoOverlap{IgnoreZero: rapid.Bool().Draw(t, "ignoreZero")}, int(sc.Int(0, 4))
		for range sc.Int(1, 3) {
			sc.open = 2
			starts, lengths := sc.axis(n, 3)
			c.Origins, c.Lengths = append(c.Origins, starts), append(c.Lengths, lengths)
		}
		sc.m.Add(c)
		harness.Check(t, harness.Case{Model: sc.m, Post: func(b *core.Builder, vars []trail.Var) {
			boxes := make([]schedule.Box, n)
			for d := range c.Origins {
				for i, side := range tasks(vars, c.Origins[d], c.Lengths[d]) {
					boxes[i] = append(boxes[i], side)
				}
			}
			schedule.Boxes(b, boxes, c.IgnoreZero)
		}})
	})
}

func TestCumulative(t *testing.T) {
	seeded.Check(t, 900, func(t *rapid.T) {
		sc := newScene(t)
		n := int(5 - sc.Int(0, 5))
		c := model.Cumulative{Capacity: sc.operands(1, -1, 5)[0]}
		sc.open = 3
		c.Starts, c.Lengths = sc.axis(n, 6)
		sc.open = 1
		c.Heights = sc.operands(n, -1, 3)
		sc.m.Add(c)
		harness.Check(t, harness.Case{
			Model: sc.m,
			Also:  func(t *rapid.T, domains []model.Domain) { checkResource(t, c, domains) },
			Post: func(b *core.Builder, vars []trail.Var) {
				r := schedule.Resource{Capacity: vars[c.Capacity.Index()]}
				for i, task := range tasks(vars, c.Starts, c.Lengths) {
					r.Demands = append(r.Demands, schedule.Demand{Task: task, Height: vars[c.Heights[i].Index()]})
				}
				schedule.Cumulative(b, r)
			},
		})
	})
}

// checkResource checks that each task fits on the compulsory parts of the others
// at both its extreme starts, and at its largest height where it surely runs.
func checkResource(t *rapid.T, c model.Cumulative, domains []model.Domain) {
	of := func(e model.Expr) model.Domain { return domains[e.Index()] }
	runs := func(i int, time int64) bool {
		return of(c.Starts[i]).Max() <= time && time < of(c.Starts[i]).Min()+of(c.Lengths[i]).Min()
	}
	for i := range c.Starts {
		for _, start := range []int64{of(c.Starts[i]).Min(), of(c.Starts[i]).Max()} {
			for time := start; time < start+of(c.Lengths[i]).Min(); time++ {
				load := of(c.Heights[i]).Min()
				if runs(i, time) {
					load = of(c.Heights[i]).Max()
				}
				for k := range c.Starts {
					if k != i && runs(k, time) {
						load += of(c.Heights[k]).Min()
					}
				}
				if load > of(c.Capacity).Max() {
					t.Fatalf("in %v, task %d does not fit at %d", domains, i, time)
				}
			}
		}
	}
}

// TestCrowdedResources leaves little idle time, so that the energy check decides.
func TestCrowdedResources(t *testing.T) {
	seeded.Check(t, 40, func(t *rapid.T) {
		m, d := model.New(), randmodel.Drawer{T: t}
		capacity := d.Int(1, 2)
		lengths, work := d.Ints(5, 1, 2), int64(0)
		for _, length := range lengths {
			work += length
		}
		c, horizon := model.Cumulative{Capacity: model.Const(capacity)}, (work+1)/capacity+d.Int(0, 1)
		for _, length := range lengths {
			from := d.Int(0, 1)
			c.Starts = append(c.Starts, m.NewVar("", model.Interval(from, max(horizon-length-d.Int(0, 1), from))))
			c.Lengths = append(c.Lengths, m.NewVar("", model.Values(length)))
			c.Heights = append(c.Heights, model.Const(1))
		}
		m.Add(c)
		harness.Check(t, harness.Case{Model: m, Post: func(b *core.Builder, vars []trail.Var) {
			r := schedule.Resource{Capacity: b.Const(capacity)}
			for _, task := range tasks(vars, c.Starts, c.Lengths) {
				r.Demands = append(r.Demands, schedule.Demand{Task: task, Height: b.Const(1)})
			}
			schedule.Cumulative(b, r)
		}})
	})
}
