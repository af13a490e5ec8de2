package engine_test

import (
	"errors"
	"runtime/debug"
	"testing"
	"time"

	"github.com/psolve/psolve/engine"
	"github.com/psolve/psolve/internal/memory"
)

// spare returns a memory limit well above what the process holds.
func spare() int64 {
	debug.FreeOSMemory()
	return 2*memory.Used() + 64<<20
}

func TestASearchThatFillsMemoryStopsWithWhatIsKnown(t *testing.T) {
	m, _ := queens(30)
	var hoard [][]byte
	res, err := engine.Solve(t.Context(), m, engine.MaxSolutions(100_000), engine.MemoryLimit(spare()), engine.OnSolution(func(engine.Solution) bool {
		hoard = append(hoard, make([]byte, 32<<10))
		return true
	}))
	if err != nil || !res.OutOfMemory || res.Complete || res.Status != engine.Satisfiable || len(hoard) < 500 {
		t.Errorf("got %v, %v after %d solutions; out of memory: %v", res.Status, err, len(hoard), res.OutOfMemory)
	}
}

func TestAMemoryLimitThatIsNotReachedChangesNothing(t *testing.T) {
	m, _ := queens(8)
	res, err := engine.Count(t.Context(), m, engine.Mode("portfolio"), engine.MemoryLimit(spare()))
	if err != nil || res.OutOfMemory || res.Solutions != 92 || len(res.Racers) != 4 {
		t.Errorf("got %+v, %v", res, err)
	}
}

func TestNoMemoryAtAllProvesNothing(t *testing.T) {
	res, err := engine.Solve(t.Context(), slowFixpoint(), engine.Consistency("bc"), engine.MemoryLimit(1))
	if err != nil || !res.OutOfMemory || res.Status != engine.Unknown {
		t.Errorf("got %+v, %v", res, err)
	}
}

func TestALoopThatALimitCutsShortSaysSo(t *testing.T) {
	for _, limit := range []engine.Option{engine.MemoryLimit(1), engine.TimeLimit(time.Millisecond)} {
		var last error
		for _, err := range engine.Solutions(t.Context(), slowFixpoint(), engine.Consistency("bc"), limit) {
			last = err
		}
		if !errors.Is(last, engine.ErrIncomplete) {
			t.Errorf("the loop ends with %v", last)
		}
	}
}
