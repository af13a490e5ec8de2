package board

import (
	"math"
	"sync/atomic"
)

// A Seat is one racer's place at the board. Goroutines may share it.
type Seat struct {
	// OnBound, if set, is called when the racer has raised the bound.
	OnBound func()

	merit atomic.Uint64 // the bits of one more than it, or 0
}

// Rate notes how far, from 0 to 1, the racer's own way of bounding the cost pays.
func (s *Seat) Rate(merit float64) { s.merit.Store(math.Float64bits(1 + merit)) }

// Merit returns the last rating, if there is one.
func (s *Seat) Merit() (merit float64, rated bool) {
	bits := s.merit.Load()
	return math.Float64frombits(bits) - 1, bits != 0
}
