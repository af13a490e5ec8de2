package linear

import (
	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/trail"
)

// minFan is the number of pairs on one variable from which a loop over them beats the queue.
const minFan = 8

// A Guarded is a constraint that must hold wherever its guard does.
type Guarded struct {
	Guard trail.Atom
	Constraint
}

// IsPair reports whether c is x + y ≤ bound, within 64 bits.
func (c Constraint) IsPair(b *core.Builder) bool {
	return c.Relation == AtMost && len(c.Terms) == 2 && c.Terms[0].Coeff == 1 && c.Terms[1].Coeff == 1 && c.fits(b)
}

// PostPairs is Post for many pairs. A variable that is in many gets one propagator for all of them.
func PostPairs(b *core.Builder, pairs []Guarded) {
	degrees := make([]int32, 2*b.NumVars())
	for _, k := range pairs {
		degrees[k.Terms[0].Var]++
		degrees[k.Terms[1].Var]++
	}
	spokes := map[trail.Var][]pair{}
	for _, k := range pairs {
		b.Poll(core.ItemWork)
		g := guarded{guard: k.Guard, conditional: !b.True(k.Guard)}
		var watched []trail.Var
		for side, t := range k.Terms {
			if degrees[t.Var] >= minFan {
				spokes[t.Var] = append(spokes[t.Var], pair{g, t.Var, k.Terms[1-side].Var, k.Bound})
			} else {
				watched = append(watched, t.Var)
			}
		}
		postRest(b, pair{g, k.Terms[0].Var, k.Terms[1].Var, k.Bound}, watched)
	}
	for x, degree := range degrees {
		if hub := trail.Var(x); degree >= minFan {
			b.Post("x + y ≤ c (fan)", core.Constant, &fan{hub: hub, spokes: spokes[hub]}).Watch(trail.Lower, hub)
		}
	}
}

// postRest posts a pair for the events that no fan looks after, if there are any.
func postRest(b *core.Builder, p pair, watched []trail.Var) {
	if len(watched) > 0 || p.conditional {
		p.subscribe(b.Post("x + y ≤ c", core.Constant, &blamedPair{p, p.scope()}).Watch(trail.Lower, watched...))
	}
}

// A blamedPair knows its variables, since it does not watch them all.
type blamedPair struct {
	pair
	culprits [3]trail.Var
}

func (p *blamedPair) Culprits() []trail.Var { return p.culprits[:] }

func (p *pair) scope() [3]trail.Var { return [...]trail.Var{p.x.Abs(), p.y.Abs(), p.guard.Var.Abs()} }

// A fan does what pairs would when the lower bound of their x, the hub, rises. It costs O(n).
type fan struct {
	hub      trail.Var
	spokes   []pair
	culprits [3]trail.Var
}

func (p *fan) Fork() core.Propagator { return &fan{hub: p.hub, spokes: p.spokes} }

func (p *fan) Culprits() []trail.Var { return p.culprits[:] }

func (p *fan) Propagate(s *trail.Store, _ []int32) core.Status {
	lo := s.Min(p.hub)
	for i := range p.spokes {
		switch k := &p.spokes[i]; {
		case lo+s.Max(k.y) <= k.bound:
		case lo+s.Min(k.y) <= k.bound:
			if k.on(s) {
				s.Note(int64(i))
				s.SetMax(k.y, k.bound-lo)
			}
		case !k.off(s):
			s.Note(int64(i), 1)
			spared := s.Post(k.guard.Not())
			if !spared {
				p.culprits = k.scope()
				return core.Failed
			}
		}
	}
	return core.Progress // A guard may be on the hub.
}

// Explain is that of the noted spoke. A second note says that it could not hold.
func (p *fan) Explain(r *trail.Reason, a trail.Atom) bool {
	k := &p.spokes[r.Notes()[0]]
	terms := []Term{{1, k.x}, {1, k.y}}
	if len(r.Notes()) > 1 {
		return explainExcess(r, terms, k.bound, noAssumption())
	}
	return k.addGuard(r) && explainExcess(r, terms, k.bound, a.Not())
}

// ExplainFailure is never needed: a fan fails by posting against a guard.
func (*fan) ExplainFailure(*trail.Reason) bool { return false }

// Push states the tightest spoke that bounds x.
func (p *fan) Push(s *trail.Store, x trail.Var, r *core.Rule) bool {
	var tightest *pair
	for i := range p.spokes {
		if k := &p.spokes[i]; k.y == x.Neg() && k.on(s) && (tightest == nil || k.bound < tightest.bound) {
			tightest = k
		}
	}
	return tightest != nil && tightest.Push(s, x, r)
}
