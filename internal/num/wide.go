package num

import "math/bits"

// A Wide is an integer of 128 bits. Its arithmetic wraps, so the caller must bound its sums.
type Wide struct {
	high int64
	low  uint64
}

// Widen returns a as a Wide.
func Widen(a int64) Wide { return Wide{a >> 63, uint64(a)} }

// Product returns a * b.
func Product(a, b int64) Wide {
	high, low := bits.Mul64(uint64(a), uint64(b))
	return Wide{int64(high) - a>>63&b - b>>63&a, low}
}

// Plus returns w + v.
func (w Wide) Plus(v Wide) Wide {
	low, carry := bits.Add64(w.low, v.low, 0)
	return Wide{w.high + v.high + int64(carry), low}
}

// Minus returns w - v.
func (w Wide) Minus(v Wide) Wide {
	low, borrow := bits.Sub64(w.low, v.low, 0)
	return Wide{w.high - v.high - int64(borrow), low}
}

// Negative reports whether w < 0.
func (w Wide) Negative() bool { return w.high < 0 }

// Less reports whether w < v.
func (w Wide) Less(v Wide) bool { return w.high < v.high || w.high == v.high && w.low < v.low }

// Over returns w / d rounded down, saturated. w must not be negative, and d must be positive.
func (w Wide) Over(d int64) int64 {
	if w.high >= d {
		return Inf
	}
	quotient, _ := bits.Div64(uint64(w.high), w.low, uint64(d))
	return int64(min(quotient, Inf))
}

// Narrow returns w, saturated.
func (w Wide) Narrow() int64 {
	switch {
	case w.high == int64(w.low)>>63:
		return max(int64(w.low), -Inf)
	case w.Negative():
		return -Inf
	default:
		return Inf
	}
}
