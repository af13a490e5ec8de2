package alldiff

import (
	"math/bits"

	"github.com/psolve/psolve/internal/kernel/cite"
	"github.com/psolve/psolve/trail"
)

// Explain cites the smallest Hall set that has the value: its terms lacked all the
// values outside it.
func (p *matching[S]) Explain(r *trail.Reason, a trail.Atom) bool {
	term := int32(r.Notes()[0])
	if !p.rematch(r, term) {
		return p.citeCrowd(r)
	}
	var values S
	add(&values, p.views[term].number(r.Root().BitOf(a.Var, a.Value)))
	return p.citeClosure(r, p.queue[:0], &values)
}

// ExplainFailure cites terms that had fewer values than their number.
func (p *matching[S]) ExplainFailure(r *trail.Reason) bool {
	return !p.rematch(r, none) && p.citeCrowd(r)
}

// rematch matches the terms that were narrow, but for one. It checks the mates that
// it starts from, so it is right whatever they are.
func (p *matching[S]) rematch(r *trail.Reason, except int32) bool {
	limit := int(r.Notes()[1])
	p.narrow = p.narrow[:0]
	for i := range p.views {
		words, size := r.Words(p.views[i].x, p.masks), 0
		for _, word := range words {
			size += bits.OnesCount64(word)
		}
		if size <= limit && int32(i) != except {
			p.narrow = append(p.narrow, int32(i))
			loadWords(words, &p.views[i], &p.domains[i])
		}
	}
	p.keepMates()
	for _, i := range p.narrow {
		if p.mates[i] == none && !p.augment(i) {
			return false
		}
	}
	return true
}

// citeCrowd cites the term that could not be matched, and its rivals.
func (p *matching[S]) citeCrowd(r *trail.Reason) bool {
	for _, i := range p.narrow {
		if p.mates[i] == none {
			values := p.domains[i]
			return p.citeClosure(r, append(p.queue[:0], i), &values)
		}
	}
	return false
}

// citeClosure adds the owners of values to terms and their domains to values, until
// that changes nothing. Then it cites that those terms had only those values.
func (p *matching[S]) citeClosure(r *trail.Reason, terms []int32, values *S) bool {
	var done S
	for v := firstOutside(values, &done); v != none; v = firstOutside(values, &done) {
		if !has(&p.taken, v) {
			return false
		}
		add(&done, v)
		terms = append(terms, p.owners[v])
		addAll(values, &p.domains[p.owners[v]])
	}
	p.citeFixed(r, terms, values)
	root := r.Root()
	for _, i := range terms {
		view := &p.views[i]
		for w, word := range root.Words(view.x) {
			for p.masks[w] = 0; word != 0; word &= word - 1 {
				if !has(values, view.number(w*wordBits+bits.TrailingZeros64(word))) {
					p.masks[w] |= word & -word
				}
			}
		}
		cite.Bits(r, view.x, p.masks)
	}
	return true
}

// citeFixed extends a Hall set by each fixed term whose value is a hole in several
// of its terms. One equality then stands for those holes.
func (p *matching[S]) citeFixed(r *trail.Reason, terms []int32, values *S) {
	var once S
	root := r.Root()
	for _, i := range terms {
		view := &p.views[i]
		words := root.Words(view.x)
		for bit, last := root.BitOf(view.x, r.Min(view.x)), root.BitOf(view.x, r.Max(view.x)); bit < last; bit++ {
			switch v := view.number(bit); {
			case words[bit>>6]>>(bit&63)&1 == 0 || has(values, v) || !has(&p.taken, v):
			case !has(&once, v):
				add(&once, v)
			case r.Fixed(p.views[p.owners[v]].x):
				x := p.views[p.owners[v]].x
				r.Add(trail.Eq(x, r.Min(x)))
				add(values, v)
			}
		}
	}
}
