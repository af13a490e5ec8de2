package worker

import (
	"context"
	"runtime"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/psolve/psolve/heuristics"
	"github.com/psolve/psolve/model"
	"github.com/psolve/psolve/propagators"
	"github.com/psolve/psolve/trail"
)

func TestATeamThatSavesMemoryStillFindsEverySolution(t *testing.T) {
	const size, derangements = 7, 1854
	m := model.New()
	x := m.IntVars("x", size, 0, size-1)
	for i := range x {
		m.Add(model.Ne(x[i], i))
	}
	m.Add(model.Tuned{Constraint: model.AllDifferent(x...), Strength: model.ValueStrength}) // weak, so that it fails and restarts
	network, err := propagators.Compile(t.Context(), m, propagators.Consistency{})
	if err != nil {
		t.Fatal(err)
	}
	pool, err := NewPool(4, 0)
	if err != nil {
		t.Fatal(err)
	}
	phase := heuristics.Phase{Var: heuristics.DomWDeg, Value: heuristics.Random}
	for i := range network.NumVars() {
		phase.Vars = append(phase.Vars, trail.VarAt(i))
	}
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute) // in case all workers are left asleep
	defer cancel()
	var team *Team
	var found atomic.Int64
	var started, workers sync.WaitGroup
	started.Add(1)
	team = NewTeam(network, Config{
		Strategy: &heuristics.Strategy{Phases: []heuristics.Phase{phase}, Degrees: make([]float64, network.NumVars())}, Exhaustive: true,
		Restarts: heuristics.Schedule{Growth: heuristics.Constant, Unit: 1},
		OnSolution: func(*Solution) {
			started.Wait()
			if team.Economise(); found.Add(1)%200 == 0 {
				team.Thin()
			}
		},
	})
	for range 16 {
		workers.Go(func() {
			if err := team.Work(ctx, pool); err != nil {
				t.Error(err)
			}
		})
	}
	for !team.Thin() { // until a second worker has joined
		runtime.Gosched()
	}
	started.Done()
	if workers.Wait(); !team.Complete() || found.Load() != derangements {
		t.Errorf("found %d; complete: %v", found.Load(), team.Complete())
	}
	if err := pool.Close(); err != nil {
		t.Error(err)
	}
}
