package table

import (
	"math/bits"
	"slices"

	"github.com/psolve/psolve/internal/kernel/cite"
	"github.com/psolve/psolve/internal/kernel/words"
	"github.com/psolve/psolve/internal/num"
	"github.com/psolve/psolve/trail"
)

// none is the position of no column, or of no bit.
const none = -1

// An effort bounds the work for reasons.
type effort struct {
	covered   int // the most tuples for a greedy cover; a larger table is swept
	steps     int // the work after which a sweep reads no more rows
	allowance int // the steps that each request for a reason pays for
}

func defaultEffort() effort { return effort{covered: 1 << 11, steps: 1 << 19, allowance: 1 << 8} }

// An explainer explains the propagator that embeds it, which must be a fork.
type explainer struct {
	relation *relation
	scope    []trail.Var
	work     *inquiry // made when first needed
	sweep    *sweep   // likewise, if the relation has rows
}

// An inquiry finds lost values that account for the tuples with one value, or for all.
type inquiry struct {
	*relation
	scope       []trail.Var
	column, bit int // the value, or none

	tuples []uint64 // those not yet accounted for
	active []int32  // at least the nonzero words of tuples

	lost, cited [][]uint64 // by column: the bits lost since the root, and those to cite
	losses      []loss
}

// A loss is what one atom can say: a column lacked its lost bits from first to last.
type loss struct {
	column, first, last int
	gain                int64 // at least the number of tuples that it accounts for
}

func (e *explainer) Explain(r *trail.Reason, a trail.Atom) bool {
	return e.explain(r, slices.Index(e.scope, a.Var), r.Root().BitOf(a.Var, a.Value))
}

func (e *explainer) ExplainFailure(r *trail.Reason) bool { return e.explain(r, none, none) }

func (e *explainer) explain(r *trail.Reason, column, bit int) bool {
	if e.work == nil {
		e.work = newInquiry(e.relation, e.scope)
		if e.relation.rows != nil {
			e.sweep = newSweep(e.work)
		}
	}
	q := e.work
	q.column, q.bit = column, bit
	for i, x := range q.scope {
		clear(q.cited[i])
		if clear(q.lost[i]); i != column {
			r.Words(x, q.lost[i])
			for w, word := range r.Root().Words(x) {
				q.lost[i][w] ^= word
			}
		}
	}
	switch {
	case e.sweep != nil:
		e.sweep.answer(r)
	case q.conflicts:
		q.widen(r.Root())
	default:
		q.cover(r)
	}
	for i, x := range q.scope {
		cite.Bits(r, x, q.cited[i])
	}
	return true
}

func newInquiry(r *relation, scope []trail.Var) *inquiry {
	q := &inquiry{relation: r, scope: scope}
	if r.rows == nil {
		q.tuples = make([]uint64, trail.WordsFor(r.numTuples))
	}
	for i := range r.columns {
		words := trail.WordsFor(r.columns[i].numBits())
		q.lost, q.cited = append(q.lost, make([]uint64, words)), append(q.cited, make([]uint64, words))
	}
	return q
}

// cover cites a lost value of each tuple. It is greedy to within a factor of two: each
// round takes the losses that account for half as many tuples as the best one might.
func (q *inquiry) cover(r *trail.Reason) {
	q.gather(r.Root())
	q.losses = q.losses[:0]
	for i := range q.scope {
		q.listLosses(r, i)
	}
	for q.compress(); len(q.active) > 0 && len(q.losses) > 0; q.compress() {
		var best int64
		for _, l := range q.losses {
			best = max(best, l.gain)
		}
		rest := q.losses[:0]
		for _, l := range q.losses {
			if 2*l.gain > best {
				l.gain = q.gain(l, false)
			}
			if 2*l.gain > best {
				q.gain(l, true)
			} else if l.gain > 0 {
				rest = append(rest, l)
			}
		}
		q.losses = rest
	}
}

// listLosses adds the value of a fixed column, or else its bounds and holes.
func (q *inquiry) listLosses(r *trail.Reason, i int) {
	x, end := q.scope[i], q.columns[i].numBits()-1
	lo, hi := r.Root().BitOf(x, r.Min(x)), r.Root().BitOf(x, r.Max(x))
	if lo == hi {
		q.addLoss(i, 0, end)
		return
	}
	q.addLoss(i, 0, lo-1)
	q.addLoss(i, hi+1, end)
	for bit := lo + 1; bit < hi; bit++ {
		if words.Has(q.lost[i], bit) {
			q.addLoss(i, bit, bit)
		}
	}
}

func (q *inquiry) addLoss(column, first, last int) {
	l := loss{column: column, first: first, last: last}
	if l.gain = q.gain(l, false); l.gain > 0 {
		q.losses = append(q.losses, l)
	}
}

// gain returns the number of tuples that l accounts for. With take, it drops them
// and cites the bits that they have.
func (q *inquiry) gain(l loss, take bool) (total int64) {
	c := &q.columns[l.column]
	for bit := l.first; bit <= l.last; bit++ {
		if !words.Has(q.lost[l.column], bit) {
			continue
		}
		count := c.count(bit, q.tuples, q.active)
		if total += count; take && count > 0 {
			q.cited[l.column][bit>>6] |= 1 << (bit & 63)
			q.drop(c, bit)
		}
	}
	return total
}

// widen cites every lost value, and then takes back each one with which the box of
// the values not cited would still hold nothing but conflicts.
func (q *inquiry) widen(root *trail.Store) {
	q.citeAll()
	for i, cited := range q.cited {
		if slices.Max(cited) == 0 {
			continue
		}
		volume := q.gatherBox(root, i)
		for w, word := range cited {
			for ; word != 0; word &= word - 1 {
				if q.columns[i].count(w*wordBits+bits.TrailingZeros64(word), q.tuples, q.active) == volume {
					cited[w] ^= word & -word
				}
			}
		}
	}
}

// citeAll cites every lost value.
func (q *inquiry) citeAll() {
	for i := range q.scope {
		copy(q.cited[i], q.lost[i])
	}
}

// gatherBox gathers the tuples that have no cited value outside a free column, and
// returns how many there could be for each value of that column.
func (q *inquiry) gatherBox(root *trail.Store, free int) int64 {
	q.gather(root)
	volume := int64(1)
	for i, x := range q.scope {
		if i == free || i == q.column {
			continue
		}
		size := root.Size(x)
		for w, word := range q.cited[i] {
			for ; word != 0; word &= word - 1 {
				q.drop(&q.columns[i], w*wordBits+bits.TrailingZeros64(word))
				size--
			}
		}
		volume = num.Mul(volume, size)
	}
	return volume
}

// gather starts from the tuples in question that are live at the root.
func (q *inquiry) gather(root *trail.Store) {
	if clear(q.tuples); q.column == none {
		for w := range q.tuples {
			q.tuples[w] = q.wordOfAll(w)
		}
	} else {
		c := &q.columns[q.column]
		for _, index := range [...]int{q.bit, c.star()} {
			words, places := c.mask(index)
			for k, place := range places {
				q.tuples[place] |= words[k]
			}
		}
	}
	q.active = q.active[:0]
	for place, word := range q.tuples {
		if word != 0 {
			q.active = append(q.active, int32(place))
		}
	}
	for i, x := range q.scope {
		c := &q.columns[i]
		for w, word := range root.Words(x) {
			for gone := ^word; gone != 0 && w*wordBits+bits.TrailingZeros64(gone) < c.numBits(); gone &= gone - 1 {
				q.drop(c, w*wordBits+bits.TrailingZeros64(gone))
			}
		}
	}
}

// drop removes the tuples of a mask.
func (q *inquiry) drop(c *column, index int) {
	words, places := c.mask(index)
	if len(words) == len(q.tuples) {
		for _, place := range q.active {
			q.tuples[place] &^= words[place]
		}
		return
	}
	for k, place := range places {
		q.tuples[place] &^= words[k]
	}
}

func (q *inquiry) compress() {
	q.active = slices.DeleteFunc(q.active, func(place int32) bool { return q.tuples[place] == 0 })
}
