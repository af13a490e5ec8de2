package engine_test

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/psolve/psolve/engine"
	"github.com/psolve/psolve/internal/testkit/randmodel"
	"github.com/psolve/psolve/internal/testkit/seeded"
	"github.com/psolve/psolve/model"
)

func TestBoundsOnlyRiseAndNeverPassTheOptimum(t *testing.T) {
	seeded.Check(t, 500, func(t *rapid.T) {
		m := randmodel.Model(t)
		sign := randmodel.Objective(t, m)
		randmodel.Log(t, m)
		all := costs(m)
		gap := rapid.Int64Range(0, 9).Draw(t, "gap")
		racers := rapid.SampledFrom([][]string{{"lp"}, {"core"}, {"lp", "core", "mac", "lns"}}).Draw(t, "racers")
		res, err := engine.Solve(t.Context(), m, engine.Portfolio(racers...), engine.AbsoluteGap(gap), engine.Trace())
		if err != nil || res.Found() != (len(all) > 0) {
			t.Fatalf("got %+v, %v; the costs are %v", res, err, all)
		}
		if !res.Found() {
			return
		}
		distance := sign * (res.Objective() - res.Bound)
		if sign*res.Bound > slices.Min(all) || distance > gap || (distance == 0) != (res.Status == engine.Optimal) {
			t.Fatalf("got %+v; the optimum is %d", res, slices.Min(all))
		}
		if want := float64(distance) / max(math.Abs(float64(res.Objective())), 1); res.Gap != want {
			t.Fatalf("the gap is %v, want %v", res.Gap, want)
		}
		for i := 1; i < len(res.Bounds); i++ {
			if sign*res.Bounds[i].Objective <= sign*res.Bounds[i-1].Objective {
				t.Fatalf("the bounds %v do not tighten", res.Bounds)
			}
		}
	})
}

// hardKnapsacks has a bound that is soon near its solutions, and takes very long to prove.
func hardKnapsacks() *model.Model {
	m, random := model.New(), rand.New(rand.NewPCG(1, 1))
	x := m.IntVars("x", 200, 0, 1)
	values := make([]int64, len(x))
	for range 20 {
		weights := make([]int64, len(x))
		for i := range weights {
			weights[i] = 1 + random.Int64N(1000)
			values[i] += weights[i]/20 + random.Int64N(20)
		}
		m.Add(model.Le(model.WeightedSum(weights, x), 50_000))
	}
	m.Maximize(model.WeightedSum(values, x))
	return m
}

func TestAGapEndsTheSearchWithoutAProof(t *testing.T) {
	var last engine.Progress
	follow := engine.OnProgress(time.Millisecond, func(now engine.Progress) { last = now })
	res, err := engine.Solve(t.Context(), hardKnapsacks(), engine.Gap(0.02), follow)
	if err != nil || res.Status != engine.Satisfiable || res.Gap > 0.02 || res.Bound <= res.Objective() {
		t.Errorf("got %v with %d, a bound of %d and a gap of %v; %v", res.Status, res.Objective(), res.Bound, res.Gap, err)
	}
	if last.Bound < res.Bound || last.Gap < res.Gap {
		t.Errorf("the last progress was %+v", last)
	}
}

func TestThereIsABoundWithoutASolution(t *testing.T) {
	m := model.New()
	m.Maximize(m.IntVar("x", 3, 8))
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if res, _ := engine.Solve(ctx, m); res.Found() || res.Bound != 8 || !math.IsInf(res.Gap, 1) {
		t.Errorf("got %+v", res)
	}
}

func TestOnlyAnObjectiveThatRunsOffIsUnbounded(t *testing.T) {
	for name, c := range map[string]struct {
		lo, hi   int64
		maximise bool
		want     bool
	}{
		"up":           {0, model.MaxValue, true, true},
		"down":         {model.MinValue, 0, false, true},
		"the good way": {0, model.MaxValue, false, false},
		"declared":     {0, model.MaxValue - 1, true, false},
	} {
		m := model.New()
		x, y := m.IntVar("x", c.lo, c.hi), m.IntVar("y", c.lo, c.hi)
		m.Add(model.Lt(y, x))
		if c.maximise {
			m.Maximize(y)
		} else {
			m.Minimize(y)
		}
		res, err := engine.Solve(t.Context(), m)
		if err != nil || res.Status != engine.Optimal || res.Unbounded != c.want {
			t.Errorf("%s: got %+v, %v", name, res, err)
		}
	}
}

func TestABadGapIsRefused(t *testing.T) {
	for _, option := range []engine.Option{engine.Gap(-1), engine.Gap(math.NaN()), engine.AbsoluteGap(-1)} {
		if engine.Validate(option) == nil {
			t.Error("it was accepted")
		}
	}
}
