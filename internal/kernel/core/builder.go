package core

import (
	"slices"

	"github.com/psolve/psolve/internal/grow"
	"github.com/psolve/psolve/model"
	"github.com/psolve/psolve/trail"
)

// MaxHoles is the size up to which WantHoles enumerates a domain.
const MaxHoles = 1 << 12

// holeBudget caps the clauses of a network that forbid one value of a gap. Further
// gaps get one clause each, which acts only on the bounds.
const holeBudget = 1 << 20

// A Builder collects the variables, propagators and clauses of a network. The
// root domain of a variable never changes; to shrink it, add a unit clause.
type Builder struct {
	trail.Layout

	Entries []Entry
	Watches []Watch // grouped by entry
	Clauses [][]trail.Atom
	// Impatient has the network look for cycles of pushes at once. It is for tests.
	Impatient bool

	constants map[int64]trail.Var
	heeded    []bool          // by variable index; may be short
	holes     int64           // the clauses charged to holeBudget
	done      <-chan struct{} // of the context of Until
	work      int             // since done was last looked at
}

// An Entry is a propagator in a network.
type Entry struct {
	Propagator Propagator
	Kind       string
	Cost       Cost
	Tracked    int32 // the number of variables that it tracks
}

// A Watch wakes an entry on some events of a variable.
type Watch struct {
	Var      trail.Var // not negated
	Entry    int32
	Position int32 // among the tracked variables of the entry, or Untracked
	Events   trail.Events
}

// Untracked is the position of a variable that is watched but not tracked.
const Untracked = -1

// Post adds a propagator. Its kind names it in statistics. The caller must name
// all that it watches before posting another.
func (b *Builder) Post(kind string, cost Cost, p Propagator) Handle {
	b.Poll(ItemWork)
	b.Entries = grow.Append(b.Entries, Entry{Propagator: p, Kind: kind, Cost: cost})
	return Handle{b, int32(len(b.Entries) - 1)}
}

// A Handle subscribes a posted propagator to events.
type Handle struct {
	b     *Builder
	entry int32
}

// Watch wakes the propagator on any of the events of any of vars.
func (h Handle) Watch(events trail.Events, vars ...trail.Var) Handle {
	for _, x := range vars {
		h.watch(x, events, Untracked)
	}
	return h
}

// Track is like Watch, and also tells the propagator which of vars changed.
// Positions count from 0, and continue over calls to Track.
func (h Handle) Track(events trail.Events, vars ...trail.Var) Handle {
	entry := &h.b.Entries[h.entry]
	for _, x := range vars {
		h.watch(x, events, entry.Tracked)
		entry.Tracked++
	}
	return h
}

// WatchAtom wakes the propagator when a may have become true.
func (h Handle) WatchAtom(a trail.Atom) Handle {
	return h.Watch([...]trail.Events{trail.AtLeast: trail.Lower, trail.Equal: trail.Fix, trail.Unequal: trail.Shrink}[a.Relation], a.Var)
}

func (h Handle) watch(x trail.Var, events trail.Events, position int32) {
	if h.b.Poll(ItemWork); x.Negated() {
		events = events.Mirror()
	}
	if events&(trail.Shrink|trail.Hole) != 0 {
		h.b.Heed(x)
	}
	h.b.Watches = grow.Append(h.b.Watches, Watch{x.Abs(), h.entry, position, events})
}

// Const returns a variable that is fixed to v.
func (b *Builder) Const(v int64) trail.Var {
	x, ok := b.constants[v]
	if !ok {
		if b.constants == nil {
			b.constants = map[int64]trail.Var{}
		}
		x = b.NewVar(model.Values(v))
		b.constants[v] = x
	}
	return x
}

// Fixed reports whether the root domain of x has one value.
func (b *Builder) Fixed(x trail.Var) bool { return b.Min(x) == b.Max(x) }

// WantHoles enumerates those of vars that have at most MaxHoles values, and
// reports whether all do.
func (b *Builder) WantHoles(vars ...trail.Var) bool {
	all := true
	for _, x := range vars {
		if b.Size(x) <= MaxHoles {
			b.Enumerate(x)
		} else {
			all = false
		}
	}
	return all
}

// Enumerate is that of the layout, and heeds the holes of x.
func (b *Builder) Enumerate(x trail.Var) {
	b.Heed(x)
	b.Layout.Enumerate(x)
}

// Heed notes that a hole in x may lead to more pruning.
func (b *Builder) Heed(x trail.Var) {
	for len(b.heeded) <= x.Index() {
		b.heeded = append(b.heeded, false)
	}
	b.heeded[x.Index()] = true
}

// Heeded reports whether that is so for what has been posted.
func (b *Builder) Heeded(x trail.Var) bool { return x.Index() < len(b.heeded) && b.heeded[x.Index()] }

// Signed returns a or, unless positive, its negation.
func Signed(a trail.Atom, positive bool) trail.Atom {
	if positive {
		return a
	}
	return a.Not()
}

// Always returns an atom that is true at the root. Its negation is false there.
func (b *Builder) Always() trail.Atom { return trail.Ge(b.Const(1), 1) }

// True reports whether a holds for the whole root domain.
func (b *Builder) True(a trail.Atom) bool {
	switch a.Relation {
	case trail.AtLeast:
		return b.Min(a.Var) >= a.Value
	case trail.Equal:
		return b.Fixed(a.Var) && b.Min(a.Var) == a.Value
	default:
		return !b.Domain(a.Var).Contains(a.Value)
	}
}

// False reports whether a holds for no value of the root domain.
func (b *Builder) False(a trail.Atom) bool { return b.True(a.Not()) }

// Clause requires at least one of atoms. With none, the network has no solution.
func (b *Builder) Clause(atoms ...trail.Atom) {
	if b.Poll(ItemWork * len(atoms)); slices.ContainsFunc(atoms, b.True) {
		return
	}
	atoms = slices.DeleteFunc(slices.Clone(atoms), b.False)
	for i, a := range atoms {
		if atoms[i] = b.Canonical(a); atoms[i].Relation != trail.AtLeast {
			b.WantHoles(a.Var)
		}
	}
	b.Clauses = grow.Append(b.Clauses, atoms)
}

// Canonical rewrites a comparison with a root bound as the bound it amounts to,
// which is cheaper to watch.
func (b *Builder) Canonical(a trail.Atom) trail.Atom {
	if a.Relation == trail.AtLeast {
		return a
	}
	var equal trail.Atom
	switch a.Value {
	case b.Max(a.Var):
		equal = trail.Ge(a.Var, a.Value)
	case b.Min(a.Var):
		equal = trail.Le(a.Var, a.Value)
	default:
		return a
	}
	if a.Relation == trail.Unequal {
		return equal.Not()
	}
	return equal
}

// Restrict requires x to be in allowed.
func (b *Builder) Restrict(x trail.Var, allowed model.Domain) { b.RestrictIf(b.Always(), x, allowed) }

// RestrictIf requires x to be in allowed wherever guard holds.
func (b *Builder) RestrictIf(guard trail.Atom, x trail.Var, allowed model.Domain) {
	root := b.Domain(x)
	ranges := root.Intersect(allowed).Ranges()
	if len(ranges) == 0 {
		b.Clause(guard.Not())
		return
	}
	b.Clause(guard.Not(), trail.Ge(x, ranges[0].Min))
	b.Clause(guard.Not(), trail.Le(x, ranges[len(ranges)-1].Max))
	forbidden := root.Intersect(allowed.Complement()).Intersect(model.Interval(ranges[0].Min, ranges[len(ranges)-1].Max)).Ranges()
	enumerable := root.Size() <= MaxHoles
	for i, above := range ranges[1:] {
		n := 0
		for n < len(forbidden) && forbidden[n].Max < above.Min {
			n++
		}
		gap := model.Ranges(forbidden[:n]...)
		if forbidden = forbidden[n:]; enumerable && b.holes < holeBudget {
			b.holes += gap.Size()
			for v := range gap.All() {
				b.Clause(guard.Not(), trail.Ne(x, v))
			}
		} else if !gap.Empty() {
			b.Clause(guard.Not(), trail.Le(x, ranges[i].Max), trail.Ge(x, above.Min))
		}
	}
}
