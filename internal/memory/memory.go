// Package memory keeps the Go runtime's memory within a limit.
package memory

import (
	"context"
	"errors"
	"runtime/debug"
	"runtime/metrics"
	"sync"
	"time"
)

// ErrLimit is the cause of a context that [Guard] has ended.
var ErrLimit = errors.New("the memory limit is reached")

// The marks, as shares of the limit.
const (
	roomy     = 0.70 // nothing is given up while what is live stays below it
	crowded   = 0.78 // time to collect the garbage, and see
	full      = 0.85 // too much that is live to go on
	collected = 0.89 // takes the place of crowded once there is nothing to give up
	critical  = 0.95 // no time even to collect
)

const (
	sampleInterval = 2 * time.Millisecond
	// reliefDelay is about how long it takes for what is given up to become garbage.
	reliefDelay = 30 * time.Millisecond
)

// Used returns the bytes that the runtime holds, as GOMEMLIMIT counts them.
func Used() int64 {
	samples := []metrics.Sample{{Name: "/memory/classes/total:bytes"}, {Name: "/memory/classes/heap/released:bytes"}}
	metrics.Read(samples)
	return int64(samples[0].Value.Uint64() - samples[1].Value.Uint64())
}

// Allocated returns the bytes that the process has allocated, freed or not, while f ran.
func Allocated(f func()) int64 {
	samples := []metrics.Sample{{Name: "/gc/heap/allocs:bytes"}}
	metrics.Read(samples)
	before := samples[0].Value.Uint64()
	f()
	metrics.Read(samples)
	return int64(samples[0].Value.Uint64() - before)
}

// Room returns how many more bytes would leave the process well within limit. It
// collects the garbage only if there would otherwise be fewer than wanted.
func Room(limit, wanted int64) int64 {
	if room := share(limit, roomy) - Used(); room >= wanted {
		return room
	}
	debug.FreeOSMemory()
	return share(limit, roomy) - Used()
}

func share(limit int64, mark float64) int64 { return int64(mark * float64(limit)) }

// Guard returns a context that ends with the cause ErrLimit just before the runtime
// holds limit bytes; 0 means never. Before that, it calls relieve to have something given
// up, until that returns false. stop ends the context and waits for the guard.
func Guard(ctx context.Context, limit int64, relieve func() bool) (guarded context.Context, stop func()) {
	guarded, cancel := context.WithCancelCause(ctx)
	var watchers sync.WaitGroup
	if limit > 0 {
		if Used() > share(limit, critical) {
			if debug.FreeOSMemory(); Used() > share(limit, critical) {
				cancel(ErrLimit)
			}
		}
		watchers.Go(func() { // It keeps watch while the other collects.
			if await(guarded, share(limit, critical)) {
				cancel(ErrLimit)
			}
		})
		watchers.Go(func() {
			if shed(guarded, limit, relieve) {
				cancel(ErrLimit)
			}
		})
	}
	return guarded, func() {
		cancel(nil)
		watchers.Wait()
	}
}

// shed gives things up as memory fills. It returns true when that is not enough, and
// false when ctx ends.
func shed(ctx context.Context, limit int64, relieve func() bool) bool {
	for mark := crowded; await(ctx, share(limit, mark)); {
		debug.FreeOSMemory()
		switch live := Used(); {
		case live < share(limit, roomy):
			mark = crowded
		case relieve():
			sleep(ctx, reliefDelay)
		case live > share(limit, full):
			return true
		default:
			mark = collected
		}
	}
	return false
}

// await returns true once more than level is used, and false when ctx ends.
func await(ctx context.Context, level int64) bool {
	for ctx.Err() == nil && Used() <= level {
		sleep(ctx, sampleInterval)
	}
	return ctx.Err() == nil
}

func sleep(ctx context.Context, d time.Duration) {
	select {
	case <-ctx.Done():
	case <-time.After(d):
	}
}
