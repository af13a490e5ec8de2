package counting

import (
	"math/bits"

	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/internal/kernel/words"
	"github.com/psolve/psolve/trail"
)

// A tally counts, for each value of a palette, the terms that are fixed to it and
// the others that have it. It starts as if every term had every value.
type tally struct {
	*palette
	counters trail.Cell // by value: the fixed terms in the high half, the others in the low
	rows     trail.Cell // by term: the row last counted, which is empty once it is fixed

	current []uint64
	touched []uint64 // the values whose counters have changed, for the user of the tally to clear
	backlog core.Backlog
}

const oneFixed = 1 << 32

func newTally(b *core.Builder, p *palette) tally {
	counters, full := make([]uint64, len(p.values)), words.New(len(p.values))
	for k := range counters {
		counters[k] = uint64(len(p.terms))
		words.Add(full, k)
	}
	t := tally{palette: p, counters: b.NewCells(counters...), rows: b.NewCells()}
	for range p.terms {
		b.NewCells(full...)
	}
	return t
}

func (t tally) fork() tally {
	t.current, t.touched = words.New(len(t.values)), words.New(len(t.values))
	return t
}

// occurrences returns the fewest and the most times that value k can occur.
func (t *tally) occurrences(s *trail.Store, k int) (sure, possible int64) {
	counter := s.Cell(t.counters + trail.Cell(k))
	return int64(counter / oneFixed), int64(counter/oneFixed + counter%oneFixed)
}

// counted returns the values for which term i counts as undecided.
func (t *tally) counted(s *trail.Store, i int) []uint64 {
	return s.Cells(t.rows+trail.Cell(i*t.width), t.width)
}

// update counts the changes to the terms, which are the first tracked variables, and
// reports whether it got through them before an interruption.
func (t *tally) update(s *trail.Store, changed []int32) bool {
	return core.Progress == t.backlog.Each(s, changed, func(i int) bool {
		if i < len(t.terms) {
			t.recount(s, i)
		}
		return true
	})
}

func (t *tally) recount(s *trail.Store, i int) {
	taken := none
	if s.Fixed(t.terms[i]) {
		taken = t.number(s, i)
		clear(t.current)
	} else {
		t.load(s, i, t.current)
	}
	for w, before := range t.counted(s, i) {
		lost := before &^ t.current[w]
		if lost == 0 {
			continue
		}
		s.SetCell(t.rows+trail.Cell(i*t.width+w), t.current[w])
		for t.touched[w] |= lost; lost != 0; lost &= lost - 1 {
			k := w*words.Bits + bits.TrailingZeros64(lost)
			counter := s.Cell(t.counters+trail.Cell(k)) - 1
			if k == taken {
				counter += oneFixed
			}
			s.SetCell(t.counters+trail.Cell(k), counter)
		}
	}
}
