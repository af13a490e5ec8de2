package schedule_test

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"sync/atomic"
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

// countLeaves counts the assignments of all variables, hidden ones included.
func countLeaves(st *propagators.State) (count int) {
	s := st.Store()
	if st.Propagate() != propagators.Consistent {
		return 0
	}
	for i := range s.NumVars() {
		if x := trail.VarAt(i); !s.Fixed(x) {
			level, lowest := s.Level(), trail.Le(x, s.Min(x))
			for _, a := range []trail.Atom{lowest, lowest.Not()} {
				st.Push()
				s.Post(a)
				count += countLeaves(st)
				st.Backtrack(level)
			}
			return count
		}
	}
	return 1
}

func rootState(t rapid.TB, m *model.Model) *propagators.State {
	network, err := propagators.Compile(context.Background(), m, propagators.Consistency{})
	if err != nil {
		t.Fatal(err)
	}
	return network.Root().Clone()
}

func TestCompiledKeepsEachSolutionOnce(t *testing.T) {
	seeded.Check(t, 900, func(t *rapid.T) {
		m := model.New()
		m.Add(randmodel.Drawer{T: t, Vars: harness.Vars(t, m, 5, 4, -1, 4)}.Packing())
		harness.Check(t, harness.Case{Model: m})
		if got, want := countLeaves(rootState(t, m)), len(brute.Solutions(m)); got != want {
			t.Fatalf("the network has %d solutions, want %d", got, want)
		}
	})
}

func TestCompiledNearTheLimits(t *testing.T) {
	seeded.Check(t, 600, func(t *rapid.T) {
		m := model.New()
		vars := append(harness.ExtremeVars(t, m, 3, 3), harness.Vars(t, m, 1, 3, 1<<58, 1<<58+3)...)
		m.Add(randmodel.Drawer{T: t, Vars: vars}.Packing())
		harness.Check(t, harness.Case{Model: m, Huge: true})
	})
}

// TestCompiledWithManyTasks moves a few tasks among more than are ever decomposed.
func TestCompiledWithManyTasks(t *testing.T) {
	seeded.Check(t, 30, func(t *rapid.T) {
		m := model.New()
		d := randmodel.Drawer{T: t}
		starts, lengths := harness.Vars(t, m, 3, 5, 0, 12), harness.Vars(t, m, 3, 1, 0, 3)
		starts[2] = m.NewVar("far", model.Values(d.Ints(4, 0, 300)...))
		for i := range int64(70) {
			starts, lengths = append(starts, model.Const(5*i)), append(lengths, model.Const(d.Int(1, 3)))
		}
		rows, heights := make([]model.Expr, len(starts)), make([]model.Expr, len(starts))
		for i := range rows {
			rows[i], heights[i] = model.Const(d.Int(0, 1)), model.Const(d.Int(1, 2))
		}
		m.Add([]model.Constraint{
			model.Disjunctive(starts, lengths),
			model.NoOverlap{Origins: [][]model.Expr{starts, rows}, Lengths: [][]model.Expr{lengths, heights}},
			model.Cumulative{Starts: starts, Lengths: lengths, Heights: heights, Capacity: model.Const(3)},
		}[d.Int(0, 2)])
		harness.Check(t, harness.Case{Model: m})
	})
}

func TestOverloadsFailAtTheRoot(t *testing.T) {
	const n = 9
	twos, ones := slices.Repeat([]model.Expr{model.Const(2)}, n), slices.Repeat([]model.Expr{model.Const(1)}, n)
	for name, post := range map[string]func(m *model.Model){
		"disjunctive": func(m *model.Model) { m.Add(model.Disjunctive(m.IntVars("s", n, 0, 2*n-3), twos)) },
		"cumulative": func(m *model.Model) {
			m.Add(model.Cumulative{Starts: m.IntVars("s", n, 0, 6), Lengths: twos, Heights: ones, Capacity: model.Const(2)})
		},
		"rectangles": func(m *model.Model) {
			m.Add(model.NoOverlap{Origins: [][]model.Expr{m.IntVars("x", n, 0, 3), m.IntVars("y", n, 0, 5)}, Lengths: [][]model.Expr{twos, twos}})
		},
	} {
		m := model.New()
		if post(m); rootState(t, m).Propagate() != propagators.Wipeout {
			t.Errorf("%s: the overload goes unnoticed", name)
		}
	}
}

// BenchmarkDive schedules tasks one by one, each as early as it can start.
func BenchmarkDive(b *testing.B) {
	for _, n := range []int{30, 400} {
		b.Run(fmt.Sprint(n), func(b *testing.B) {
			m, random := model.New(), rand.New(rand.NewPCG(1, 2))
			c := model.Cumulative{Starts: m.IntVars("s", n, 0, 1_000_000), Capacity: model.Const(20)}
			for range n {
				c.Lengths, c.Heights = append(c.Lengths, model.Const(1+random.Int64N(10))), append(c.Heights, model.Const(1+random.Int64N(9)))
			}
			m.Add(c)
			st := rootState(b, m)
			st.Propagate()
			for b.Loop() {
				for i := range n {
					st.Push()
					st.Store().Assign(trail.VarAt(i), st.Store().Min(trail.VarAt(i)))
					if st.Propagate() != propagators.Consistent {
						b.Fatal("the dive failed")
					}
				}
				st.Backtrack(0)
			}
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*n), "ns/node")
		})
	}
}

func TestInterruptedBoxesCarryOn(t *testing.T) {
	b := new(core.Builder)
	x, two := b.NewVar(model.Interval(0, 5)), b.Const(2)
	schedule.Boxes(b, []schedule.Box{{{Start: b.Const(0), Length: two}}, {{Start: x, Length: two}}}, false)
	p, s, alarm := b.Entries[0].Propagator.(core.Forker).Fork(), b.Store(b.Poll), new(atomic.Bool)
	s.SetAlarm(alarm)
	alarm.Store(true)
	if status := p.Propagate(s, []int32{0, 2}); status != core.Unfinished {
		t.Fatalf("the interrupted call returns %v", status)
	}
	alarm.Store(false)
	if p.Propagate(s, nil); s.Min(x) != 2 {
		t.Errorf("the second box starts from %d, want 2", s.Min(x))
	}
}
