package ilp

import (
	"cmp"
	"math"
	"slices"

	"github.com/psolve/psolve/internal/kernel/words"
)

const (
	maxParityRows = 1500
	maxHalved     = 20
	// maxLoss is what slacks and odd columns may add up to, for half a sum still to cut.
	maxLoss = 0.9
)

// A parity is a sum of rows modulo 2.
type parity struct {
	columns, rows []uint64 // sets
	odd           bool     // its bound, with each column counted from its nearer bound
	slack         float64
}

// ZeroHalf looks for rows whose sum has even coefficients and an odd bound, by Gaussian
// elimination modulo 2, and rounds half of that sum.
func (s *Separator) ZeroHalf(rows []*Row) {
	inside := s.insideColumns()
	places := make(map[int32]int, len(inside))
	for place, column := range inside {
		places[column] = place
	}
	var sums []*parity
	var used []*Row
	for _, r := range rows {
		if slack := r.Slack(s.Values); slack < maxLoss && len(used) < maxParityRows {
			p := s.parityOf(r, places, min(len(rows), maxParityRows))
			p.slack = max(slack, 0)
			words.Add(p.rows, len(used))
			sums = append(sums, p)
			used = append(used, r)
		}
	}
	for place, column := range inside {
		if s.Stopped() {
			return
		}
		distance, _ := s.distance(column)
		s.eliminate(sums, place, distance)
	}
	sums = slices.DeleteFunc(sums, func(p *parity) bool { return !p.odd || p.slack >= maxLoss })
	// Few rows make a sparse cut.
	promise := func(p *parity) float64 { return (1 - p.slack) / math.Sqrt(float64(words.Count(p.rows))) }
	slices.SortFunc(sums, func(a, b *parity) int { return cmp.Compare(promise(b), promise(a)) })
	for _, p := range sums[:min(len(sums), maxHalved)] {
		if !s.Stopped() {
			s.halve(p, used)
		}
	}
}

// insideColumns returns those that are between their bounds, the furthest from them first.
func (s *Separator) insideColumns() (inside []int32) {
	distance := func(column int32) float64 {
		d, _ := s.distance(column)
		return d
	}
	for column := range int32(len(s.Values)) {
		if distance(column) > Epsilon {
			inside = append(inside, column)
		}
	}
	slices.SortFunc(inside, func(a, b int32) int { return cmp.Compare(distance(b), distance(a)) })
	return inside
}

func (s *Separator) parityOf(r *Row, places map[int32]int, rows int) *parity {
	p := &parity{columns: words.New(len(places)), rows: words.New(rows), odd: r.Bound&1 == 1}
	for _, t := range r.Terms {
		if t.Coeff&1 == 0 {
			continue
		}
		distance, upper := s.distance(t.Column)
		corner := s.program.Lower[t.Column]
		if upper {
			corner = s.program.Upper[t.Column]
		}
		p.odd = p.odd != (corner&1 == 1)
		if distance > Epsilon {
			words.Add(p.columns, places[t.Column])
		}
	}
	s.Work += int64(3 * len(r.Terms))
	return p
}

// eliminate adds the tightest sum that has a column to the others that do. That one keeps the
// column, and is charged its distance.
func (s *Separator) eliminate(sums []*parity, place int, distance float64) {
	var pivot *parity
	for _, p := range sums {
		if words.Has(p.columns, place) && (pivot == nil || p.slack < pivot.slack) {
			pivot = p
		}
	}
	s.Work += int64(2 * len(sums))
	if pivot == nil {
		return
	}
	for _, p := range sums {
		if p != pivot && words.Has(p.columns, place) {
			toggle(p.columns, pivot.columns)
			toggle(p.rows, pivot.rows)
			p.odd = p.odd != pivot.odd
			p.slack += pivot.slack
			s.Work += 32
		}
	}
	pivot.slack += distance
}

func toggle(set, other []uint64) {
	for w := range set {
		set[w] ^= other[w]
	}
}

func (s *Separator) halve(p *parity, rows []*Row) {
	var multiples []multiple
	for i := range words.All(p.rows) {
		multiples = append(multiples, multiple{rows[i], 1})
	}
	fits := s.setBase(multiples)
	if fits && s.efficacy(2) > 0 {
		s.round(2)
	}
}
