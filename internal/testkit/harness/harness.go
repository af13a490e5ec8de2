// Package harness tests propagators against brute force.
//
// Given a small model as the definition, it checks that propagation loses no
// solution, accepts no other assignment, reaches the strength claimed for it,
// and does all that after backtracking, a steal or an interruption as well. It also
// checks every explanation, the clauses that are learnt from them, and the rules of pushers.
package harness

import (
	"errors"
	"slices"

	"pgregory.net/rapid"

	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/internal/num"
	"github.com/psolve/psolve/internal/testkit/brute"
	"github.com/psolve/psolve/internal/testkit/randmodel"
	"github.com/psolve/psolve/model"
	"github.com/psolve/psolve/propagators"
	"github.com/psolve/psolve/trail"
)

// A Strength is what a propagator claims about its fixpoints.
type Strength uint8

const (
	// Sound claims only that the solutions are right.
	Sound Strength = iota
	// Bounds claims that every bound is in a solution in which the other
	// variables lie between their bounds.
	Bounds
	// Domain claims that every value is in a solution.
	Domain
)

// A Case is a model with few assignments, and the propagators to test on it.
type Case struct {
	Model    *model.Model
	Strength Strength
	// Also, if set, checks a further claim about the domains at each fixpoint.
	Also func(t *rapid.T, domains []model.Domain)

	// Post posts the propagators, given a variable for each one of the model.
	// If it is nil, the model is compiled with Consistency instead.
	Post        func(b *core.Builder, vars []trail.Var)
	Consistency propagators.Consistency

	// Post is also tried on domains that are too wide to enumerate and are
	// narrowed afterwards, where only soundness is checked. Huge lets such a
	// domain span all 64 bits; Narrow turns this off. Without Post, Huge excuses
	// a model that is refused for its size.
	Huge, Narrow bool
}

// Check runs one case.
func Check(t *rapid.T, c Case) {
	if err := c.Model.Err(); err != nil {
		t.Fatalf("bad model: %v", err)
	}
	randmodel.Log(t, c.Model)
	r := &run{t: t, Case: c}
	network := r.build()
	r.solutions = brute.Solutions(c.Model)
	r.state = network.Root().Clone()
	if !r.propagate() {
		return
	}
	root := r.state.Clone()
	r.wander(root)
	r.state, r.path, r.assignments = root.Clone(), nil, nil
	found := r.search()
	slices.SortFunc(found, slices.Compare)
	if found = slices.CompactFunc(found, slices.Equal); !slices.EqualFunc(found, r.solutions, slices.Equal) {
		t.Fatalf("search found %v, want %v", found, r.solutions)
	}
	r.checkLearning(root)
}

// A run is a case under test.
type run struct {
	Case
	t           *rapid.T
	vars        []trail.Var
	solutions   [][]int64
	assignments [][]int64 // the solutions that search has found, with their hidden variables
	pushers     []pusher
	state       *propagators.State
	path        []trail.Atom // the decisions in force, one for each level
}

func (r *run) build() *propagators.Network {
	if r.Post == nil {
		network, err := r.compile()
		if r.Huge && errors.Is(err, propagators.ErrWideOperand) {
			r.t.Skip(err)
		}
		if err != nil {
			r.t.Fatalf("compile: %v", err)
		}
		for i := range r.Model.NumVars() {
			r.vars = append(r.vars, trail.VarAt(i))
		}
		return network
	}
	b := new(core.Builder)
	widen := !r.Narrow && rapid.IntRange(0, 3).Draw(r.t, "widen") == 3
	for i := range r.Model.NumVars() {
		domain, margin := r.Model.Domain(i), int64(0)
		if widen {
			margin = rapid.SampledFrom([]int64{0, core.MaxHoles, 1 << 20, num.Inf}).Draw(r.t, "margin")
		}
		if margin == 0 {
			r.vars = append(r.vars, b.NewVar(domain))
			continue
		}
		if r.Strength, r.Also = Sound, nil; !r.Huge {
			margin = min(margin, 1<<20)
		}
		lo, hi := max(num.Sub(domain.Min(), margin), model.MinValue), min(num.Add(domain.Max(), margin), model.MaxValue)
		r.vars = append(r.vars, b.NewVar(model.Interval(lo, hi)))
	}
	for i, x := range r.vars {
		b.Restrict(x, r.Model.Domain(i))
	}
	r.Post(b, slices.Clone(r.vars))
	r.inspect(b, true)
	return propagators.Assemble(b)
}

// inspect notes the pushers of b. It adds interruptions, or else has cycles broken at once.
func (r *run) inspect(b *core.Builder, mayInterrupt bool) {
	r.pushers = pushersOf(b)
	if mayInterrupt && rapid.Bool().Draw(r.t, "interrupt") {
		interruptAll(r.t, b)
		return
	}
	b.Impatient = true
}

// wander takes random decisions, backtracks, and steals.
func (r *run) wander(root *propagators.State) {
	var history [][]model.Domain // the domains under each decision of the path
	backtrack := func(level int) {
		r.state.Backtrack(level)
		if got := r.domains(); !slices.EqualFunc(got, history[level], sameDomain) {
			r.t.Fatalf("backtracking gave %v, want %v", got, history[level])
		}
		r.path, history = r.path[:level], history[:level]
	}
	for range 12 {
		action := rapid.IntRange(0, 5).Draw(r.t, "action")
		open := slices.DeleteFunc(slices.Clone(r.vars), r.state.Store().Fixed)
		switch {
		case len(open) > 0 && action < 4:
			history = append(history, r.domains())
			if !r.decide(r.drawAtom(open)) {
				backtrack(len(r.path) - 1)
			}
		case len(r.path) == 0:
		case action == 4:
			backtrack(rapid.IntRange(0, len(r.path)-1).Draw(r.t, "level"))
		default:
			r.steal(root)
			r.branchOff()
		}
	}
}

// steal replays the path on a fresh state in one go, as a thief would.
func (r *run) steal(root *propagators.State) {
	thief := *r
	thief.assignments = nil
	thief.state = root.Clone()
	thief.state.Push()
	for _, a := range r.path {
		if !thief.state.Store().Post(a) {
			r.t.Fatalf("the thief cannot post %v of %v", a, r.path)
		}
	}
	if thief.propagate() {
		thief.search()
	}
}

// branchOff searches a copy whose root is the present node, as a neighbourhood does, and checks its reasons.
func (r *run) branchOff() {
	part := *r
	part.assignments = nil
	root := r.state.Clone()
	part.state = root.Clone()
	part.search()
	part.checkLearning(root)
}

func (r *run) drawAtom(open []trail.Var) trail.Atom {
	s, x := r.state.Store(), rapid.SampledFrom(open).Draw(r.t, "variable")
	values := slices.AppendSeq([]int64{s.Min(x)}, r.Model.Domain(x.Index()).Intersect(s.Domain(x)).All())
	v := rapid.SampledFrom(values).Draw(r.t, "value")
	atoms := []trail.Atom{trail.Le(x, v), trail.Ge(x, v), trail.Eq(x, v)}
	if s.Enumerated(x) {
		atoms = append(atoms, trail.Ne(x, v), trail.Ne(x, v))
	}
	return rapid.SampledFrom(atoms).Draw(r.t, "decision")
}

func (r *run) decide(a trail.Atom) bool {
	r.state.Push()
	r.path = append(slices.Clip(r.path), a)
	r.state.Store().Post(a)
	return r.propagate()
}

// search returns every full assignment that propagation accepts from here on,
// and checks each node on the way.
func (r *run) search() (found [][]int64) {
	s := r.state.Store()
	for i := range s.NumVars() {
		if x := trail.VarAt(i); !s.Fixed(x) {
			level, path := s.Level(), r.path
			lowerHalf := trail.Le(x, s.Min(x)+int64(uint64(s.Max(x)-s.Min(x))/2))
			for _, a := range []trail.Atom{lowerHalf, lowerHalf.Not()} {
				if r.decide(a) {
					found = append(found, r.search()...)
				}
				r.state.Backtrack(level)
				r.path = path
			}
			return found
		}
	}
	r.assignments = append(r.assignments, assignmentOf(s))
	values := make([]int64, len(r.vars))
	for i, x := range r.vars {
		values[i] = s.Min(x)
	}
	if err := r.Model.Check(values); err != nil {
		r.t.Fatalf("under %v, propagation accepts %v, but %v", r.path, values, err)
	}
	return [][]int64{values}
}
