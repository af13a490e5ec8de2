package linear

import (
	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/trail"
)

// singleton is singleton bounds consistency (Lhomme; Lecoutre, Prosser): it fixes
// a variable to one of its bounds, and removes that bound if interval projection on
// the linear constraints then fails. It wakes on bounds. A round without a removal
// costs two propagations for each variable.
type singleton struct {
	*system      // without links
	next     int // the bound to try, by number in vars
	passed   int // the bounds that have passed since anything changed
	cutShort int // the interrupted probes of the next bound
}

// maxCutShort is the number of interrupted probes after which a bound counts as having
// passed. A probe cannot be resumed, so a long one would otherwise never end.
const maxCutShort = 8

// PostSBC posts constraints with singleton bounds consistency.
func PostSBC(b *core.Builder, constraints []Constraint) error {
	p := &singleton{system: new(system)}
	var bounds []int64
	for _, c := range postUnshareable(b, constraints) {
		b.Poll(core.ItemWork * len(c.Terms))
		for _, inequality := range c.inequalities() {
			p.rows, bounds = append(p.rows, row{terms: inequality.Terms}), append(bounds, inequality.Bound)
		}
	}
	if len(p.rows) > 0 {
		p.index(b, bounds)
		p.planRevisions(b, false)
		p.track(b.Post("sbc", core.Cubic, p))
	}
	return nil
}

func (p *singleton) Fork() core.Propagator { return &singleton{system: p.fork()} }

func (p *singleton) Propagate(s *trail.Store, changed []int32) core.Status {
	if len(changed) > 0 {
		p.passed = 0
	}
	if status := p.system.Propagate(s, changed); status != core.Fixpoint {
		return status
	}
	// A probe backtracks, which forgets pending changes: the queue must see them first.
	for ; len(s.Changes()) == 0; p.next, p.passed = (p.next+1)%len(p.vars), p.passed+1 {
		if p.passed == len(p.vars) {
			return core.Fixpoint
		}
		status := p.probe(s, p.next)
		if p.cutShort++; status == core.Unfinished && p.cutShort < maxCutShort {
			return core.Unfinished
		}
		if p.cutShort = 0; status == core.Failed {
			x := p.vars[p.next]
			s.SetMin(x, s.Min(x)+1)
			return core.Unfinished
		}
	}
	return core.Unfinished
}

// probe propagates as if variable v had its smallest value, and then undoes that.
func (p *singleton) probe(s *trail.Store, v int) core.Status {
	x := p.vars[v]
	if s.Fixed(x) {
		return core.Fixpoint
	}
	s.Push()
	s.SetMax(x, s.Min(x))
	p.account(s, int32(v^1))
	status := p.settle(s)
	p.queue.Clear()
	s.Backtrack(s.Level() - 1)
	return status
}
