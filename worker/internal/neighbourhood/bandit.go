package neighbourhood

import (
	"math/rand/v2"
	"time"
)

const (
	// leastShare is the time that an arm with no gain gets, against the best one's 1.
	leastShare = 0.15
	memory     = 0.95
)

// A bandit shares time among arms, by what each has gained of late in a second.
type bandit []arm

// An arm holds sums that fade with each of its pulls.
type arm struct {
	pulls, gain, seconds float64
	closed               bool
}

func (a arm) rate() float64 { return a.gain / max(a.seconds, 1e-9) }

func (b bandit) pull(random *rand.Rand) int {
	best := 0.5 // a gain in two seconds is as good as none
	for i, a := range b {
		if a.pulls == 0 && !a.closed {
			return i
		}
		best = max(best, a.rate())
	}
	chosen, total := 0, 0.0
	for i, a := range b {
		if a.closed {
			continue
		}
		odds := (leastShare + a.rate()/best) * a.pulls / a.seconds
		total += odds
		if random.Float64()*total <= odds {
			chosen = i
		}
	}
	return chosen
}

func (b bandit) reward(i int, gain float64, spent time.Duration) {
	a := &b[i]
	a.pulls = memory*a.pulls + 1
	a.gain = memory*a.gain + gain
	a.seconds = memory*a.seconds + max(spent, time.Microsecond).Seconds()
}
