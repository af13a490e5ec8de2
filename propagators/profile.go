package propagators

import (
	"sync/atomic"
	"time"

	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/trail"
)

// A Profile is the work of one kind of propagator.
type Profile struct {
	Calls    int64
	Prunings int64 // the domains that calls shrank
	Failures int64
	Time     time.Duration
}

// Add adds other to p.
func (p *Profile) Add(other Profile) {
	p.Calls += other.Calls
	p.Prunings += other.Prunings
	p.Failures += other.Failures
	p.Time += other.Time
}

// StartProfile has every later call to a propagator counted and timed, in the map
// that it returns, by kind. Until then, profiling costs nothing.
func (st *State) StartProfile() map[string]*Profile {
	profiles, epoch := map[string]*Profile{}, time.Now()
	st.measure = func(kind string, p core.Propagator) core.Propagator {
		if profiles[kind] == nil {
			profiles[kind] = new(Profile)
		}
		return &measured{p, profiles[kind], epoch}
	}
	st.runners, st.clauseRunner = make([]core.Propagator, len(st.propagators)), st.measure("clauses", st.clauses)
	for id, p := range st.propagators {
		st.runners[id] = st.measure(st.network.kinds[id], p)
	}
	return profiles
}

type measured struct {
	inner   core.Propagator
	profile *Profile
	epoch   time.Time // the time since is cheaper to read than the time now
}

func (m *measured) Propagate(s *trail.Store, changed []int32) core.Status {
	start := time.Since(m.epoch)
	status := m.inner.Propagate(s, changed)
	m.profile.Time += time.Since(m.epoch) - start
	m.profile.Calls++
	m.profile.Prunings += int64(len(s.Changes()))
	if status == core.Failed {
		m.profile.Failures++
	}
	return status
}

// limitCalls interrupts st after the given number of calls to propagators, by the alarm
// that it returns.
func (st *State) limitCalls(calls int64) (alarm *atomic.Bool) {
	alarm = new(atomic.Bool)
	st.store.SetAlarm(alarm)
	st.runners = make([]core.Propagator, len(st.propagators))
	for id, p := range st.propagators {
		st.runners[id] = rationed{p, &calls, alarm}
	}
	return alarm
}

type rationed struct {
	inner core.Propagator
	left  *int64
	alarm *atomic.Bool
}

func (r rationed) Propagate(s *trail.Store, changed []int32) core.Status {
	if *r.left--; *r.left < 0 {
		r.alarm.Store(true)
	}
	return r.inner.Propagate(s, changed)
}
