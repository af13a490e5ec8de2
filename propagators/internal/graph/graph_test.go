package graph_test

import (
	"fmt"
	"testing"

	"pgregory.net/rapid"

	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/internal/testkit/harness"
	"github.com/psolve/psolve/internal/testkit/randmodel"
	"github.com/psolve/psolve/internal/testkit/seeded"
	"github.com/psolve/psolve/model"
	"github.com/psolve/psolve/propagators/internal/arith"
	"github.com/psolve/psolve/propagators/internal/graph"
	"github.com/psolve/psolve/trail"
)

// A list is some terms, each a variable of its own, maybe negated, plus an offset.
type list struct {
	vars, terms []model.Expr
	negated     []bool
	offsets     []int64
}

// newList adds a term for each set of nodes. Some offsets are huge.
func newList(t *rapid.T, m *model.Model, nodes [][]int64) (l list) {
	for _, values := range nodes {
		offset := rapid.SampledFrom([]int64{0, -1, 5, model.MaxValue - 1<<21, model.MinValue + 1<<21}).Draw(t, "offset")
		sign := rapid.SampledFrom([]int64{1, 1, -1}).Draw(t, "sign")
		raw := make([]int64, len(values))
		for i, v := range values {
			raw[i] = sign * (v - offset)
		}
		x := m.NewVar(fmt.Sprint("x", m.NumVars()), model.Values(raw...))
		l.vars, l.negated, l.offsets = append(l.vars, x), append(l.negated, sign < 0), append(l.offsets, offset)
		l.terms = append(l.terms, model.WeightedSum([]int64{sign, 1}, []model.Expr{x, model.Const(offset)}))
	}
	return l
}

func (l list) lookup(vars []trail.Var) graph.List {
	found := harness.Lookup(vars, l.vars...)
	for i, negated := range l.negated {
		if negated {
			found[i] = found[i].Neg()
		}
	}
	return graph.List{Vars: found, Offsets: l.offsets}
}

// has reports whether term i can be the given node.
func (l list) has(domains []model.Domain, i, node int) bool {
	v := int64(node) - l.offsets[i]
	if l.negated[i] {
		v = -v
	}
	return domains[l.vars[i].Index()].Contains(v)
}

// around returns a set for each planted node, with up to extra more from -1 to n.
// Now and then the planted node is left out.
func around(t *rapid.T, planted []int, n, extra int) [][]int64 {
	nodes := make([][]int64, len(planted))
	for i, node := range planted {
		nodes[i] = rapid.SliceOfN(rapid.Int64Range(-1, int64(n)), extra, extra).Draw(t, "nodes")
		if extra == 0 || rapid.IntRange(0, 15).Draw(t, "drop") != 7 {
			nodes[i] = append(nodes[i], int64(node))
		}
	}
	return nodes
}

func identity(n int) []int {
	nodes := make([]int, n)
	for i := range nodes {
		nodes[i] = i
	}
	return nodes
}

func TestCompiled(t *testing.T) {
	seeded.Check(t, 1000, func(t *rapid.T) {
		m := model.New()
		d := randmodel.Drawer{T: t, Vars: harness.Vars(t, m, 4, 4, -1, 3)}
		huge := d.Int(0, 5) == 5
		if huge {
			d.Vars = append(d.Vars, m.NewVar("far", model.Values(model.MinValue+d.Int(0, 2), 0, 1, model.MaxValue-d.Int(0, 2))))
		}
		m.Add(d.Graph())
		harness.Check(t, harness.Case{Model: m, Huge: huge})
	})
}

// Here most terms are fixed, and the others have a few nodes from several words.
func TestManyNodes(t *testing.T) {
	seeded.Check(t, 60, func(t *rapid.T) {
		const n = 140
		m, tour := model.New(), rapid.Permutation(identity(n)).Draw(t, "tour")
		next, previous := make([][]int64, n), make([][]int64, n)
		for i, node := range tour {
			after := tour[(i+1)%n]
			next[node], previous[after] = []int64{int64(after)}, []int64{int64(node)}
		}
		for _, i := range tour[:3] {
			for _, j := range tour[1:4] {
				next[i], previous[j] = append(next[i], int64(j)), append(previous[j], int64(i))
			}
		}
		forward := newList(t, m, next)
		kind := rapid.IntRange(0, 2).Draw(t, "kind")
		var backward list
		if kind == 2 {
			backward = newList(t, m, previous)
			m.Add(model.Channel{Forward: forward.terms, Backward: backward.terms})
		} else {
			m.Add(model.Circuit{Next: forward.terms, Partial: kind == 1})
		}
		dense := rapid.Bool().Draw(t, "dense")
		harness.Check(t, harness.Case{Model: m, Narrow: true, Post: func(b *core.Builder, vars []trail.Var) {
			lists := []graph.List{forward.lookup(vars), backward.lookup(vars)}
			for _, l := range lists {
				for i := 0; dense && i < len(l.Vars); i++ {
					l.Vars[i], l.Offsets[i] = denseTwin(b, l.Vars[i], l.Offsets[i], n), 0
				}
			}
			if kind == 2 {
				graph.Channel(b, lists[0], lists[1])
			} else {
				graph.Circuit(b, lists[0], kind == 1)
			}
		}})
	})
}

// denseTwin returns a variable that equals x + offset, with a bit for most of n nodes.
func denseTwin(b *core.Builder, x trail.Var, offset, n int64) trail.Var {
	twin := b.NewVar(model.Interval(min(b.Min(x)+offset, 9), n-1))
	b.Enumerate(twin)
	arith.Equal(b, twin, x, offset)
	return twin
}
