package heuristics

import "github.com/psolve/psolve/trail"

// A splitter returns the first branch on x, which is not fixed. Both the atom and
// its negation must be something that the domain of x can record.
type splitter func(b *Brancher, s *trail.Store, x trail.Var) trail.Atom

func splitterFor(order ValueOrder) splitter {
	return map[ValueOrder]splitter{
		Min: splitMin, Max: splitMax, median: splitMedian, Random: splitRandom, middle: splitMiddle, Rotate: splitRotating,
		Split: splitLow, ReverseSplit: reversed(splitLow), randomSplit: splitEitherHalf, interval: splitAtHole,
		notMin: excluding(splitMin, splitMax), notMax: excluding(splitMax, splitMin),
		notMedian: reversed(splitMedian), notRandom: reversed(splitRandom),
	}[order]
}

func reversed(split splitter) splitter {
	return func(b *Brancher, s *trail.Store, x trail.Var) trail.Atom { return split(b, s, x).Not() }
}

// excluding rules out one bound after another. On a domain too large for that, it
// takes the values in the same order by starting at the other end.
func excluding(bound, otherEnd splitter) splitter {
	return func(b *Brancher, s *trail.Store, x trail.Var) trail.Atom {
		if s.Enumerated(x) {
			return bound(b, s, x).Not()
		}
		return otherEnd(b, s, x)
	}
}

func splitMin(_ *Brancher, s *trail.Store, x trail.Var) trail.Atom { return towards(s, x, s.Min(x)) }

func splitMax(_ *Brancher, s *trail.Store, x trail.Var) trail.Atom { return towards(s, x, s.Max(x)) }

func splitLow(_ *Brancher, s *trail.Store, x trail.Var) trail.Atom {
	return trail.Le(x, midpoint(s, x))
}

func splitMedian(_ *Brancher, s *trail.Store, x trail.Var) trail.Atom {
	return towards(s, x, nth(s, x, (s.Size(x)-1)/2))
}

func splitRandom(b *Brancher, s *trail.Store, x trail.Var) trail.Atom {
	return towards(s, x, nth(s, x, b.random.Int64N(s.Size(x))))
}

func splitMiddle(_ *Brancher, s *trail.Store, x trail.Var) trail.Atom {
	mid := midpoint(s, x)
	below, above := -s.Next(x.Neg(), -mid-1), s.Next(x, mid)
	// Each is nearer to the mean if it is further from its own bound.
	if uint64(below-s.Min(x)) >= uint64(s.Max(x)-above) {
		return towards(s, x, below)
	}
	return towards(s, x, above)
}

func splitRotating(b *Brancher, s *trail.Store, x trail.Var) trail.Atom {
	return [...]splitter{splitMin, splitMax, splitRandom}[b.run%3](b, s, x)
}

func splitEitherHalf(b *Brancher, s *trail.Store, x trail.Var) trail.Atom {
	if b.random.IntN(2) == 0 {
		return splitLow(b, s, x).Not()
	}
	return splitLow(b, s, x)
}

func splitAtHole(b *Brancher, s *trail.Store, x trail.Var) trail.Atom {
	for v := s.Min(x); s.Enumerated(x) && v < s.Max(x); v++ {
		if !s.Contains(x, v+1) {
			return trail.Le(x, v)
		}
	}
	return splitLow(b, s, x)
}

// towards returns x = v for a value v of x or, where the domain could not record
// the negation, a bound at v.
func towards(s *trail.Store, x trail.Var, v int64) trail.Atom {
	switch {
	case s.Enumerated(x):
		return trail.Eq(x, v)
	case v == s.Min(x):
		return trail.Le(x, v)
	default:
		return trail.Ge(x, v)
	}
}

// midpoint returns the mean of the bounds of x, rounded down.
func midpoint(s *trail.Store, x trail.Var) int64 {
	return s.Min(x) + int64(uint64(s.Max(x)-s.Min(x))/2)
}

// nth returns value n of x, counted from 0 as Store.Size counts.
func nth(s *trail.Store, x trail.Var, n int64) int64 {
	v := s.Min(x)
	if !s.Enumerated(x) {
		return s.Next(x, v+n-1)
	}
	for range n {
		v = s.Next(x, v)
	}
	return v
}
