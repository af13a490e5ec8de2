// The relation: result = table[index], for constants. Each value of the result
// has a mask of the indices that give it, of which only the non-zero words are kept.
//
// Domain consistent. Woken by any removal. A call goes through the index value by
// value or through the result mask by mask, whichever is less. Idempotent.

package element

import (
	"encoding/binary"
	"slices"

	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/internal/kernel/words"
	"github.com/psolve/psolve/model"
	"github.com/psolve/psolve/trail"
)

// Lookups posts lookups. Those on the same table and domains share their masks.
// The zero value is ready, and is for one goroutine and one builder.
type Lookups struct {
	tables  map[string][]int64
	images  map[accessKey]model.Domain
	graphs  map[accessKey]*graph
	ladders map[accessKey][]rung
	planes  map[planeKey]*plane
}

// An accessKey stands for a table and the domains on which it is used.
type accessKey struct {
	table   *int64
	length  int
	offset  int64
	domains string
}

func newAccessKey(b *core.Builder, table []int64, offset int64, vars ...trail.Var) accessKey {
	var text []byte
	for _, x := range vars {
		ranges := b.Domain(x.Abs()).Ranges()
		text = binary.AppendVarint(text, orient(x, int64(len(ranges))))
		for _, r := range ranges {
			text = binary.AppendVarint(binary.AppendVarint(text, r.Min), r.Max)
		}
	}
	return accessKey{&table[0], len(table), offset, string(text)}
}

// cached returns the entry of a cache, which it builds the first time.
func cached[K comparable, V any](cache *map[K]V, key K, build func() V) V {
	entry, ok := (*cache)[key]
	if !ok {
		if *cache == nil {
			*cache = map[K]V{}
		}
		entry = build()
		(*cache)[key] = entry
	}
	return entry
}

// Intern returns the first table with the same contents that it was given.
func (l *Lookups) Intern(table []int64) []int64 {
	var key []byte
	for _, v := range table {
		key = binary.AppendVarint(key, v)
	}
	return cached(&l.tables, string(key), func() []int64 { return table })
}

// Image returns the values of table, which must not be empty, that index reaches.
func (l *Lookups) Image(b *core.Builder, table []int64, index Index) model.Domain {
	return cached(&l.images, newAccessKey(b, table, index.Offset, index.Var), func() model.Domain {
		var values []int64
		for v := range index.Reach(b, len(table)).All() {
			values = append(values, table[v+index.Offset])
		}
		return b.DomainOf(values)
	})
}

// Post requires result = table[index]. The table must not change while l is in use.
func (l *Lookups) Post(b *core.Builder, table []int64, index Index, result trail.Var) {
	l.post(b, table, index, result, true)
}

// PostBounds is like Post, and makes no holes in the result.
func (l *Lookups) PostBounds(b *core.Builder, table []int64, index Index, result trail.Var) {
	l.post(b, table, index, result, false)
}

func (l *Lookups) post(b *core.Builder, table []int64, index Index, result trail.Var, holes bool) {
	index, ok := index.enumerated(b, len(table))
	if !ok {
		return
	}
	x, key := index.Var.Abs(), newAccessKey(b, table, index.Offset, index.Var, result)
	switch {
	case x == result.Abs():
		b.Restrict(index.Var, fixedPoints(b, table, index, result))
	case holes && b.WantHoles(result):
		g := cached(&l.graphs, key, func() *graph { return newGraph(b, table, index, result) })
		cost := core.Linear
		if len(g.targets) <= words.Bits {
			cost = core.Constant
		}
		b.Post("lookup", cost, &lookup{graph: g, index: x, result: result.Abs()}).Track(trail.Shrink, x, result)
	default:
		postLadder(b, cached(&l.ladders, key, func() []rung { return newLadder(b, table, index, result) }), x, result)
	}
}

// fixedPoints returns the solutions for index.Var, where result is it or its negation.
func fixedPoints(b *core.Builder, table []int64, index Index, result trail.Var) model.Domain {
	return model.Values(slices.DeleteFunc(slices.Collect(index.Reach(b, len(table)).All()), func(v int64) bool {
		return table[v+index.Offset] != orient(result, orient(index.Var, v))
	})...)
}

// A graph relates the bits of an index to those of a result.
type graph struct {
	targets []int32 // by bit of the index: the bit of the result, or none
	starts  []int32 // by bit of the result: its first chunk
	chunks  []chunk
	// breadth is the mean number of chunks for a value of the table, rounded up.
	breadth int64
}

// A chunk is one word of a mask.
type chunk struct {
	mask uint64
	word int32
}

func newGraph(b *core.Builder, table []int64, index Index, result trail.Var) *graph {
	positions, values := index.positions(b, len(table)), b.BitValues(result.Abs())
	g, masks := &graph{targets: make([]int32, len(positions))}, make([][]chunk, len(values))
	used := 0
	for bit, position := range positions {
		b.Poll(core.ItemWork)
		if g.targets[bit] = none; position == none {
			continue
		}
		target, found := slices.BinarySearch(values, orient(result, table[position]))
		if !found {
			continue
		}
		mask, word := masks[target], int32(bit/words.Bits)
		if mask == nil {
			used++
		}
		if mask == nil || mask[len(mask)-1].word != word {
			mask = append(mask, chunk{word: word})
		}
		mask[len(mask)-1].mask |= 1 << (bit % words.Bits)
		g.targets[bit], masks[target] = int32(target), mask
	}
	for _, mask := range masks {
		g.starts, g.chunks = append(g.starts, int32(len(g.chunks))), append(g.chunks, mask...)
	}
	g.starts = append(g.starts, int32(len(g.chunks)))
	g.breadth = int64((len(g.chunks) + used) / (used + 1))
	return g
}

func (g *graph) mask(target int) []chunk { return g.chunks[g.starts[target]:g.starts[target+1]] }

type lookup struct {
	*graph
	index, result trail.Var // not negated, and tracked in this order

	keptIndex, keptResult []uint64
}

func (p *lookup) Fork() core.Propagator {
	fork := *p
	fork.keptIndex, fork.keptResult = words.New(len(p.targets)), words.New(len(p.starts)-1)
	return &fork
}

func (p *lookup) Propagate(s *trail.Store, changed []int32) core.Status {
	clear(p.keptResult)
	resultChanged := len(changed) > 1 || changed[0] == 1
	switch indices, results := s.Words(p.index), s.Words(p.result); {
	case !resultChanged && s.Size(p.index) > s.Size(p.result):
		p.findSupports(indices, results)
		return settled(words.Count(p.keptResult) == 1).If(s.Keep(p.result, p.keptResult))
	case s.Size(p.index) <= s.Size(p.result)*p.breadth:
		p.scanIndex(indices, results)
	default:
		p.scanResult(indices, results)
	}
	if !s.Keep(p.index, p.keptIndex) || !s.Keep(p.result, p.keptResult) {
		return core.Failed
	}
	return settled(s.Fixed(p.result))
}

// findSupports keeps the results that an index gives.
func (p *lookup) findSupports(indices, results []uint64) {
	for target := range words.All(results) {
		for _, c := range p.mask(target) {
			if indices[c.word]&c.mask != 0 {
				words.Add(p.keptResult, target)
				break
			}
		}
	}
}

// scanIndex keeps the indices and results that match, one index at a time.
func (p *lookup) scanIndex(indices, results []uint64) {
	clear(p.keptIndex)
	for bit := range words.All(indices) {
		if target := int(p.targets[bit]); target != none && words.Has(results, target) {
			words.Add(p.keptIndex, bit)
			words.Add(p.keptResult, target)
		}
	}
}

// scanResult does the same, one result at a time.
func (p *lookup) scanResult(indices, results []uint64) {
	clear(p.keptIndex)
	for target := range words.All(results) {
		var found uint64
		for _, c := range p.mask(target) {
			p.keptIndex[c.word] |= c.mask
			found |= indices[c.word] & c.mask
		}
		if found != 0 {
			words.Add(p.keptResult, target)
		}
	}
}
