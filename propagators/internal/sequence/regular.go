// The relation: an automaton, deterministic or not, accepts the terms. It is
// unrolled into layers, as in "A Regular Language Membership Constraint for Finite
// Sequences of Variables" by Pesant. A state or a value stays as long as an edge
// with all its parts left has it. States are bits, and edges go in bundles.
//
// Domain consistent. Woken by any removal, O(live bundles) for each layer whose
// term or states changed, idempotent.

package sequence

import (
	"math/bits"
	"slices"

	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/model"
	"github.com/psolve/psolve/propagators/internal/arith"
	"github.com/psolve/psolve/trail"
)

// Automata posts regular constraints to one builder. Those with the same slice of
// transitions share their layers. The zero value is ready, for one goroutine.
type Automata struct{ known map[transitionsKey]*automaton }

type transitionsKey struct {
	first  *model.Transition
	length int
}

type regular struct {
	stages []stage

	stale            []bool // by stage; all false after a call that was not interrupted
	paused           sweep
	from, to, values []uint64
	finishing        []uint64 // for explanations: sets of states, last layer first
}

// A sweep goes up and down between lo and hi, until no stage is pending.
type sweep struct{ lo, hi, pending, at, direction int }

// A stage is a layer at its place in one constraint.
type stage struct {
	*layer
	x             trail.Var  // not negated
	before, after trail.Cell // the live states
	live          trail.Cell // the live bundles, unless the layer is small
}

// Regular requires some run of transitions to read vars, from start to one of
// finals. It reports false if the automaton is too large to unroll; then the
// constraint is not enforced. The transitions must not change while c is in use.
func (c *Automata) Regular(b *core.Builder, vars []trail.Var, transitions []model.Transition, start int, finals []int) bool {
	if len(vars) == 0 || len(transitions) == 0 {
		if len(vars) > 0 || !slices.Contains(finals, start) {
			b.Clause()
		}
		return true
	}
	a := c.automaton(b, transitions)
	vars, columns := slices.Clone(vars), make([]*column, len(vars))
	for i, x := range vars {
		vars[i] = enumerable(b, x, a.alphabet)
		columns[i] = a.column(vars[i])
	}
	first, last := a.named(start), a.named(finals...)
	layers := a.unroll(columns, first, last, true)
	if layers == nil {
		if layers = a.unroll(columns, first, last, false); layers == nil {
			return false
		}
	}
	p := &regular{stages: make([]stage, len(vars))}
	after := newFullSet(b, len(last.states))
	for i, l := range slices.Backward(layers) {
		st := stage{layer: l, x: vars[i].Abs(), before: newFullSet(b, len(l.from.states)), after: after}
		if !l.small {
			st.live = newFullSet(b, len(l.bundles))
		}
		p.stages[i], after = st, st.before
	}
	b.Post("regular", core.LogLinear, p).Track(trail.Shrink, vars...)
	return true
}

func (c *Automata) automaton(b *core.Builder, transitions []model.Transition) *automaton {
	key := transitionsKey{&transitions[0], len(transitions)}
	if c.known == nil {
		c.known = map[transitionsKey]*automaton{}
	}
	if c.known[key] == nil {
		c.known[key] = newAutomaton(b, transitions)
	}
	return c.known[key]
}

// enumerable returns x or, if it is too wide, a twin with only values of alphabet.
func enumerable(b *core.Builder, x trail.Var, alphabet model.Domain) trail.Var {
	if b.Size(x) <= core.MaxHoles {
		return x
	}
	domain := b.Domain(x).Intersect(alphabet)
	if domain.Empty() {
		b.Clause()
		return b.Const(0)
	}
	twin := b.NewVar(domain)
	arith.Equal(b, x, twin, 0)
	return twin
}

// newFullSet adds cells with the first n bits set.
func newFullSet(b *core.Builder, n int) trail.Cell {
	words := slices.Repeat([]uint64{^uint64(0)}, trail.WordsFor(n))
	if n%wordBits != 0 {
		words[len(words)-1] = 1<<(n%wordBits) - 1
	}
	return b.NewCells(words...)
}

func (p *regular) Fork() core.Propagator {
	var states, values int
	for _, st := range p.stages {
		states, values = max(states, st.fromWords, st.toWords), max(values, st.valueWords)
	}
	return &regular{
		stages: p.stages, stale: make([]bool, len(p.stages)),
		from: make([]uint64, states), to: make([]uint64, states), values: make([]uint64, values),
	}
}

// Propagate sweeps up and down over the stale stages. Once each way is enough,
// unless a variable is repeated.
func (p *regular) Propagate(s *trail.Store, changed []int32) core.Status {
	w := sweep{lo: len(p.stages), direction: 1}
	resumed := p.paused.pending > 0
	if resumed {
		w, p.paused = p.paused, sweep{}
	}
	for _, i := range changed {
		w.mark(p.stale, int(i))
	}
	if !resumed {
		w.at = w.lo
	}
	for w.pending > 0 {
		i := w.at
		revised := p.stale[i]
		if revised {
			p.stale[i] = false
			w.pending--
			s.Note(int64(i))
			lostBefore, lostAfter, ok := p.revise(s, &p.stages[i])
			if !ok {
				clear(p.stale[w.lo : w.hi+1])
				return core.Failed
			}
			if lostBefore && i > 0 {
				w.mark(p.stale, i-1)
			}
			if lostAfter && i+1 < len(p.stale) {
				w.mark(p.stale, i+1)
			}
		}
		if next := i + w.direction; next < w.lo || next > w.hi {
			w.direction = -w.direction
		}
		if w.at += w.direction; revised && w.pending > 0 && s.Interrupted() {
			p.paused = w
			return core.Unfinished
		}
	}
	return core.Fixpoint
}

// mark makes stage i stale.
func (w *sweep) mark(stale []bool, i int) {
	if !stale[i] {
		stale[i], w.lo, w.hi, w.pending = true, min(w.lo, i), max(w.hi, i), w.pending+1
	}
}

// revise removes the states and values of a stage that are on no live edge. It
// reports on which sides states were lost, and whether any edge is left.
func (p *regular) revise(s *trail.Store, st *stage) (lostBefore, lostAfter, ok bool) {
	if !st.small {
		return p.reviseLarge(s, st)
	}
	before, after, domain := s.Cell(st.before), s.Cell(st.after), s.Word(st.x)
	var from, to, values uint64
	for i := range st.bundles {
		b := &st.bundles[i]
		if sources, targets := b.follow(before, after); targets != 0 && b.values&domain != 0 {
			from, to, values = from|sources, to|targets, values|b.values
		}
	}
	return update(s, st.before, from), update(s, st.after, to), domain&^values == 0 || values != 0 && s.KeepWord(st.x, values)
}

func (p *regular) reviseLarge(s *trail.Store, st *stage) (lostBefore, lostAfter, ok bool) {
	before, after, domain := s.Cells(st.before, st.fromWords), s.Cells(st.after, st.toWords), s.Words(st.x)
	from, to, values := p.from[:len(before)], p.to[:len(after)], p.values[:len(domain)]
	clear(from)
	clear(to)
	clear(values)
	for w, live := range s.Cells(st.live, trail.WordsFor(len(st.bundles))) {
		for rest := live; rest != 0; rest &= rest - 1 {
			b := &st.bundles[w*wordBits+bits.TrailingZeros64(rest)]
			sources, targets := b.follow(before[b.fromWord], after[b.toWord])
			if targets == 0 || b.values&domain[b.valueWord] == 0 {
				live ^= rest & -rest
				continue
			}
			from[b.fromWord] |= sources
			to[b.toWord] |= targets
			values[b.valueWord] |= b.values
			ok = true
		}
		update(s, st.live+trail.Cell(w), live)
	}
	return updateAll(s, st.before, from), updateAll(s, st.after, to), ok && s.Keep(st.x, values)
}

// update writes a cell, and reports whether that changed it.
func update(s *trail.Store, c trail.Cell, word uint64) bool {
	if s.Cell(c) == word {
		return false
	}
	s.SetCell(c, word)
	return true
}

func updateAll(s *trail.Store, first trail.Cell, words []uint64) (changed bool) {
	for w, word := range words {
		changed = update(s, first+trail.Cell(w), word) || changed
	}
	return changed
}
