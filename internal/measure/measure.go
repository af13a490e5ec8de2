// Package measure times whole processes and summarises the figures.
package measure

import (
	"cmp"
	"math"
	"os/exec"
	"slices"
	"time"
)

// Usage is what a process cost.
type Usage struct {
	Elapsed time.Duration
	// PeakBytes is its largest resident set, or 0 where the system does not tell. Linux
	// reports no less than what the parent held when it started the process.
	PeakBytes int64
}

// Run runs cmd to its end. The usage is valid even if the process fails.
func Run(cmd *exec.Cmd) (Usage, error) {
	forgetOwnPeak()
	start := time.Now()
	err := cmd.Run()
	usage := Usage{Elapsed: time.Since(start)}
	if cmd.ProcessState != nil {
		usage.PeakBytes = peakBytes(cmd.ProcessState)
	}
	return usage, err
}

// Median returns the middle one of runs by key, or the greater of the middle two.
// There must be at least one.
func Median[R any, K cmp.Ordered](runs []R, key func(R) K) R {
	return slices.SortedStableFunc(slices.Values(runs), func(a, b R) int { return cmp.Compare(key(a), key(b)) })[len(runs)/2]
}

// GeometricMean is NaN if there are no values.
func GeometricMean(values []float64) float64 {
	var logs float64
	for _, v := range values {
		logs += math.Log(v)
	}
	return math.Exp(logs / float64(len(values)))
}
