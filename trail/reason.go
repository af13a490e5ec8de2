package trail

import "math/bits"

// A Reason collects atoms that explain a change or a failure. Its queries answer for
// the moment just before that, and every atom added must have held then. Atoms that
// hold at the root may be added or left out.
type Reason struct {
	// Atoms holds what was added.
	Atoms []Atom

	log    *Log
	before int32
	cause  Cause
}

// A Witness explains the changes of the sources that the log does not know.
type Witness interface {
	// Explain adds atoms that imply a. That is the atom that cause posted or, for a
	// bound, perhaps a weaker one that did not yet hold.
	Explain(r *Reason, cause Cause, a Atom)
	// ExplainFailure adds atoms that cannot all hold.
	ExplainFailure(r *Reason, cause Cause)
}

// Explain fills r with the reason for a, a result of Entry.Weakest for the entry at
// the given position, which must not be a decision.
func (l *Log) Explain(r *Reason, w Witness, position int32, a Atom) {
	e := &l.Entries[position]
	*r = Reason{r.Atoms[:0], l, position, e.Cause}
	switch e.Source {
	case equated:
		r.Add(Eq(e.Var, e.Value))
	case skipped:
		r.AddMin(e.Var)
		r.addGone(e.Var, e.old, a.Value-1)
	case summarised:
		r.addDecisions(e.Level)
	default:
		w.Explain(r, e.Cause, a)
	}
}

// ExplainConflict fills r with true atoms that cannot all hold, after the current
// cause has failed.
func (l *Log) ExplainConflict(r *Reason, w Witness) {
	*r = Reason{r.Atoms[:0], l, int32(len(l.Entries)), l.cause}
	switch refused := l.refusal; {
	case !refused.happened:
		w.ExplainFailure(r, l.cause)
	case refused.whole:
		r.cause = refused.cause
		for v := range l.store.Values(refused.atom.Var) {
			w.Explain(r, r.cause, Ne(refused.atom.Var, v))
		}
		r.AddDomain(refused.atom.Var)
	default:
		r.cause = refused.cause
		w.Explain(r, r.cause, refused.atom)
		r.Add(refused.atom.Not())
	}
}

// Notes returns the numbers of the propagator's last call to [Store.Note] before the
// change or failure, if it made one during the same run.
func (r *Reason) Notes() []int64 {
	at := r.cause.Detail
	if at == 0 {
		return nil
	}
	return r.log.notes[at : at+int32(r.log.notes[at-1])]
}

// Root returns the domains at level 0, to be read only.
func (r *Reason) Root() *Store { return r.log.root }

// Min returns the smallest value that x had.
func (r *Reason) Min(x Var) int64 { return r.log.minBefore(x, r.before) }

// Max returns the largest value that x had.
func (r *Reason) Max(x Var) int64 { return -r.Min(x.Neg()) }

// Fixed reports whether x had one value.
func (r *Reason) Fixed(x Var) bool { return r.Min(x) == r.Max(x) }

// Contains reports whether v was a value of x.
func (r *Reason) Contains(x Var, v int64) bool {
	if a := Ne(x, v); !r.log.store.Contains(x, v) {
		return r.log.holePosition(a) >= r.before
	} else if len(r.log.looseAt) > 0 {
		at, removed := r.log.looseAt[a]
		return !removed || at >= r.before
	}
	return true
}

// Words returns, at the start of space, the bits that x had. It is enumerated and not negated.
func (r *Reason) Words(x Var, space []uint64) []uint64 {
	l, root := r.log, r.log.root
	now, had := l.store.Words(x), append(space[:0], root.Words(x)...)
	first, last := root.BitOf(x, r.Min(x)), root.BitOf(x, r.Max(x))
	clear(had[:first/wordBits])
	clear(had[last/wordBits+1:])
	had[first/wordBits] &= ^uint64(0) << (first % wordBits)
	had[last/wordBits] &= ^uint64(0) >> (wordBits - 1 - last%wordBits)
	holes := l.holeAt[l.firstHole[x.Index()]:]
	for w := first / wordBits; w <= last/wordBits; w++ {
		for lost := had[w] &^ now[w]; lost != 0; lost &= lost - 1 {
			bit := w*wordBits + bits.TrailingZeros64(lost)
			if at := holes[bit]; at < r.before && l.states(at, Ne(x, root.ValueAt(x, bit))) {
				had[w] ^= lost & -lost
			}
		}
	}
	return had
}

// True reports whether a held.
func (r *Reason) True(a Atom) bool {
	switch a.Relation {
	case AtLeast:
		return r.Min(a.Var) >= a.Value
	case Equal:
		at, stated := r.log.Position(a)
		return stated && at < r.before || r.Min(a.Var) == a.Value && r.Max(a.Var) == a.Value
	default:
		return !r.Contains(a.Var, a.Value)
	}
}

// Add adds an atom.
func (r *Reason) Add(a Atom) { r.Atoms = append(r.Atoms, a) }

// AddMin adds the lower bound that x had.
func (r *Reason) AddMin(x Var) { r.Add(Ge(x, r.Min(x))) }

// AddMax adds the upper bound that x had.
func (r *Reason) AddMax(x Var) { r.AddMin(x.Neg()) }

// addDecisions adds those of the levels up to the given one.
func (r *Reason) addDecisions(level int32) {
	for _, m := range r.log.marks[:level] {
		if first := &r.log.Entries[m.entries]; first.Source == Decided {
			r.Add(first.Atom)
		}
	}
}

// addGone adds that x had none of the values from lo to hi, by one bound if it can.
func (r *Reason) addGone(x Var, lo, hi int64) {
	switch {
	case lo == hi:
		r.Add(Ne(x, lo))
	case lo > hi:
	case hi < r.Min(x):
		r.Add(Ge(x, hi+1))
	case lo > r.Max(x):
		r.Add(Le(x, lo-1))
	default:
		for v := r.Root().Next(x, lo-1); v <= hi; v = r.Root().Next(x, v) {
			r.Add(Ne(x, v))
		}
	}
}

// AddDomain adds all that was known of x.
func (r *Reason) AddDomain(x Var) {
	lo, hi := r.Min(x), r.Max(x)
	if lo == hi {
		r.Add(Eq(x, lo))
		return
	}
	r.Add(Ge(x, lo))
	r.Add(Le(x, hi))
	r.addHoles(x, lo, hi)
}

// addHoles adds each value from lo to hi that x had lost since the root, if x is enumerated.
func (r *Reason) addHoles(x Var, lo, hi int64) {
	if root := r.Root(); root.Enumerated(x) {
		for v := root.Next(x, lo-1); v <= hi; v = root.Next(x, v) {
			if !r.Contains(x, v) {
				r.Add(Ne(x, v))
			}
		}
	}
}
