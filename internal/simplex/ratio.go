package simplex

import "math"

// A ratioTest picks the variable to enter the basis. As the dual step grows, the reduced
// costs of candidates reach 0 one after another. Each may flip to its other bound instead of
// entering, for as long as the leaving variable is still out of bounds. Candidates that
// are within the tolerance of each other count as a group, of which the largest pivot stands.
type ratioTest struct {
	candidates []candidate
	groups     []group
	passed     []candidate // those to flip
}

type candidate struct {
	variable int32
	pivot    float64 // positive
	room     float64 // of its reduced cost, before that has the wrong sign
	width    float64
}

// A group is a stretch of the candidates.
type group struct{ start, best int }

// choose returns the entry of the pivot row to pivot on, for a leaving variable that
// exceeds a bound by the given amount. It returns false if no step is long enough.
func (rt *ratioTest) choose(p *Program, excess float64) (Entry, bool) {
	rt.gather(p, excess)
	enough := rt.formGroups(math.Abs(excess))
	if !enough {
		return Entry{}, false
	}
	g := rt.steadyGroup()
	rt.passed = rt.candidates[:g.start]
	c := rt.candidates[g.best]
	return Entry{c.variable, math.Copysign(c.pivot, excess) * float64(p.variables[c.variable].way)}, true
}

// gather lists the candidates that the step may reach.
func (rt *ratioTest) gather(p *Program, excess float64) {
	sign := math.Copysign(1, excess)
	slope := math.Abs(excess)
	limit := math.Inf(1) // the step ends here at the latest, since one candidate alone is enough
	rt.candidates = rt.candidates[:0]
	for _, e := range p.pivotRow {
		v := &p.variables[e.Index]
		way := float64(v.way)
		c := candidate{e.Index, sign * way * e.Value, way * v.reduced, v.upper - v.lower}
		if c.pivot <= pivotTolerance || c.room > limit*c.pivot {
			continue
		}
		rt.candidates = append(rt.candidates, c)
		if c.pivot*c.width >= slope && c.room+dualTolerance < limit*c.pivot {
			limit = max(c.room+dualTolerance, 0) / c.pivot
		}
	}
}

// formGroups moves one group after another to the front, until their flips would be enough.
func (rt *ratioTest) formGroups(slope float64) bool {
	rt.groups = rt.groups[:0]
	for start, end := 0, 0; start < len(rt.candidates); {
		if start == end {
			end = rt.shortlist(start)
		}
		g := group{start, start}
		start = rt.bringForward(start, end, harrisBound(rt.candidates[start:end]))
		for i := g.start; i < start; i++ {
			c := &rt.candidates[i]
			slope -= c.pivot * c.width
			if c.pivot > rt.candidates[g.best].pivot {
				g.best = i
			}
		}
		rt.groups = append(rt.groups, g)
		if slope <= primalTolerance {
			return true
		}
	}
	return false
}

// shortlist brings forward the candidates of the next few groups, so that the rest need not be
// looked at for each. It returns where they end.
func (rt *ratioTest) shortlist(start int) int {
	const short, reach = 16, 4
	if len(rt.candidates)-start <= short {
		return len(rt.candidates)
	}
	return rt.bringForward(start, len(rt.candidates), reach*harrisBound(rt.candidates[start:]))
}

// harrisBound returns the longest step that leaves every reduced cost within the tolerance.
func harrisBound(candidates []candidate) float64 {
	bound := math.Inf(1)
	for i := range candidates {
		c := &candidates[i]
		if room := c.room + dualTolerance; room < bound*c.pivot {
			bound = max(room, dualTolerance/2) / c.pivot
		}
	}
	return bound
}

// bringForward moves the candidates that a step reaches to the start of a stretch, and
// returns where they end. It takes at least one.
func (rt *ratioTest) bringForward(start, end int, step float64) int {
	next := start
	for i := start; i < end; i++ {
		if c := rt.candidates[i]; c.room <= step*c.pivot {
			rt.candidates[i] = rt.candidates[next]
			rt.candidates[next] = c
			next++
		}
	}
	return max(next, start+1)
}

// steadyGroup returns the last group whose pivot is not much smaller than the others'.
func (rt *ratioTest) steadyGroup() group {
	largest := 0.0
	for _, g := range rt.groups {
		largest = max(largest, rt.candidates[g.best].pivot)
	}
	last := len(rt.groups) - 1
	for last > 0 && rt.candidates[rt.groups[last].best].pivot < min(largest, 1)/100 {
		last--
	}
	return rt.groups[last]
}
