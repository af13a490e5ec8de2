package heuristics

import (
	"math"
	"math/bits"
)

// A Growth is how the length of runs grows from one restart to the next.
type Growth string

// The growths.
const (
	noRestarts Growth = "none"
	Constant   Growth = "constant"
	linear     Growth = "linear"    // 1, 2, 3, …
	Luby       Growth = "luby"      // 1, 1, 2, 1, 1, 2, 4, …
	Geometric  Growth = "geometric" // 1, r, r², …
)

// Growths returns every growth.
func Growths() []Growth { return []Growth{noRestarts, Luby, Geometric, linear, Constant} }

// A Schedule says how many failures each run of the search may take. The zero
// Schedule never restarts.
type Schedule struct {
	Growth Growth
	Unit   int64   // the length of the first run
	Ratio  float64 // of a Geometric schedule
}

// NewSchedule returns a schedule with the default unit and ratio.
func NewSchedule(growth Growth) Schedule {
	if growth != Geometric {
		return Schedule{Growth: growth, Unit: 100}
	}
	return Schedule{Growth: growth, Unit: 10, Ratio: 1.1}
}

// Restarts reports whether any run ends.
func (s Schedule) Restarts() bool { return s.Cutoff(0) != math.MaxInt64 }

// Cutoff returns the length of a run, counted from 0. It is math.MaxInt64 for a
// run that does not end.
func (s Schedule) Cutoff(run int) int64 {
	units := math.Inf(1)
	switch s.Growth {
	case Constant:
		units = 1
	case linear:
		units = float64(run + 1)
	case Luby:
		units = float64(luby(uint(run) + 1))
	case Geometric:
		units = math.Pow(s.Ratio, float64(run))
	case noRestarts:
	}
	if failures := units * float64(s.Unit); failures < 1<<62 {
		return max(int64(failures), 1)
	}
	return math.MaxInt64
}

// luby returns term i of the Luby sequence, counted from 1.
func luby(i uint) uint {
	for i&(i+1) != 0 {
		i -= 1<<(bits.Len(i)-1) - 1
	}
	return (i + 1) / 2
}
