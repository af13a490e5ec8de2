// Package portfolio races configurations of the solver on one model. The first to
// find what was asked for, or to prove that there is no more, wins, and the others
// are cancelled. A race of one is plain work stealing.
//
// Programs that only want to solve a model use package engine.
package portfolio

import (
	"context"
	"encoding/binary"
	"errors"
	"runtime/pprof"
	"slices"
	"sync"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/psolve/psolve/internal/memory"
	"github.com/psolve/psolve/model"
	"github.com/psolve/psolve/propagators"
	"github.com/psolve/psolve/worker"
)

// A Goal is what a race looks for.
type Goal struct {
	// Limit is the number of solutions to stop at; 0 means all.
	Limit int64
	// Optimize asks for each solution to be better than the one before.
	Optimize bool
	// Leftmost, with a limit of 1 and racers that agree on it, asks for the solution that
	// a single worker would find.
	Leftmost bool
	// OnSolution gets each solution once. Calls never overlap. Returning false ends
	// the race. It may be nil.
	OnSolution func(s *worker.Solution, racer int) bool

	// MemoryLimit, unless 0, is the bytes that the Go runtime may hold.
	MemoryLimit int64
	// Trace is that of worker.Config.
	Trace bool
	// OnProgress, if set, is called at every Interval with the work so far and the
	// largest share of a tree that is done. It does not overlap with OnSolution.
	OnProgress func(total worker.Stats, solutions int64, done float64)
	Interval   time.Duration
}

// exhaustive reports whether the goal is an enumeration.
func (g Goal) exhaustive() bool { return g.Limit != 1 && !g.Optimize }

// An Outcome is how a race ended.
type Outcome struct {
	Complete    bool // there is no solution beyond those found
	OutOfMemory bool // it stopped at the memory limit
	Solutions   int64
	Winner      int               // the index of a racer, or -1
	Records     [][]worker.Record // by racer and worker; racers at the end that never joined are left out
}

const nobody = -1

// errDecided cancels the group, which only an error can do.
var errDecided = errors.New("the race is decided")

type race struct {
	model  *model.Model
	racers []Racer
	goal   Goal
	pool   *worker.Pool
	start  time.Time
	// networks holds, by consistency, functions that compile once.
	networks map[string]func() (*propagators.Network, error)

	mu       sync.Mutex
	teams    []*worker.Team  // by racer; nil until its network is compiled
	improved []time.Duration // by racer: when it last found the best solution
	joined   int             // how many racers have
	running  int             // the racers from this one on are given up
	frugal   bool            // so are nogoods
	decided  bool
	outcome  Outcome

	delivery  sync.Mutex      // held while OnSolution runs
	seen      map[string]bool // the solutions so far, if a racer may repeat one
	incumbent worker.Incumbent
	exchange  worker.Exchange
}

// Race runs racers on the cores of pool until the goal is met or ctx is done, and
// returns once every worker has stopped. If ctx ended the race, the outcome holds
// what was known by then, and the error is that of ctx.
func Race(ctx context.Context, m *model.Model, racers []Racer, goal Goal, pool *worker.Pool) (Outcome, error) {
	r := &race{
		model: m, racers: racers, goal: goal, pool: pool, start: time.Now(), networks: map[string]func() (*propagators.Network, error){},
		teams: make([]*worker.Team, len(racers)), improved: make([]time.Duration, len(racers)), running: len(racers),
		outcome: Outcome{Winner: nobody},
	}
	if goal.exhaustive() && slices.ContainsFunc(racers, func(racer Racer) bool { return racer.mayRepeat(m) }) {
		r.seen = map[string]bool{}
	}
	guarded, stopGuard := memory.Guard(ctx, goal.MemoryLimit, r.relieve)
	err := r.run(guarded)
	stopGuard()
	r.tally()
	switch stopped := err == nil || errors.Is(err, guarded.Err()) || errors.Is(err, errDecided); {
	case !stopped:
	case r.decided:
		err = nil
	case errors.Is(context.Cause(guarded), memory.ErrLimit):
		r.outcome.OutOfMemory, err = true, nil
	default:
		err = ctx.Err()
	}
	return r.outcome, err
}

func (r *race) run(ctx context.Context) error {
	group, ctx := errgroup.WithContext(ctx)
	if r.goal.MemoryLimit > 0 {
		if err := r.afford(ctx); err != nil {
			return err
		}
	}
	if r.joined = slices.IndexFunc(r.racers, func(racer Racer) bool { return racer.delay > 0 }); r.joined < 0 {
		r.joined = len(r.racers)
	}
	for i, racer := range r.racers {
		network := r.networkOf(ctx, racer.Consistency)
		team := sync.OnceValues(func() (*worker.Team, error) { return r.formTeam(i, network) })
		for range racer.workers {
			group.Go(func() error { return r.work(ctx, i, team) })
		}
	}
	var monitor sync.WaitGroup
	defer monitor.Wait()
	if r.goal.OnProgress != nil {
		monitor.Go(func() { every(ctx, r.goal.Interval, r.reportProgress) })
	}
	if len(r.racers) > 1 && slices.ContainsFunc(r.racers, func(racer Racer) bool { return racer.adaptive }) {
		monitor.Go(func() { every(ctx, reviewInterval, r.reviewShares) })
	}
	return group.Wait()
}

// networkOf returns a function that compiles the model, once for all racers that agree.
func (r *race) networkOf(ctx context.Context, c propagators.Consistency) func() (*propagators.Network, error) {
	if r.networks[c.Key()] == nil {
		r.networks[c.Key()] = sync.OnceValues(func() (network *propagators.Network, err error) {
			err = r.pool.Run(pprof.WithLabels(ctx, pprof.Labels("compile", c.String())), func() (err error) {
				network, err = propagators.Compile(ctx, r.model, c)
				return err
			})
			return network, err
		})
	}
	return r.networks[c.Key()]
}

// counting reports whether nothing but the number of solutions matters.
func (r *race) counting() bool {
	return r.goal.OnSolution == nil && r.goal.Limit == 0 && !r.goal.Optimize && r.seen == nil
}

func (r *race) formTeam(i int, compile func() (*propagators.Network, error)) (*worker.Team, error) {
	network, err := compile()
	if err != nil {
		return nil, err
	}
	racer := &r.racers[i]
	config := worker.Config{
		Method: racer.Method, Decisive: racer.decisive(network),
		Strategy: racer.strategy(network, r.goal), Restarts: racer.Restarts, Seed: racer.seed, Exhaustive: r.goal.exhaustive(),
		Leftmost: r.goal.Leftmost && racer.Method == worker.MAC, Trace: r.goal.Trace,
	}
	if !r.counting() {
		config.OnSolution = func(s *worker.Solution) { r.deliver(i, s) }
	}
	if r.goal.Optimize {
		config.Incumbent = &r.incumbent
	}
	if len(r.racers) > 1 && !r.goal.exhaustive() {
		config.Exchange = &r.exchange
	}
	team := worker.NewTeam(network, config)
	team.SetTurn(racer.turn)
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.teams[i] = team; r.outcome.Winner != nobody {
		team.Stop()
	}
	r.restrain()
	return team, nil
}

// work is one worker of racer i. If another racer wins the right to enumerate,
// the worker joins that one.
func (r *race) work(ctx context.Context, i int, formTeam func() (*worker.Team, error)) error {
	if delay := r.racers[i].delay; delay > 0 {
		select {
		case <-time.After(delay):
			r.mu.Lock()
			r.joined = max(r.joined, i+1)
			r.mu.Unlock()
		case <-ctx.Done():
			return nil
		}
	}
	team, err := formTeam()
	if err != nil {
		return err
	}
	for {
		if err := team.Work(pprof.WithLabels(ctx, pprof.Labels("racer", r.racers[i].Name)), r.pool); err != nil {
			return err
		}
		if team.Complete() && r.claim(i) {
			r.decide(true)
		}
		r.mu.Lock()
		decided, winner := r.decided, r.outcome.Winner
		if winner != nobody {
			team = r.teams[winner]
		}
		r.mu.Unlock()
		switch {
		case decided:
			return errDecided
		case winner == nobody || winner == i:
			return nil
		}
		i = winner
	}
}

// claim makes racer i the winner, unless there is one, and reports whether it is.
func (r *race) claim(i int) bool {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.outcome.Winner == nobody && i < r.running {
		r.outcome.Winner = i
		r.stopTeams(i)
	}
	return r.outcome.Winner == i
}

func (r *race) decide(complete bool) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if !r.decided {
		r.decided, r.outcome.Complete = true, complete
		r.stopTeams(nobody)
	}
}

// stopTeams does not wait for the context: with every core busy, the goroutines
// that watch it may not run for a while.
func (r *race) stopTeams(except int) {
	for i, team := range r.teams {
		if team != nil && i != except {
			team.Stop()
		}
	}
}

// deliver passes on a solution of racer i. When optimising, all racers go on
// from the new bound. Otherwise only the one that finds the first solution goes on
// to the others, so none is repeated.
func (r *race) deliver(i int, s *worker.Solution) {
	if !r.goal.Optimize && !r.claim(i) {
		return
	}
	r.delivery.Lock()
	defer r.delivery.Unlock()
	r.mu.Lock()
	decided := r.decided
	r.mu.Unlock()
	if decided || r.goal.Optimize && !r.incumbent.Improve(s) || r.isRepeat(s) {
		return
	}
	r.mu.Lock()
	r.improved[i] = time.Since(r.start)
	r.mu.Unlock()
	r.outcome.Solutions++
	if r.goal.OnSolution != nil && !r.goal.OnSolution(s, i) || r.outcome.Solutions == r.goal.Limit {
		r.decide(false)
	}
}

// isRepeat reports whether an earlier solution differs from s only in auxiliary variables.
func (r *race) isRepeat(s *worker.Solution) bool {
	if r.seen == nil {
		return false
	}
	var key []byte
	for i, v := range s.Values {
		if !r.model.Auxiliary(i) {
			key = binary.AppendVarint(key, v)
		}
	}
	repeat := r.seen[string(key)]
	r.seen[string(key)] = true
	return repeat
}

// tally gathers the statistics. Racers that only count do so each for itself, so
// the best count stands.
func (r *race) tally() {
	r.outcome.Records = make([][]worker.Record, r.joined)
	for i, team := range r.teams[:r.joined] {
		if team == nil {
			continue
		}
		r.outcome.Records[i] = team.Records()
		var total worker.Stats
		for _, record := range r.outcome.Records[i] {
			total.Add(record.Stats)
		}
		if r.counting() {
			r.outcome.Solutions = max(r.outcome.Solutions, total.Solutions)
		}
	}
}
