package portfolio

import (
	"context"
	"runtime/pprof"
	"sync"

	"github.com/psolve/psolve/model"
	"github.com/psolve/psolve/propagators"
	"github.com/psolve/psolve/worker"
)

// A compiler returns a network, which its first call compiles. Goroutines may share it.
type compiler func() (*propagators.Network, error)

// networks compiles a model once for all the racers that agree on a consistency.
type networks struct {
	model     *model.Model
	pool      *worker.Pool
	compilers map[string]compiler
}

func newNetworks(m *model.Model, pool *worker.Pool) networks {
	return networks{m, pool, map[string]compiler{}}
}

func (n networks) of(ctx context.Context, c propagators.Consistency) compiler {
	if n.compilers[c.Key()] == nil {
		n.compilers[c.Key()] = sync.OnceValues(func() (*propagators.Network, error) { return n.compile(ctx, c) })
	}
	return n.compilers[c.Key()]
}

func (n networks) compile(ctx context.Context, c propagators.Consistency) (network *propagators.Network, err error) {
	err = n.pool.Run(pprof.WithLabels(ctx, pprof.Labels("compile", c.String())), func() (err error) {
		network, err = propagators.Compile(ctx, n.model, c)
		return err
	})
	return network, err
}
