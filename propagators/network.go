// Package propagators compiles a model to a network of propagators, and runs
// them to a fixpoint.
//
// A [Network] is built once and shared. Each worker has its own [State].
//
// Programs that only want to solve a model use package engine.
package propagators

import (
	"context"
	"errors"
	"slices"

	"github.com/psolve/psolve/internal/kernel/clause"
	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/model"
	"github.com/psolve/psolve/propagators/internal/compile"
	"github.com/psolve/psolve/propagators/internal/cycle"
	"github.com/psolve/psolve/propagators/internal/rewrite"
	"github.com/psolve/psolve/trail"
)

// ErrWideOperand is wrapped by the error for an operand or an objective that can exceed 64 bits.
var ErrWideOperand = compile.ErrWideOperand

// A Network is a compiled model. It is read-only, so goroutines may share it.
type Network struct {
	entries  []entry
	kinds    []string    // by entry
	scopes   []trail.Var // of all entries, end to end
	watchers []watcher   // of all variables, end to end
	spans    []span      // by variable index
	tracked  int32       // the number of tracked variables over all entries

	// breaker is the entry that is shown each call of a fixpoint after the first patience.
	breaker  int32
	patience int64

	model  *model.Model
	layout compile.Result
	root   *State // before any propagation
}

type entry struct {
	propagator       core.Propagator
	scopeLo, scopeHi int32
}

// A watcher wakes an entry on some events of the variable whose span it is in.
type watcher struct {
	entry int32
	note  int32 // the number of this tracked variable in the network, or core.Untracked
}

// A span holds where each segment of a variable's watchers starts, and where the last ends.
type span [numSegments + 1]int32

// The segments, by what their watchers wait for. In this order, those that a change
// wakes are next to each other, but for the last.
const (
	onLower = iota
	onBounds
	onShrink
	onUpper
	onFix
	numSegments
)

// segmentOf returns the narrowest segment that is woken by all the given events.
func segmentOf(events trail.Events) int {
	switch {
	case events == trail.Lower:
		return onLower
	case events == trail.Upper:
		return onUpper
	case events == trail.Fix:
		return onFix
	case events&(trail.Shrink|trail.Hole) == 0:
		return onBounds
	default:
		return onShrink
	}
}

// woken returns the watchers for a change, without those that wait for it to be fixed.
func (sp *span) woken(events trail.Events) (start, end int32) {
	const starts = onShrink | onLower<<4 | onBounds<<8 | onLower<<12 // by the bounds that moved
	return sp[starts>>(4*(events&trail.Bounds))&3], sp[onUpper+(events&trail.Upper)>>1]
}

// Compile builds the network that enforces the given consistency on m.
func Compile(ctx context.Context, m *model.Model, c Consistency) (*Network, error) {
	if m == nil {
		return nil, errors.New("the model is nil")
	}
	if err := m.Err(); err != nil {
		return nil, err
	}
	options := c.options()
	n, err := build(ctx, m, options)
	// Only "auto" is sure to return from each call soon.
	if err != nil || !options.Binary.Selective || options.Linear != nil {
		return n, err
	}
	if options.Domains = n.boundedDomains(ctx); options.Domains == nil {
		return n, nil
	}
	return build(ctx, m, options)
}

// unbounded is the size from which a domain is as good as undeclared.
const unbounded = 1 << 40

// boundedDomains propagates a little at the root, and returns the domains of the
// model if that has bounded any that were not. Compiled again with those, the
// network can do with 64-bit arithmetic.
func (n *Network) boundedDomains(ctx context.Context) []model.Domain {
	var open []trail.Var
	for i := range n.model.NumVars() {
		if x := trail.VarAt(i); n.root.store.Size(x) >= unbounded {
			open = append(open, x)
		}
	}
	if open == nil {
		return nil
	}
	st := n.root.Clone()
	alarm := st.limitCalls(64 * int64(len(n.entries)+len(open)))
	defer context.AfterFunc(ctx, func() { alarm.Store(true) })()
	if st.Propagate() == Wipeout || !slices.ContainsFunc(open, func(x trail.Var) bool { return st.store.Size(x) < unbounded }) {
		return nil
	}
	domains := make([]model.Domain, n.model.NumVars())
	for i := range domains {
		domains[i] = n.model.Domain(i).Intersect(st.store.Domain(trail.VarAt(i)))
	}
	for _, d := range n.layout.Derived {
		domains[d.Index] = n.model.Domain(d.Index)
	}
	return domains
}

func build(ctx context.Context, m *model.Model, options compile.Options) (*Network, error) {
	b := new(core.Builder)
	layout, err := compile.Model(ctx, b, m, options)
	if err != nil {
		return nil, err
	}
	core.Inspect(ctx, b)
	var n *Network
	err = b.Until(ctx, func() error {
		n = Assemble(b)
		n.model, n.layout = m, layout
		return nil
	})
	return n, err
}

// Assemble makes a network of what a family of propagators has posted. Only this
// module can call it, which it does in tests.
func Assemble(b *core.Builder) *Network {
	n := new(Network)
	n.breaker, n.patience = cycle.Post(b)
	slots := n.addEntries(b)
	n.addWatchers(b, slots)
	b.Entries, b.Watches = nil, nil // for the collector, since a large model is near its peak here
	store := b.Store(b.Poll)
	b.Layout = trail.Layout{}
	b.PollNow()
	n.root = n.newState(store, clause.New(store.NumVars()), slots)
	n.root.start(b)
	return n
}

// addEntries takes over the propagators of b, and returns their places in a queue.
func (n *Network) addEntries(b *core.Builder) []slot {
	n.entries, n.kinds = make([]entry, len(b.Entries)), make([]string, len(b.Entries))
	n.scopes = make([]trail.Var, 0, len(b.Watches))
	slots := make([]slot, len(b.Entries))
	lastWatcher := make([]int32, b.NumVars()) // one more than the entry
	watches := b.Watches
	for i, e := range b.Entries {
		slots[i] = slot{batch: 1, cost: e.Cost, firstNote: n.tracked}
		n.tracked += e.Tracked
		b.Poll(core.ItemWork + int(e.Tracked))
		start := len(n.scopes)
		for ; len(watches) > 0 && watches[0].Entry == int32(i); watches = watches[1:] {
			switch x := watches[0].Var; {
			case b.Fixed(x):
			case lastWatcher[x.Index()] == int32(i+1):
				slots[i].aliased = true
			default:
				lastWatcher[x.Index()] = int32(i + 1)
				n.scopes = append(n.scopes, x)
			}
		}
		n.entries[i], n.kinds[i] = entry{e.Propagator, int32(start), int32(len(n.scopes))}, e.Kind
	}
	return slots
}

// addWatchers sorts the watches of b by variable and by segment.
func (n *Network) addWatchers(b *core.Builder, slots []slot) {
	n.spans = make([]span, b.NumVars())
	for _, w := range b.Watches {
		n.spans[w.Var.Index()][segmentOf(w.Events)]++
		b.Poll(1)
	}
	total := int32(0)
	for i := range n.spans {
		for k, count := range n.spans[i] {
			total += count
			n.spans[i][k] = total
		}
	}
	n.watchers = make([]watcher, total)
	for _, w := range slices.Backward(b.Watches) {
		b.Poll(1)
		note := w.Position
		if note != core.Untracked {
			note += slots[w.Entry].firstNote
		}
		start := &n.spans[w.Var.Index()][segmentOf(w.Events)]
		*start--
		n.watchers[*start] = watcher{w.Entry, note}
	}
}

// Root returns the state in which every propagator is still to run. It is only to be cloned.
func (n *Network) Root() *State { return n.root }

// Model returns the model that n was compiled from. Its variable i is
// trail.VarAt(i); the variables after those are hidden, and follow from them.
func (n *Network) Model() *model.Model { return n.model }

// Degree returns the number of constraints on variable i of the model.
func (n *Network) Degree(i int) int { return int(n.layout.Degrees[i]) }

func (n *Network) scope(id int32) []trail.Var {
	return n.scopes[n.entries[id].scopeLo:n.entries[id].scopeHi]
}

// NumVars returns the number of variables, hidden ones included.
func (n *Network) NumVars() int { return len(n.spans) }

// Cost returns the variable to minimise: the objective, or its negation if that is
// to be maximised. Without an objective it is 0.
func (n *Network) Cost() trail.Var { return n.layout.Cost }

// Assignment returns the value of every variable in a store where all are fixed. That
// includes the variables of the model that presolving has left out of the search.
func (n *Network) Assignment(s *trail.Store) []int64 {
	values := make([]int64, n.NumVars())
	for i := range values {
		values[i] = s.Min(trail.VarAt(i))
	}
	for _, d := range n.layout.Derived {
		values[d.Index], _ = d.Definition.Eval(values)
	}
	return values
}

// Agrees reports whether a clause on the variables of the model means the same in both
// networks, which it need not if only one has left some out.
func (n *Network) Agrees(other *Network) bool {
	return n == other || slices.EqualFunc(n.layout.Derived, other.layout.Derived, func(a, b rewrite.Derived) bool { return a.Index == b.Index })
}
