// A removal is explained by a cut in the layered graph, as in "MDD Propagators with
// Explanation" by Gange, Stuckey and Szymanek. O(bundles) for each explanation.

package sequence

import (
	"math/bits"
	"slices"

	"github.com/psolve/psolve/internal/kernel/cite"
	"github.com/psolve/psolve/trail"
)

// An assumption limits one stage to one bit.
type assumption struct{ stage, bit int }

// Explain cites lost values that cut each run through the value removed.
func (p *regular) Explain(r *trail.Reason, a trail.Atom) bool {
	p.citeCut(r, assumption{int(r.Notes()[0]), r.Root().BitOf(a.Var, a.Value)})
	return true
}

// ExplainFailure cites lost values that cut every run.
func (p *regular) ExplainFailure(r *trail.Reason) bool {
	p.citeCut(r, assumption{stage: -1})
	return true
}

// firstReach is the number of stages after a removal within which its cut is first looked for.
const firstReach = 8

// citeCut finds a cut near the assumption if it can, which is quicker and holds more widely.
func (p *regular) citeCut(r *trail.Reason, assumed assumption) {
	end := len(p.stages)
	for reach := firstReach; assumed.stage >= 0 && 4*reach < len(p.stages); reach *= 4 {
		near := min(assumed.stage+reach, end)
		first, finishing, cut := p.findFinishing(r, assumed, max(assumed.stage-2*reach, 0), near)
		if cut {
			p.citeStages(r, assumed, first, finishing)
			return
		}
	}
	first, finishing, _ := p.findFinishing(r, assumed, 0, end)
	p.citeStages(r, assumed, first, finishing)
}

// citeStages walks forward along every edge that it has not ruled out, lost or not. It
// cites a value only if that would lead to a state from which a run could finish.
func (p *regular) citeStages(r *trail.Reason, assumed assumption, first int, finishing []uint64) {
	from, to := p.from, p.to
	fill(from)
	for i := first; len(finishing) > 0; i++ {
		st := &p.stages[i]
		rest := len(finishing) - st.toWords
		var values []uint64
		if i == assumed.stage {
			values = p.only(st, assumed.bit)
		} else {
			values = p.citeLayer(r, st, from, finishing[rest:])
		}
		finishing = finishing[:rest]
		reached := st.advance(from, values, to)
		if !reached {
			return
		}
		from, to = to, from
	}
}

// findFinishing returns, for each stage back from the one before end, the states after it from
// which the values left led that far. It stops at the first stage that no such run
// enters, which makes a cut, or else at start.
func (p *regular) findFinishing(r *trail.Reason, assumed assumption, start, end int) (first int, finishing []uint64, cut bool) {
	finishing = p.finishing[:0]
	entering := p.from[:p.stages[end-1].toWords]
	fill(entering)
	for first = end - 1; ; first-- {
		st := &p.stages[first]
		finishing = append(finishing, entering...)
		p.finishing = finishing
		entering = p.from[:1]
		if first > 0 {
			entering = p.from[:p.stages[first-1].toWords]
		}
		values := r.Words(st.x, p.values)
		if first == assumed.stage {
			values = p.only(st, assumed.bit)
		}
		cut = !st.retreat(finishing[len(finishing)-st.toWords:], values, entering)
		if cut || first == start {
			return first, finishing, cut
		}
	}
}

// retreat sets from to the states from which values lead into to, and reports whether there are any.
func (l *layer) retreat(to, values, from []uint64) bool {
	clear(from)
	var reached uint64
	for k := range l.bundles {
		if b := &l.bundles[k]; b.values&values[b.valueWord] != 0 {
			sources, _ := b.follow(b.sources, to[b.toWord])
			from[b.fromWord] |= sources
			reached |= sources
		}
	}
	return reached != 0
}

// citeLayer cites the values that lead from one set of states into another, and
// returns those that the atoms cited still allow.
func (p *regular) citeLayer(r *trail.Reason, st *stage, from, into []uint64) []uint64 {
	root, values := r.Root(), p.values[:st.valueWords]
	clear(values)
	for k := range st.bundles {
		b := &st.bundles[k]
		if _, targets := b.follow(from[b.fromWord], into[b.toWord]); targets != 0 {
			values[b.valueWord] |= b.values
		}
	}
	if slices.Max(values) == 0 {
		return root.Words(st.x)
	}
	lo, hi := cite.Bits(r, st.x, values)
	for w, word := range root.Words(st.x) {
		values[w] = word &^ values[w]
		for rest := values[w]; rest != 0; rest &= rest - 1 {
			if v := root.ValueAt(st.x, w*wordBits+bits.TrailingZeros64(rest)); v < lo || v > hi {
				values[w] ^= rest & -rest
			}
		}
	}
	return values
}

// advance sets to to the states that values lead to, and reports whether there are any.
func (l *layer) advance(from, values, to []uint64) bool {
	clear(to[:l.toWords])
	var reached uint64
	for k := range l.bundles {
		if b := &l.bundles[k]; b.values&values[b.valueWord] != 0 {
			_, targets := b.follow(from[b.fromWord], ^uint64(0))
			to[b.toWord] |= targets
			reached |= targets
		}
	}
	return reached != 0
}

// only returns a set of one value of a stage.
func (p *regular) only(st *stage, bit int) []uint64 {
	values := p.values[:st.valueWords]
	clear(values)
	values[bit/wordBits] = 1 << (bit % wordBits)
	return values
}

func fill(words []uint64) {
	for w := range words {
		words[w] = ^uint64(0)
	}
}
