package worker

import (
	"runtime"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/psolve/psolve/heuristics"
	"github.com/psolve/psolve/model"
	"github.com/psolve/psolve/propagators"
	"github.com/psolve/psolve/trail"
)

func TestATeamThatSavesMemoryStillFindsEverySolution(t *testing.T) {
	const size, permutations = 7, 5040
	m := model.New()
	m.Add(model.AllDifferent(m.IntVars("x", size, 1, size)...))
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
	var team *Team
	var found atomic.Int64
	var started, workers sync.WaitGroup
	started.Add(1)
	team = NewTeam(network, Config{
		Strategy: &heuristics.Strategy{Phases: []heuristics.Phase{phase}, Degrees: make([]float64, network.NumVars())}, Exhaustive: true,
		OnSolution: func(*Solution) {
			started.Wait()
			if team.Economise(); found.Add(1)%500 == 0 {
				team.Thin()
			}
		},
	})
	for range 16 {
		workers.Go(func() {
			if err := team.Work(t.Context(), pool); err != nil {
				t.Error(err)
			}
		})
	}
	for !team.Thin() { // until a second worker has joined
		runtime.Gosched()
	}
	started.Done()
	if workers.Wait(); !team.Complete() || found.Load() != permutations {
		t.Errorf("found %d; complete: %v", found.Load(), team.Complete())
	}
	if err := pool.Close(); err != nil {
		t.Error(err)
	}
}
