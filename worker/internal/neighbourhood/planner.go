package neighbourhood

import (
	"math"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/psolve/psolve/internal/kernel/learn"
	"github.com/psolve/psolve/trail"
	"github.com/psolve/psolve/worker/internal/invariant"
	"github.com/psolve/psolve/worker/internal/strategy"
)

const (
	firstShare = 0.1
	// A size changes by a factor that starts at 1 + firstGrowth, and falls towards 1 + leastGrowth.
	firstGrowth = 0.6
	leastGrowth = 0.06
	// A size starts from the last one in its layer, as if it had had up to inheritedRuns.
	inheritedRuns = 8
)

// A plan is a neighbourhood, and how to search it.
type plan struct {
	layer, shape int
	manner       manner
	size         *size

	freed, kept []trail.Var // the kept are in random order
	orders      []order
}

func (p plan) isNeighbourhood() bool { return p.size != nil }

// A size is the share of a layer that a shape frees. It settles where half of the runs are searched to the end.
type size struct {
	share float64
	runs  int
}

func (s *size) adapt(exhausted bool) {
	s.runs++
	growth := 1 + max(firstGrowth/math.Sqrt(float64(s.runs)), leastGrowth)
	if exhausted {
		s.share = min(s.share*growth, 1)
	} else {
		s.share = max(min(s.share, 0.9)/growth, 1e-6)
	}
}

// A planner draws neighbourhoods. It takes a layer, a shape and a manner each by what it has gained.
type planner struct {
	random  *rand.Rand
	cutter  cutter
	layers  []*layer
	byLayer bandit
	manners bandit
}

// newPlanner returns nil if the team stops first.
func newPlanner(w *strategy.Worker, root *trail.Store, cost learn.Objective, random *rand.Rand) *planner {
	g := newGraph(w.Network.Model(), cost, &w.Stopped)
	if g == nil {
		return nil
	}
	p := &planner{random: random, cutter: cutter{random: random, graph: g, root: root}, manners: make(bandit, numManners)}
	p.layers = layersOf(w.Network.Model(), w.Decisive, root, g, invariant.Defined(w.Network.Model(), &w.Stopped))
	p.byLayer = make(bandit, len(p.layers))
	return p
}

// draw returns a neighbourhood of a solution. The store must be at the root.
func (p *planner) draw(values []int64, relaxationPays bool) plan {
	if len(p.layers) == 0 {
		return plan{}
	}
	p.manners[relaxed].closed = !relaxationPays
	drawn := plan{layer: p.byLayer.pull(p.random), manner: manner(p.manners.pull(p.random))}
	l := p.layers[drawn.layer]
	drawn.shape = l.byShape.pull(p.random)
	if l.schedule != nil && (drawn.manner == plain || drawn.manner == relaxed) { // Orders need a learner, and its one extension.
		drawn.manner = guided
	}
	drawn.size = &l.sizes[drawn.shape][drawn.manner]
	if drawn.size.runs == 0 {
		drawn.size.share = l.lastShare
		drawn.size.runs = min(l.runs, inheritedRuns)
	}
	count := 2 + int(drawn.size.share*float64(len(l.vars)))
	if count >= len(l.vars) {
		drawn.freed = l.vars
		return drawn
	}
	free := p.cutter.cut(l, shapes()[drawn.shape], count, values)
	for i, x := range l.vars {
		if free[i] {
			drawn.freed = append(drawn.freed, x)
		} else {
			drawn.kept = append(drawn.kept, x)
		}
	}
	if l.schedule != nil {
		drawn.kept, drawn.orders = l.schedule.relax(drawn.kept, values)
	}
	drawn.kept = slices.DeleteFunc(drawn.kept, p.cutter.root.Fixed)
	p.random.Shuffle(len(drawn.kept), func(i, j int) { drawn.kept[i], drawn.kept[j] = drawn.kept[j], drawn.kept[i] })
	return drawn
}

// judge learns from the run of a plan.
func (p *planner) judge(done plan, exhausted bool, gain float64, spent time.Duration) {
	l := p.layers[done.layer]
	done.size.adapt(exhausted)
	l.lastShare = done.size.share
	l.runs++
	p.byLayer.reward(done.layer, gain, spent)
	l.byShape.reward(done.shape, gain, spent)
	p.manners.reward(int(done.manner), gain, spent)
}
