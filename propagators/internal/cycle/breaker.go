// Package cycle stops bounds from creeping.
//
// Where a < b and b < a, each bound pushes the other by one, for as long as the domains
// last. A [Breaker] watches a long fixpoint, notes who pushes what, and works out where such
// a cycle will end: in a conflict, or at a bound that it posts at once. It uses only rules
// that the propagators enforce anyway, so the fixpoint stays the same.
package cycle

import (
	"cmp"
	"slices"

	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/internal/num"
	"github.com/psolve/psolve/trail"
)

const (
	// narrow is the size of domain up to which creeping is harmless.
	narrow = 256
	// A fixpoint takes two calls for each propagator unwatched, within these limits.
	leastPatience = 128
	mostPatience  = 8192
	// firstLimit is the number of pushes that makes a bound a suspect. It doubles after each
	// false alarm.
	firstLimit = 6
	// maxCoeff and maxTerms keep the sum of a rule within 128 bits.
	maxCoeff = 1 << 40
	maxTerms = 1 << 22
)

// A Breaker is a propagator that watches no variable. It is shown each call of a long
// fixpoint, and asks to run when a bound has been pushed suspiciously often.
type Breaker struct {
	pushers    []core.Pusher // by entry; nil where there is none
	firstLimit int64

	record
	limit   int64
	suspect trail.Var
	since   int64 // the time of the first recorded push of the suspect

	rule     core.Rule
	reason   []trail.Atom
	notes    []int64
	walk     []core.Term
	culprits []trail.Var
	frontier []trail.Var
}

// Post adds a breaker for the propagators that b has, if any can creep. It returns its
// entry, and the calls after which a fixpoint must be shown to it: num.Inf if there is none.
func Post(b *core.Builder) (entry int32, after int64) {
	pushesFar := func(w core.Watch) bool {
		b.Poll(1)
		_, pushes := b.Entries[w.Entry].Propagator.(core.Pusher)
		return pushes && (b.Impatient || b.Max(w.Var) > num.Add(b.Min(w.Var), narrow))
	}
	if !slices.ContainsFunc(b.Watches, pushesFar) {
		return 0, num.Inf
	}
	p := &Breaker{pushers: make([]core.Pusher, len(b.Entries)+1), firstLimit: firstLimit}
	for i, e := range b.Entries {
		p.pushers[i], _ = e.Propagator.(core.Pusher)
	}
	b.Post("cycle", core.Constant, p)
	entry = int32(len(b.Entries) - 1)
	if b.Impatient {
		p.firstLimit = 2
		return entry, 0
	}
	return entry, min(leastPatience+2*int64(entry), mostPatience)
}

// Fork returns a breaker that has seen nothing.
func (p *Breaker) Fork() core.Propagator {
	return &Breaker{pushers: p.pushers, firstLimit: p.firstLimit, suspect: noVar}
}

// Observe notes the pending changes of s, which an entry has just made in the given call
// of those shown, counted from 1. It reports whether the breaker should run.
func (p *Breaker) Observe(s *trail.Store, entry int32, call int64) bool {
	if call == 1 {
		p.clear(s)
		p.limit = p.firstLimit
		p.suspect = noVar
	}
	if p.pushers[entry] == nil {
		return false
	}
	for i := range s.Changes() {
		c := &s.Changes()[i]
		if s.Min(c.Var) > c.OldMin {
			p.notePush(c.Var, entry, c.OldMin)
		}
		if s.Max(c.Var) < c.OldMax {
			p.notePush(c.Var.Neg(), entry, -c.OldMax)
		}
	}
	return p.suspect != noVar
}

func (p *Breaker) notePush(x trail.Var, entry int32, from int64) {
	b := p.add(x, entry, from)
	if b.pushes >= p.limit && p.suspect == noVar {
		p.suspect = x
		p.since = b.first
	}
}

// Propagate follows the pushes back from the suspect to a cycle, and moves a bound on it.
func (p *Breaker) Propagate(s *trail.Store, _ []int32) core.Status {
	if p.suspect == noVar {
		return core.Fixpoint
	}
	x := p.findCycle(s, p.suspect)
	p.suspect = noVar
	floor, found := p.prove(s, x)
	p.clear(s)
	if !found {
		p.limit *= 2
		return core.Fixpoint
	}
	return core.Fixpoint.If(p.post(s, x, floor))
}

// findCycle goes from x to what pushes it, and so on, until it comes round. It returns the
// variable of that cycle whose bound is rounded most, or noVar.
func (p *Breaker) findCycle(s *trail.Store, x trail.Var) trail.Var {
	p.walk = p.walk[:0]
	p.culprits = p.culprits[:0]
	for !p.of(x).walked {
		if !p.load(s, x, p.of(x).entry) || p.driver() == noVar {
			return noVar
		}
		p.of(x).walked = true
		p.walk = append(p.walk, core.Term{Coeff: p.rule.Coeff, Var: x})
		p.culprits = append(p.culprits, x.Abs())
		x = p.driver()
	}
	start := slices.IndexFunc(p.walk, func(t core.Term) bool { return t.Var == x })
	return slices.MaxFunc(p.walk[start:], func(a, b core.Term) int { return cmp.Compare(a.Coeff, b.Coeff) }).Var
}

// prove looks for a lower bound of x that is a leap, or num.Inf for a conflict, and leaves its reason.
func (p *Breaker) prove(s *trail.Store, x trail.Var) (floor int64, found bool) {
	if x == noVar {
		return 0, false
	}
	p.reason = p.reason[:0]
	floor = p.escape(s, x)
	if p.leaps(s, x, floor) {
		return floor, true
	}
	p.reason = p.reason[:0]
	return p.eliminate(s, x)
}

// leaps reports whether a bound takes x beyond its domain, or further than it has crept.
func (p *Breaker) leaps(s *trail.Store, x trail.Var, floor int64) bool {
	return floor > s.Max(x) || num.Sub(floor, s.Min(x)) > num.Sub(s.Min(x), p.of(x).from)
}

func (p *Breaker) post(s *trail.Store, x trail.Var, floor int64) bool {
	if s.Logging() {
		p.notes = p.notes[:0]
		for _, a := range p.reason {
			p.notes = append(p.notes, a.Value, int64(a.Var), int64(a.Relation))
		}
		s.Note(p.notes...)
	}
	return floor != num.Inf && s.SetMin(x, floor)
}

// load makes p.rule that of an entry for x, and reports whether there is one to work with.
func (p *Breaker) load(s *trail.Store, x trail.Var, entry int32) bool {
	r := &p.rule
	r.Clear()
	if !p.pushers[entry].Push(s, x, r) || r.Coeff > maxCoeff || len(r.Terms) > maxTerms {
		return false
	}
	if len(r.Options) == 1 {
		r.Follow(r.Options[0].Var, r.Options[0].Offset)
		r.Options = r.Options[:0]
	}
	return !slices.ContainsFunc(r.Terms, func(t core.Term) bool { return t.Coeff > maxCoeff })
}

// moving reports whether the lower bound of x has been pushed along with the suspect.
func (p *Breaker) moving(x trail.Var) bool { return p.lastPush(x) >= p.since }

// driver returns the moving variable of the loaded rule that was pushed last, or noVar.
func (p *Breaker) driver() trail.Var {
	driver, latest := noVar, p.since-1
	consider := func(x trail.Var) {
		if at := p.lastPush(x); at > latest {
			driver, latest = x, at
		}
	}
	for _, o := range p.rule.Options {
		consider(o.Var)
	}
	for _, t := range p.rule.Terms {
		consider(t.Var)
	}
	return driver
}

// Explain cites the reason that was noted.
func (p *Breaker) Explain(r *trail.Reason, _ trail.Atom) bool { return p.ExplainFailure(r) }

// ExplainFailure cites the reason that was noted.
func (*Breaker) ExplainFailure(r *trail.Reason) bool {
	for a := range slices.Chunk(r.Notes(), 3) {
		r.Add(trail.Atom{Value: a[0], Var: trail.Var(a[1]), Relation: trail.Relation(a[2])})
	}
	return true
}

// Culprits returns the variables on the way to the cycle, and on it.
func (p *Breaker) Culprits() []trail.Var { return p.culprits }
