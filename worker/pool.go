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
	// cores has one goroutine for each core, and so is the cap.
	cores *ants.Pool
	// queue is the line in front of ants, whose own is neither fair nor open to cancellation.
	queue       chan *ticket
	waiting     atomic.Int32
	longestTurn time.Duration

	closing   chan struct{}
	closeOnce sync.Once
	usher     sync.WaitGroup
	resizing  sync.Mutex
}

// NewPool returns a pool of the given number of cores. It cuts turns down to longestTurn,
// unless that is 0.
func NewPool(cores int, longestTurn time.Duration) (*Pool, error) {
	if cores < 1 {
		return nil, fmt.Errorf("a pool needs at least one core, not %d", cores)
	}
	goroutines, err := ants.NewPool(cores, ants.WithDisablePurge(true))
	if err != nil {
		return nil, err
	}
	p := &Pool{
		cores:       goroutines,
		queue:       make(chan *ticket),
		longestTurn: cmp.Or(longestTurn, math.MaxInt64),
		closing:     make(chan struct{}),
	}
	p.usher.Go(p.admit)
	return p, nil
}

// Close waits for the goroutines of the pool to end. No job may be running.
func (p *Pool) Close() error {
	p.closeOnce.Do(func() { close(p.closing) })
	defer p.usher.Wait()
	return p.cores.ReleaseContext(yielding{context.Background()})
}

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
	t := &ticket{started: make(chan struct{}), done: make(chan error, 1)}
	t.job = func() error {
		pprof.SetGoroutineLabels(ctx)
		return job()
	}
	err := p.wait(ctx, t)
	if err != nil {
		return err
	}
	if l == nil {
		return <-t.done
	}
	return p.supervise(t, l)
}

// A ticket is a job's place in the line.
type ticket struct {
	job     func() error
	taken   atomic.Bool // by a core or, first, by the end of the context
	started chan struct{}
	start   time.Time // set before that is closed
	done    chan error

	lent, over bool // guarded by Pool.resizing
}

// wait returns once the job of t has a core, or never will.
func (p *Pool) wait(ctx context.Context, t *ticket) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	p.waiting.Add(1)
	defer p.waiting.Add(-1)
	select {
	case p.queue <- t:
	case <-p.closing:
		return ants.ErrPoolClosed
	case <-ctx.Done():
		return ctx.Err()
	}
	ticks := time.NewTicker(10 * tick)
	defer ticks.Stop()
	for ctx.Err() == nil {
		select {
		case <-t.started:
			return nil
		case <-ticks.C:
			p.rouse()
		case <-ctx.Done():
		}
	}
	alreadyStarted := t.taken.Swap(true)
	if alreadyStarted {
		<-t.started
		return nil
	}
	return ctx.Err()
}

// admit hands one ticket after another to ants, which blocks while every core is taken.
func (p *Pool) admit() {
	for {
		select {
		case t := <-p.queue:
			_ = p.cores.Submit(func() { p.serve(t) }) // It fails only on Close, when nobody waits for t.
		case <-p.closing:
			return
		}
	}
}

// serve runs on a core.
func (p *Pool) serve(t *ticket) {
	withdrawn := t.taken.Swap(true)
	if withdrawn {
		return
	}
	t.start = time.Now()
	close(t.started)
	defer p.reclaim(t)
	guard(t.job, t.done)
}

// supervise waits for a running job, and interrupts it when its turn is over.
func (p *Pool) supervise(t *ticket, l *leash) error {
	ticks := time.NewTicker(tick)
	defer ticks.Stop()
	for before := int64(0); ; { // It looks at once, since it may itself have waited for a core.
		callbacks := l.callbacks.Load()
		switch {
		case p.waiting.Load() == 0:
		case callbacks%2 == 1 && callbacks == before:
			l.alarm.Store(true)
			p.lend(t)
		case time.Since(t.start) >= max(min(time.Duration(l.length.Load()), p.longestTurn), tick):
			l.alarm.Store(true)
		}
		before = callbacks
		select {
		case err := <-t.done:
			return err
		case <-ticks.C:
		}
	}
}

// lend raises the capacity by one for as long as a job keeps its goroutine without using a core.
func (p *Pool) lend(t *ticket) {
	p.resizing.Lock()
	defer p.resizing.Unlock()
	if !t.lent && !t.over {
		t.lent = true
		p.cores.Tune(p.cores.Cap() + 1)
	}
}

func (p *Pool) reclaim(t *ticket) {
	p.resizing.Lock()
	defer p.resizing.Unlock()
	t.over = true
	if t.lent {
		p.cores.Tune(p.cores.Cap() - 1)
	}
}

// rouse wakes a Submit that sleeps although a core is free. Around a change of capacity,
// ants signals without its lock, and so may do it too early.
func (p *Pool) rouse() {
	p.resizing.Lock()
	defer p.resizing.Unlock()
	if cores := p.cores.Cap(); p.cores.Free() > 0 && p.cores.Waiting() > 0 {
		p.cores.Tune(cores + 1)
		p.cores.Tune(cores)
	}
}

// guard reports how job ended, whichever way that was. Left to itself, ants would
// log a panic and carry on, and the lost subtree would pass for a refuted one.
func guard(job func() error, done chan<- error) {
	err := errors.New("a worker exited early")
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("panic in a worker: %v\n%s", cause, debug.Stack())
		}
		done <- err
	}()
	err = job()
}
