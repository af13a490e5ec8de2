package compare

import (
	"bytes"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
)

// This file follows the objective of a run over time.

// A step is a better solution, and when it came.
type step struct {
	Seconds   float64 `json:"seconds"`
	Objective int64   `json:"objective"`
}

// A transcript keeps a solver's output, and when each line of it came.
type transcript struct {
	start   time.Time
	text    strings.Builder
	seconds []float64 // by line
}

func (t *transcript) Write(output []byte) (int, error) {
	t.seconds = append(t.seconds, slices.Repeat([]float64{time.Since(t.start).Seconds()}, bytes.Count(output, []byte("\n")))...)
	return t.text.Write(output)
}

// course returns the objectives that were printed, in FlatZinc or as in the XCSP3 competition.
func (t *transcript) course(objective string) (steps []step) {
	for i, line := range strings.Split(t.text.String(), "\n")[:len(t.seconds)] {
		for _, prefix := range [...]string{objective + " = ", "o "} {
			if n := numberAfter(line, prefix); n != nil {
				steps = append(steps, step{t.seconds[i], *n})
			}
		}
	}
	return steps
}

// loggedCourse returns the objectives in the log of CP-SAT, whose front end prints solutions only at the end.
func loggedCourse(log string) (steps []step) {
	for _, match := range regexp.MustCompile(`(?m)^#\d+ +([\d.]+)s best:(-?\d+) `).FindAllStringSubmatch(log, -1) {
		seconds, _ := strconv.ParseFloat(match[1], 64)
		if n := parseNumber(match[2]); n != nil {
			steps = append(steps, step{seconds, *n})
		}
	}
	return steps
}

// gapAt returns how far a run was from the best objective at a time, in percent of the larger. With no solution that is 100.
func (r run) gapAt(seconds float64, best int64) float64 {
	gap := 1.0
	for _, s := range r.Course {
		if a, b := float64(s.Objective), float64(best); s.Seconds <= seconds {
			gap = min(math.Abs(a-b)/max(math.Abs(a), math.Abs(b), 1), 1)
		}
	}
	return 100 * gap
}

// meanGap returns that of the best of some solvers, over the instances for which some solver has an objective.
func (res *Results) meanGap(s side, seconds float64) (mean float64, instances int) {
	for _, r := range res.rows {
		best, _ := r.best(res.solvers...)
		if best.Objective == nil || r.goal == satisfy {
			continue
		}
		gap := 100.0
		for _, solver := range s.solvers {
			gap = min(gap, r.runs[solver].gapAt(seconds, *best.Objective))
		}
		instances++
		mean += (gap - mean) / float64(instances)
	}
	return mean, instances
}

// Course plots, as SVG, how near each solver is over time to the best objective that any reaches.
func (res *Results) Course() string {
	const points = 120
	limit := res.settings.Limit.Seconds()
	_, instances := res.meanGap(side{}, limit)
	gaps := countAxis(fmt.Sprintf("mean distance from the best, %% (%d instances)", instances), 100)
	p := newPlot(logAxis("seconds", limit/1000, limit), gaps)
	for _, s := range res.sides() {
		var corners []string
		for i := range points + 1 {
			seconds := limit * math.Pow(1000, float64(i)/points-1)
			gap, _ := res.meanGap(s, seconds)
			corners = append(corners, fmt.Sprintf("%.1f %.1f", p.left(seconds), p.top(gap)))
		}
		last, _ := res.meanGap(s, limit)
		p.line(s, "M"+strings.Join(corners, "L"), fmt.Sprintf("%s: %.1f", s.name, last))
	}
	return p.String()
}
