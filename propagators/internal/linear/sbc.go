package linear

import (
	"slices"

	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/internal/kernel/words"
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

	needed []uint64 // by number in vars: the failure of a probe rests on its minimum
	note   []int64
}

// shaved starts the note of a bound that a probe has refuted. The numbers in vars of the
// minima behind that follow it; a complemented number stands for a whole domain.
const shaved = -1

// noTerm is the number of no variable.
const noTerm = -1

// maxCutShort is the number of interrupted probes after which a bound counts as having
// passed. A probe cannot be resumed, so a long one would otherwise never end.
const maxCutShort = 8

// PostSBC posts constraints with singleton bounds consistency.
func PostSBC(b *core.Builder, constraints []Constraint) error {
	p := &singleton{system: new(system)}
	for _, c := range postUnshareable(b, constraints) {
		b.Poll(core.ItemWork * len(c.Terms))
		for _, inequality := range c.inequalities() {
			p.rows = append(p.rows, row{terms: inequality.Terms, bound: inequality.Bound})
		}
	}
	if len(p.rows) > 0 {
		p.index(b)
		p.planRevisions(b, false)
		p.track(b.Post("sbc", core.Cubic, p))
	}
	return nil
}

func (p *singleton) Fork() core.Propagator {
	return &singleton{system: p.fork(), needed: words.New(len(p.vars))}
}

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
			if s.Logging() {
				p.notePremises(s, p.next)
			}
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
	p.trace = p.trace[:0]
	p.tracing = s.Logging()
	status := p.settle(s)
	p.tracing = false
	p.queue.Clear()
	s.Backtrack(s.Level() - 1)
	return status
}

// notePremises follows the failed probe of variable v back through its trace, and notes
// the bounds from before the probe that it rests on.
func (p *singleton) notePremises(s *trail.Store, v int) {
	p.note = append(p.note[:0], shaved)
	clear(p.needed)
	p.needRow(p.failed, noTerm)
	for _, c := range slices.Backward(p.trace) {
		if !words.Has(p.needed, int(c.raised)) {
			continue
		}
		words.Remove(p.needed, int(c.raised))
		p.needRow(c.row, c.raised^1)
		if c.jumped {
			p.note = append(p.note, int64(^c.raised))
		}
	}
	words.Remove(p.needed, v^1) // the probe assumed it
	for premise := range words.All(p.needed) {
		p.note = append(p.note, int64(premise))
	}
	s.Note(p.note...)
}

// needRow needs the minima of the terms of row i, but for the one that it capped.
func (p *singleton) needRow(i, capped int32) {
	for _, v := range p.rows[i].vars {
		if v != capped {
			words.Add(p.needed, int(v))
		}
	}
}

// Explain reads the note of a probe, or else that of a row.
func (p *singleton) Explain(r *trail.Reason, a trail.Atom) bool {
	notes := r.Notes()
	if notes[0] != shaved {
		return p.system.Explain(r, a)
	}
	for _, v := range notes[1:] {
		if v < 0 {
			r.AddDomain(p.vars[^v])
		} else {
			r.AddMin(p.vars[v])
		}
	}
	return true
}
