package sequence

import (
	"math/bits"

	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/trail"
)

const (
	wordBits = 64
	// maxSmallBundles is the number up to which it is cheaper to try every bundle of
	// a layer than to remember the live ones.
	maxSmallBundles = 32
)

// A layer holds the transitions that can read one term. It is read-only.
type layer struct {
	from                           *stateSet
	bundles                        []bundle
	fromWords, toWords, valueWords int
	small                          bool // few bundles, and one word for each set
}

// An edge is a transition within a layer, with each part numbered as a bit.
type edge struct{ from, to, value int32 }

// A bundle is a set of edges that one rotation of a word follows at once: each of
// sources leads, on each of values, to the state that is turn bits further on.
// Automata that count or match a pattern have a few bundles for many edges.
type bundle struct {
	sources, values             uint64
	fromWord, toWord, valueWord int32
	turn                        int32
}

// newLayer bundles edges, which are sorted by from, then to, then value.
func newLayer(b *core.Builder, from, to *stateSet, numValues int, edges []edge) *layer {
	l := &layer{
		from:      from,
		fromWords: trail.WordsFor(len(from.states)), toWords: trail.WordsFor(len(to.states)), valueWords: trail.WordsFor(numValues),
	}
	places := map[bundle]int{} // by the bundle without its sources
	for len(edges) > 0 {
		b.Poll(core.ItemWork)
		e := edges[0]
		key := bundle{fromWord: e.from / wordBits, toWord: e.to / wordBits, valueWord: e.value / wordBits, turn: (e.to - e.from) & (wordBits - 1)}
		for ; len(edges) > 0 && edges[0].from == e.from && edges[0].to == e.to && edges[0].value/wordBits == key.valueWord; edges = edges[1:] {
			key.values |= 1 << (edges[0].value % wordBits)
		}
		at, ok := places[key]
		if !ok {
			at, places[key] = len(l.bundles), len(l.bundles)
			l.bundles = append(l.bundles, key)
		}
		l.bundles[at].sources |= 1 << (e.from % wordBits)
	}
	l.small = l.fromWords == 1 && l.toWords == 1 && l.valueWords == 1 && len(l.bundles) <= maxSmallBundles
	return l
}

// follow returns both ends of the edges of b that go from a word of states to another.
func (b *bundle) follow(from, to uint64) (sources, targets uint64) {
	targets = bits.RotateLeft64(from&b.sources, int(b.turn)) & to
	return bits.RotateLeft64(targets, -int(b.turn)), targets
}
