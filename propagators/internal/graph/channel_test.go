package graph_test

import (
	"testing"

	"pgregory.net/rapid"

	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/internal/testkit/harness"
	"github.com/psolve/psolve/internal/testkit/seeded"
	"github.com/psolve/psolve/model"
	"github.com/psolve/psolve/propagators/internal/graph"
	"github.com/psolve/psolve/trail"
)

func checkChannel(t *rapid.T, m *model.Model, forward, backward list) {
	m.Add(model.Channel{Forward: forward.terms, Backward: backward.terms})
	harness.Check(t, harness.Case{
		Model: m,
		Post:  func(b *core.Builder, vars []trail.Var) { graph.Channel(b, forward.lookup(vars), backward.lookup(vars)) },
		Also: func(t *rapid.T, domains []model.Domain) {
			inverse := len(forward.vars) == len(backward.vars)
			for i, x := range forward.vars {
				for j, y := range backward.vars {
					there, back := forward.has(domains, i, j), backward.has(domains, j, i)
					fixedThere, fixedBack := there && domains[x.Index()].Size() == 1, back && domains[y.Index()].Size() == 1
					if there && !back || fixedThere && !fixedBack || inverse && (back != there || fixedBack != fixedThere) {
						t.Fatalf("forward[%d] and backward[%d] disagree in %v", i, j, domains)
					}
				}
			}
		},
	})
}

func TestChannel(t *testing.T) {
	seeded.Check(t, 300, func(t *rapid.T) {
		m, n := model.New(), 4-rapid.IntRange(0, 4).Draw(t, "fewer")
		there, back := rapid.Permutation(identity(n)).Draw(t, "permutation"), make([]int, n)
		for i, j := range there {
			back[j] = i
		}
		there = there[:max(n-rapid.IntRange(0, 2).Draw(t, "shorter"), 0)]
		checkChannel(t, m, newList(t, m, around(t, there, n, 3)), newList(t, m, around(t, back, n, 2)))
	})
}

func TestChannelOnOneList(t *testing.T) {
	seeded.Check(t, 200, func(t *rapid.T) {
		m, n := model.New(), rapid.IntRange(1, 5).Draw(t, "n")
		l := newList(t, m, around(t, identity(n), n, 5))
		checkChannel(t, m, l, l)
	})
}

// Two triangles, with a few arcs between them, pair up only if one of those is used.
func TestPairing(t *testing.T) {
	seeded.Check(t, 150, func(t *rapid.T) {
		const n = 6
		m := model.New()
		var partners []model.Expr
		for i := range int64(n) {
			corner := i / 3 * 3
			other := rapid.SampledFrom([]int64{(i + 3) % n, (i + 3) % n, i, corner + (i+1)%3}).Draw(t, "other")
			partners = append(partners, m.NewVar("partner", model.Values(corner+(i+1)%3, corner+(i+2)%3, other)))
		}
		m.Add(model.Channel{Forward: partners, Backward: partners})
		post := func(b *core.Builder, vars []trail.Var) { // The harness also tries it on terms too wide to enumerate.
			l := graph.List{Vars: vars, Offsets: make([]int64, n)}
			graph.Channel(b, l, l)
		}
		harness.Check(t, harness.Case{Model: m, Post: post, Also: func(t *rapid.T, domains []model.Domain) {
			for i, domain := range domains[:3] {
				if domain.Max() >= 3 || domain.Contains(int64(i)) {
					return
				}
			}
			t.Fatalf("three nodes are left to pair up in %v", domains)
		}})
	})
}
