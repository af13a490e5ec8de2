package binary

import (
	"math/bits"
	"slices"

	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/internal/kernel/words"
	"github.com/psolve/psolve/trail"
)

// This file is AC-4 (Mohr, Henderson): O(ed²) time, and as much space.
//
// The first phase checks every pair of values, and counts each value's supports.
// The second makes no check: for each value that goes, it walks the list of those
// it supported and lowers their counters. The lists are bit rows, which workers
// share. The counters are cells, so backtracking restores them.

// PostAC4 posts constraints with AC-4.
func PostAC4(b *core.Builder, constraints []Constraint, o Options) error {
	var pairs, largest int64
	for _, c := range constraints {
		largest = max(largest, b.Size(c.X), b.Size(c.Y))
		pairs += min(b.Size(c.X), MaxValues+1) * min(b.Size(c.Y), MaxValues+1)
	}
	if largest > MaxValues || pairs > maxPairs {
		return tooLarge("ac4", "ac2001", "a support list for every value of every constraint")
	}
	g := newGraph(b, tabulated(constraints), false)
	r := make(supportCounts, len(g.arcs))
	for i, a := range g.arcs {
		r[i].counts, r[i].counted = newShorts(b, a.rows.rows()), b.NewCells(make([]uint64, a.rows.width)...)
	}
	q := newArcQueue(g, o, r)
	q.phased = true
	q.post(b, "ac4")
	return nil
}

func tabulated(constraints []Constraint) []Constraint {
	constraints = slices.Clone(constraints)
	for i := range constraints {
		constraints[i].Tabulate = true
	}
	return constraints
}

// supportCounts holds the counters of each arc.
type supportCounts []struct {
	counts  shorts     // by value of the target
	counted trail.Cell // the values of the source that the counts include; none before the first phase
}

func (r supportCounts) revise(q *arcQueue, s *trail.Store, index int32, _ int) bool {
	a, state := &q.arcs[index], r[index]
	x, source := q.nodes[a.target].x, s.Words(q.nodes[a.source].x)
	q.keep = append(q.keep[:0], s.Words(x)...)
	counted := s.Cells(state.counted, len(source))
	if words.Count(counted) == 0 {
		countSupports(q, s, a, source, state.counts)
	}
	for w, word := range source {
		shrank := counted[w]&^word != 0
		for lost := counted[w] &^ word; lost != 0; lost &= lost - 1 {
			discount(s, q.keep, a.rows.flipped.row(w<<6+bits.TrailingZeros64(lost)), state.counts)
		}
		if counted[w] != word {
			s.SetCell(state.counted+trail.Cell(w), word)
		}
		if shrank && s.Interrupted() {
			q.pausedArc = index
			break
		}
	}
	return s.Keep(x, q.keep)
}

// countSupports is the first phase for one arc, with 64 checks at a time. It clears
// unsupported values in q.keep.
func countSupports(q *arcQueue, s *trail.Store, a *arc, source []uint64, counts shorts) {
	q.work.Checks += int64(words.Count(q.keep)) * int64(words.Count(source))
	for i := range words.All(q.keep) {
		supports := 0
		for w, word := range a.rows.row(i) {
			supports += bits.OnesCount64(word & source[w])
		}
		if counts.set(s, i, supports); supports == 0 {
			q.keep[i>>6] &^= 1 << (i & 63)
		}
	}
}

// discount takes one support from each value of target that is in list, and clears
// those that have none left.
func discount(s *trail.Store, target, list []uint64, counts shorts) {
	for w := range target {
		for rest := target[w] & list[w]; rest != 0; rest &= rest - 1 {
			i := w<<6 + bits.TrailingZeros64(rest)
			if left := counts.get(s, i) - 1; left > 0 {
				counts.set(s, i, left)
			} else {
				target[w] &^= rest & -rest
			}
		}
	}
}
