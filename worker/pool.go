package worker

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"runtime"
	"runtime/debug"
	"runtime/pprof"
	"sync"
	"sync/atomic"
	"time"

	"github.com/panjf2000/ants/v2"
	"golang.org/x/sync/semaphore"
)

// tick is the shortest time that a job keeps its core while another waits for one.
const tick = 5 * time.Millisecond

// A leash lets a pool interrupt a job.
type leash struct {
	// alarm is raised when the job should return, and let another have its turn.
	alarm *atomic.Bool
	// length is the time.Duration before that may happen.
	length *atomic.Int64
	// callbacks counts the times that the job has entered and left the user's code. That may
	// wait for another job, so one that stays there loses its core.
	callbacks *atomic.Int64
}

// A Pool caps the number of cores that searches use. Goroutines may share it.
//
// A worker holds a core only while it has a subtree to search, and gives it up
// in turns when others wait. So a solve finishes however few cores it gets, and
// every racer makes progress.
type Pool struct {
	goroutines *ants.Pool
	// cores queues the jobs in front of ants, whose own queue is neither fair nor
	// open to cancellation.
	cores       *semaphore.Weighted
	waiting     atomic.Int32
	longestTurn time.Duration
}

// NewPool returns a pool of the given number of cores. It cuts turns down to longestTurn,
// unless that is 0.
func NewPool(cores int, longestTurn time.Duration) (*Pool, error) {
	if cores < 1 {
		return nil, fmt.Errorf("a pool needs at least one core, not %d", cores)
	}
	const unlimited = -1 // A job that has lost its core keeps its goroutine.
	goroutines, err := ants.NewPool(unlimited, ants.WithDisablePurge(true))
	if err != nil {
		return nil, err
	}
	return &Pool{goroutines: goroutines, cores: semaphore.NewWeighted(int64(cores)), longestTurn: cmp.Or(longestTurn, math.MaxInt64)}, nil
}

// Close waits for the goroutines of the pool to end. No job may be running.
func (p *Pool) Close() error { return p.goroutines.ReleaseContext(yielding{context.Background()}) }

// yielding is a context that lets other goroutines run whenever it is polled. Ants
// spins on it until they have ended, which on one core would take a whole time slice.
type yielding struct{ context.Context }

func (y yielding) Done() <-chan struct{} {
	runtime.Gosched()
	return y.Context.Done()
}

// Run waits for a core, runs job on it, and returns when job has.
// The job has the profiler labels of ctx. A panic in it comes back as an error.
func (p *Pool) Run(ctx context.Context, job func() error) error { return p.run(ctx, nil, job) }

// run is Run for a job that takes turns, if it has a leash.
func (p *Pool) run(ctx context.Context, l *leash, job func() error) error {
	p.waiting.Add(1)
	err := p.cores.Acquire(ctx, 1)
	p.waiting.Add(-1)
	if err != nil {
		return err
	}
	release := sync.OnceFunc(func() { p.cores.Release(1) })
	defer release()

	done := make(chan error, 1)
	if err := p.goroutines.Submit(func() { guard(ctx, job, done) }); err != nil {
		return err
	}
	if l == nil {
		return <-done
	}
	start, ticks := time.Now(), time.NewTicker(tick)
	defer ticks.Stop()
	for before := int64(0); ; {
		select {
		case err := <-done:
			return err
		case <-ticks.C:
		}
		callbacks := l.callbacks.Load()
		switch {
		case p.waiting.Load() == 0:
		case callbacks%2 == 1 && callbacks == before:
			l.alarm.Store(true)
			release()
		case time.Since(start) >= min(time.Duration(l.length.Load()), p.longestTurn):
			l.alarm.Store(true)
		}
		before = callbacks
	}
}

// guard reports how job ended, whichever way that was. Left to itself, ants would
// log a panic and carry on, and the lost subtree would pass for a refuted one.
func guard(ctx context.Context, job func() error, done chan<- error) {
	pprof.SetGoroutineLabels(ctx)
	err := errors.New("a worker exited early")
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("panic in a worker: %v\n%s", cause, debug.Stack())
		}
		done <- err
	}()
	err = job()
}
