package engine_test

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"golang.org/x/sync/errgroup"
	"pgregory.net/rapid"

	"github.com/psolve/psolve/engine"
	"github.com/psolve/psolve/internal/testkit/randmodel"
	"github.com/psolve/psolve/internal/testkit/seeded"
	"github.com/psolve/psolve/model"
)

func newPool(t *testing.T, cores int) *engine.Pool {
	t.Helper()
	pool, err := engine.NewPool(cores)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		if err := pool.Close(); err != nil {
			t.Error(err)
		}
	})
	return pool
}

func TestAPoolCapsTheCoresOfSolvesOnOneModel(t *testing.T) {
	pool := newPool(t, 1)
	m, _ := queens(8)
	var searching atomic.Int32
	var exceeded atomic.Bool
	spy := engine.VarOrderFunc(func(c engine.Candidate) float64 {
		if searching.Add(1) > 1 {
			exceeded.Store(true)
		}
		runtime.Gosched()
		searching.Add(-1)
		return float64(c.Size)
	})
	var solves sync.WaitGroup
	for range 6 {
		solves.Go(func() {
			if res, err := engine.Count(t.Context(), m, engine.OnPool(pool), engine.Workers(3), spy); err != nil || res.Solutions != 92 {
				t.Errorf("got %d solutions, %v", res.Solutions, err)
			}
		})
	}
	if solves.Wait(); exceeded.Load() {
		t.Error("two workers searched at once on a pool of one core")
	}
}

func TestAnEndlessSolveLetsOthersHaveThePool(t *testing.T) {
	onPool := engine.OnPool(newPool(t, 1))
	endless, _ := queens(20)
	small, _ := queens(6)
	seen := 0
	for _, err := range engine.Solutions(t.Context(), endless, onPool, engine.Workers(2)) {
		res, innerErr := engine.Count(t.Context(), small, onPool)
		if err != nil || innerErr != nil || res.Solutions != 4 {
			t.Fatal(res.Solutions, err, innerErr)
		}
		if seen++; seen == 20 { // By now the workers wait for this loop.
			break
		}
	}
}

func TestACallbackMaySolveOnItsOwnPool(t *testing.T) {
	onPool := engine.OnPool(newPool(t, 1))
	m, _ := queens(6)
	var inner int64
	_, err := engine.Solve(t.Context(), m, onPool, engine.OnSolution(func(engine.Solution) bool {
		res, _ := engine.Count(t.Context(), m, onPool)
		inner = res.Solutions
		return true
	}))
	if err != nil || inner != 4 {
		t.Error(inner, err)
	}
}

func TestAClosedPoolRefusesSolves(t *testing.T) {
	pool := newPool(t, 2)
	m, _ := queens(4)
	if err := pool.Close(); err != nil {
		t.Fatal(err)
	}
	if res, err := engine.Solve(t.Context(), m, engine.OnPool(pool)); !errors.Is(err, engine.ErrClosedPool) || res.Status != engine.Unknown {
		t.Errorf("got %v, %v", res.Status, err)
	}
}

// A doomedSolve is a call whose context ends at a random moment.
type doomedSolve struct {
	model   *model.Model
	sign    int64 // that makes the objective a cost; 0 if solutions are counted
	options []engine.Option
	after   time.Duration
}

// run returns an error if the call claims more than is true.
func (d doomedSolve) run(ctx context.Context) (cutShort bool, err error) {
	search, all := engine.Solve, costs(d.model)
	if d.sign == 0 {
		search = engine.Count
	}
	ctx, cancel := context.WithTimeout(ctx, d.after)
	defer cancel()
	res, err := search(ctx, d.model, d.options...)
	switch cutShort = errors.Is(err, context.DeadlineExceeded); {
	case err != nil && !cutShort, res.Complete == cutShort:
	case res.Status == engine.Unsatisfiable && len(all) > 0, res.Complete && res.Status == engine.Unknown:
	case res.Status == engine.Optimal && (cutShort || d.sign*res.Objective() != slices.Min(all)):
	case res.Solutions > int64(len(all)), d.sign == 0 && res.Complete && res.Solutions != int64(len(all)):
	case res.Found() && d.model.Check(res.Assignment()) != nil:
	default:
		return cutShort, nil
	}
	return cutShort, fmt.Errorf("with %d solutions: got %+v, %w", len(all), res, err)
}

func TestCancelledSolvesOnASharedPoolClaimNothingFalse(t *testing.T) {
	pool := newPool(t, 2)
	var total, cutShort atomic.Int64
	seeded.Check(t, 25, func(t *rapid.T) {
		solves := make([]doomedSolve, 8)
		for i := range solves {
			d := &solves[i]
			d.model = rapid.SampledFrom([]func(*rapid.T) *model.Model{drawHardModel, randmodel.Model}).Draw(t, "family")(t)
			if rapid.Bool().Draw(t, "optimise") {
				d.sign = randmodel.Objective(t, d.model)
			}
			d.options = append(drawOptions(t), engine.OnPool(pool))
			d.after = time.Duration(rapid.Int64Range(0, 15).Draw(t, "jitter")+16) << rapid.IntRange(8, 24).Draw(t, "scale")
		}
		var group errgroup.Group
		for _, d := range solves {
			group.Go(func() error {
				cut, err := d.run(t.Context())
				if total.Add(1); cut {
					cutShort.Add(1)
				}
				return err
			})
		}
		if err := group.Wait(); err != nil {
			t.Fatal(err)
		}
	})
	t.Logf("%d of %d solves were cut short", cutShort.Load(), total.Load())
	if cutShort.Load() == 0 || cutShort.Load() == total.Load() {
		t.Error("want some solves to be cut short, and some to finish")
	}
}
