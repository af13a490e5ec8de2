package engine

import (
	"errors"
	"fmt"
	"sync"
	"time"

	"github.com/psolve/psolve/worker"
)

// sharedTurn is the longest that a worker keeps a core of a shared pool while another waits.
const sharedTurn = 100 * time.Millisecond

// ErrClosedPool is the error of a solve on a [Pool] that is closed.
var ErrClosedPool = errors.New("the pool is closed")

// A Pool caps the cores that several solves use between them; see [OnPool]. Their workers
// take turns, so every solve makes progress. A worker that waits for a callback, or for
// the loop over [Solutions], lends its core out, so those may solve on the pool too.
// A Pool must come from [NewPool]. Goroutines may share it.
type Pool struct {
	cores   int
	workers *worker.Pool
	solves  sync.WaitGroup
	close   func() error

	mu     sync.Mutex
	closed bool
}

// NewPool returns a pool of the given number of cores.
func NewPool(cores int) (*Pool, error) {
	if cores < 1 || cores > maxWorkers {
		return nil, fmt.Errorf("a pool must have from 1 to %d cores, not %d", maxWorkers, cores)
	}
	workers, err := worker.NewPool(cores, sharedTurn)
	if err != nil {
		return nil, err
	}
	return &Pool{cores: cores, workers: workers, close: sync.OnceValue(workers.Close)}, nil
}

// Close refuses new solves, waits for those under way, and ends the goroutines of p.
func (p *Pool) Close() error {
	p.mu.Lock()
	p.closed = true
	p.mu.Unlock()
	p.solves.Wait()
	return p.close()
}

// OnPool runs the search on the cores of p. Unless [Workers] is given, it has as many
// workers as p has cores.
func OnPool(p *Pool) Option {
	return Option{func(s *settings) error {
		if s.pool = p; p == nil || p.workers == nil {
			return errors.New("a pool must come from NewPool")
		}
		return nil
	}}
}

// borrowCores returns the pool for one call: the shared one, or else one of its own.
func (s *settings) borrowCores() (cores *worker.Pool, giveBack func() error, err error) {
	p := s.pool
	if p == nil {
		if cores, err = worker.NewPool(s.workers, 0); err != nil {
			return nil, nil, err
		}
		return cores, cores.Close, nil
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.closed {
		return nil, nil, ErrClosedPool
	}
	p.solves.Add(1)
	return p.workers, func() error {
		p.solves.Done()
		return nil
	}, nil
}
