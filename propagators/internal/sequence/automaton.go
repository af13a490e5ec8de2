package sequence

import (
	"cmp"
	"encoding/binary"
	"slices"

	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/model"
	"github.com/psolve/psolve/trail"
)

// An automaton unrolls transitions into layers. It remembers each step, so that
// equal layers are built once, within a constraint and between constraints.
type automaton struct {
	b        *core.Builder
	source   []model.Transition
	names    []int   // by state, its number in source, ascending
	arcs     [][]arc // by state
	alphabet model.Domain

	sets    map[string]*stateSet
	columns map[string]*column
	images  map[step]*stateSet
	layers  map[step]*layer
	budget  int // the work that the unrolling at hand may still do
}

type arc struct {
	value int64
	to    int32
}

// A stateSet lists states in ascending order. Equal sets are one object.
type stateSet struct{ states []int32 }

// A column is the root domain of a term. Equal columns are one object.
type column struct {
	domain  model.Domain // of the variable behind the term
	values  []int64      // by bit of that variable
	negated bool
}

// A step reads one term.
type step struct {
	from, to *stateSet
	column   *column
	trim     bool // drop the states of from that lead nowhere
}

// baseBudget is the number of arcs that an unrolling may visit, besides a few
// visits to each transition.
const baseBudget = 1 << 22

func newAutomaton(b *core.Builder, transitions []model.Transition) *automaton {
	a := &automaton{
		b: b, source: transitions, sets: map[string]*stateSet{}, columns: map[string]*column{},
		images: map[step]*stateSet{}, layers: map[step]*layer{},
	}
	values := make([]int64, 0, len(transitions))
	for _, t := range transitions {
		b.Poll(1)
		a.names, values = append(a.names, t.From, t.To), append(values, t.Value)
	}
	core.Sort(b, a.names, cmp.Compare)
	a.names, a.alphabet = slices.Clone(slices.Compact(a.names)), b.DomainOf(values)
	a.arcs = make([][]arc, len(a.names))
	for _, t := range transitions {
		b.Poll(core.ItemWork)
		from, _ := slices.BinarySearch(a.names, t.From)
		to, _ := slices.BinarySearch(a.names, t.To)
		a.arcs[from] = append(a.arcs[from], arc{t.Value, int32(to)})
	}
	return a
}

// named returns the states with the given numbers, less those in no transition.
func (a *automaton) named(names ...int) *stateSet {
	var states []int32
	for _, name := range names {
		if state, ok := slices.BinarySearch(a.names, name); ok {
			states = append(states, int32(state))
		}
	}
	return a.set(states)
}

// set returns the set of states, which it reorders.
func (a *automaton) set(states []int32) *stateSet {
	core.Sort(a.b, states, cmp.Compare)
	states = slices.Compact(states)
	var key []byte
	for _, state := range states {
		key = binary.AppendUvarint(key, uint64(state))
	}
	if a.sets[string(key)] == nil {
		a.sets[string(key)] = &stateSet{slices.Clone(states)}
	}
	return a.sets[string(key)]
}

// column enumerates x and returns its column.
func (a *automaton) column(x trail.Var) *column {
	a.b.Enumerate(x)
	domain := a.b.Domain(x.Abs())
	key := domain.String()
	if x.Negated() {
		key = "negated " + key
	}
	if a.columns[key] == nil {
		a.columns[key] = &column{domain, a.b.BitValues(x.Abs()), x.Negated()}
	}
	return a.columns[key]
}

// bit returns the bit that stands for a value of the term, if it has the value.
func (c *column) bit(v int64) (bit int, ok bool) {
	if c.negated {
		v = -v
	}
	bit, _ = slices.BinarySearch(c.values, v)
	return bit, c.domain.Contains(v)
}

// unroll returns a layer for each column, or nil if that is too much work. With
// trim, the layers have only the states on a path from start to finals. Without,
// they have every state, so that equal columns have equal layers.
func (a *automaton) unroll(columns []*column, start, finals *stateSet, trim bool) []*layer {
	a.budget = baseBudget + 8*len(a.source)
	reached := slices.Repeat([]*stateSet{start}, len(columns))
	for i := 1; i < len(columns); i++ {
		switch {
		case trim:
			reached[i] = a.image(step{from: reached[i-1], column: columns[i-1]})
		case i == 1:
			reached[i] = a.named(a.names...)
		default:
			reached[i] = reached[1]
		}
		if a.budget < 0 {
			return nil
		}
	}
	layers, to := make([]*layer, len(columns)), finals
	for i, c := range slices.Backward(columns) {
		layers[i] = a.layer(step{reached[i], to, c, trim})
		to = layers[i].from
		if a.budget -= trail.WordsFor(len(layers[i].bundles) + len(to.states)); a.budget < 0 {
			return nil
		}
	}
	return layers
}

// visit charges for a pass over the arcs from a state.
func (a *automaton) visit(state int32) {
	a.budget -= 1 + len(a.arcs[state])
	a.b.Poll(core.ItemWork * (1 + len(a.arcs[state])))
}

// image returns the states to which a step can lead.
func (a *automaton) image(st step) *stateSet {
	if a.images[st] == nil {
		var states []int32
		for _, from := range st.from.states {
			a.visit(from)
			for _, arc := range a.arcs[from] {
				if _, ok := st.column.bit(arc.value); ok {
					states = append(states, arc.to)
				}
			}
		}
		a.images[st] = a.set(states)
	}
	return a.images[st]
}

func (a *automaton) layer(st step) *layer {
	if a.layers[st] != nil {
		return a.layers[st]
	}
	var kept []int32
	var edges []edge
	for _, from := range st.from.states {
		a.visit(from)
		before := len(edges)
		for _, arc := range a.arcs[from] {
			to, useful := slices.BinarySearch(st.to.states, arc.to)
			if bit, ok := st.column.bit(arc.value); ok && useful {
				edges = append(edges, edge{int32(len(kept)), int32(to), int32(bit)})
			}
		}
		slices.SortFunc(edges[before:], func(e, f edge) int { return cmp.Or(cmp.Compare(e.to, f.to), cmp.Compare(e.value, f.value)) })
		if len(edges) > before || !st.trim {
			kept = append(kept, from)
		}
	}
	a.layers[st] = newLayer(a.b, a.set(kept), st.to, len(st.column.values), edges)
	return a.layers[st]
}
