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

// citeCut walks forward along every edge that it has not ruled out, lost or not. It
// cites a value only if that would lead to a state from which a run could finish.
func (p *regular) citeCut(r *trail.Reason, assumed assumption) {
	finishing := p.findFinishing(r, assumed)
	from, to := p.from, p.to
	fill(from)
	for i := range p.stages {
		st := &p.stages[i]
		rest := len(finishing) - st.toWords
		var values []uint64
		if i == assumed.stage {
			values = p.only(st, assumed.bit)
		} else {
			values = p.citeLayer(r, st, from, finishing[rest:])
		}
		if finishing = finishing[:rest]; !st.advance(from, values, to) {
			return
		}
		from, to = to, from
	}
}

// findFinishing returns, for each stage from the last, the states after it from which
// the values left led to a final state.
func (p *regular) findFinishing(r *trail.Reason, assumed assumption) []uint64 {
	if p.finishing == nil {
		total := 0
		for i := range p.stages {
			total += p.stages[i].toWords
		}
		p.finishing = make([]uint64, total)
	}
	sets := p.finishing
	clear(sets)
	fill(sets[:p.stages[len(p.stages)-1].toWords])
	for i := len(p.stages) - 1; i > 0; i-- {
		st := &p.stages[i]
		after, before := sets[:st.toWords], sets[st.toWords:]
		values := cite.Remaining(r, st.x, p.values)
		if i == assumed.stage {
			values = p.only(st, assumed.bit)
		}
		for k := range st.bundles {
			if b := &st.bundles[k]; b.values&values[b.valueWord] != 0 {
				sources, _ := b.follow(b.sources, after[b.toWord])
				before[b.fromWord] |= sources
			}
		}
		sets = before
	}
	return p.finishing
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
