package alldiff_test

import (
	"fmt"
	"testing"

	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/model"
	"github.com/psolve/psolve/propagators"
	"github.com/psolve/psolve/propagators/internal/alldiff"
	"github.com/psolve/psolve/trail"
)

func queens(n int, strength alldiff.Strength) *propagators.State {
	b := new(core.Builder)
	rows, up, down := make([]trail.Var, n), make([]int64, n), make([]int64, n)
	for i := range rows {
		rows[i], up[i], down[i] = b.NewVar(model.Interval(1, int64(n))), int64(i), int64(-i)
	}
	for _, offsets := range [][]int64{nil, up, down} {
		alldiff.Post(b, rows, offsets, strength)
	}
	return propagators.Assemble(b).Root().Clone()
}

// explore searches in input order until budget runs out, and returns the rest.
func explore(st *propagators.State, first, budget int) int {
	s := st.Store()
	if budget--; st.Propagate() != propagators.Consistent {
		return budget
	}
	for first < s.NumVars() && s.Fixed(trail.VarAt(first)) {
		first++
	}
	if first == s.NumVars() {
		return budget
	}
	x, level := trail.VarAt(first), s.Level()
	for v := s.Min(x); v <= s.Max(x) && budget > 0; v = s.Next(x, v) {
		st.Push()
		s.Assign(x, v)
		budget = explore(st, first, budget)
		st.Backtrack(level)
	}
	return budget
}

// BenchmarkQueens searches a small board in full, and the start of a wide one.
func BenchmarkQueens(b *testing.B) {
	const budget = 20000
	for _, n := range []int{10, 100} {
		for _, l := range levels() {
			b.Run(fmt.Sprint(l.name, "/", n), func(b *testing.B) {
				st, nodes := queens(n, l.strength), 0
				for b.Loop() {
					nodes = budget - explore(st, 0, budget)
				}
				b.ReportMetric(float64(nodes), "nodes")
			})
		}
	}
}
