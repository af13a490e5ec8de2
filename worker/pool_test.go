package worker

import (
	"fmt"
	"runtime"
	"sync"
	"sync/atomic"
	"testing"
)

func TestTheCapacityOfAntsCapsTheCores(t *testing.T) {
	const cores = 3
	pool, err := NewPool(cores, 0)
	if err != nil {
		t.Fatal(err)
	}
	var running, ran atomic.Int32
	var jobs sync.WaitGroup
	job := func() error {
		n := running.Add(1)
		if n > cores {
			return fmt.Errorf("%d jobs at once", n)
		}
		runtime.Gosched()
		running.Add(-1)
		ran.Add(1)
		return nil
	}
	for range 500 {
		jobs.Go(func() {
			if err := pool.Run(t.Context(), job); err != nil {
				t.Error(err)
			}
		})
	}
	jobs.Wait()
	if ran.Load() != 500 || pool.cores.Cap() != cores {
		t.Errorf("%d jobs ran on a capacity of %d", ran.Load(), pool.cores.Cap())
	}
	if err := pool.Close(); err != nil {
		t.Error(err)
	}
}
