package ilp

import (
	"math"
	"slices"

	"github.com/psolve/psolve/internal/num"
)

const (
	maxAggregated = 6
	// tight is the slack up to which a row counts as binding.
	tight = 1e-4
)

// Round rounds each of rows that binds, and short sums of them in which wide columns cancel,
// after Marchand and Wolsey. A wide column that a binary one switches off is replaced by that.
func (s *Separator) Round(rows []*Row) {
	a := aggregator{Separator: s, through: map[int32][]*Row{}, switches: map[int32]*Row{}}
	var starts []*Row
	for _, r := range rows {
		s.Work += int64(len(r.Terms))
		if column, ok := s.switched(r); ok {
			a.offerSwitch(column, r)
		} else if r.Slack(s.Values) < tight {
			starts = append(starts, r)
			a.index(r)
		}
	}
	for _, r := range starts {
		if s.Stopped() {
			return
		}
		a.walkFrom(r)
	}
}

type aggregator struct {
	*Separator
	through  map[int32][]*Row // by wide column between its bounds: the binding rows that have it
	switches map[int32]*Row   // by wide column: the tightest row that switches it

	path, extended []multiple
	wide           []Term // of the sum of the path
}

// switched returns the wide column of a row that bounds just that by a binary one.
func (s *Separator) switched(r *Row) (column int32, ok bool) {
	if len(r.Terms) != 2 || r.Equal {
		return 0, false
	}
	wide, binary := r.Terms[0], r.Terms[1]
	if s.program.Binary(wide.Column) {
		wide, binary = binary, wide
	}
	return wide.Column, num.Abs(wide.Coeff) == 1 && s.program.Width(wide.Column) > 1 && s.program.Binary(binary.Column)
}

// offerSwitch keeps a row that is as near to the point as the column's own bounds are.
func (a *aggregator) offerSwitch(column int32, r *Row) {
	nearest, _ := a.distance(column)
	if known := a.switches[column]; known != nil {
		nearest = known.Slack(a.Values)
	}
	if r.Slack(a.Values) <= nearest+Epsilon {
		a.switches[column] = r
	}
}

func (a *aggregator) index(r *Row) {
	for _, t := range r.Terms {
		if distance, _ := a.distance(t.Column); distance > Epsilon && a.program.Width(t.Column) > 1 {
			a.through[t.Column] = append(a.through[t.Column], r)
		}
	}
}

// walkFrom adds one row after another to the first, and rounds each sum.
func (a *aggregator) walkFrom(first *Row) {
	a.path = append(a.path[:0], multiple{first, 1})
	for going := true; going; {
		fits := a.findWide()
		if !fits {
			return
		}
		a.roundPath()
		going = len(a.path) < maxAggregated && a.extend()
	}
}

// findWide lists the wide columns of the sum of the path.
func (a *aggregator) findWide() (fits bool) {
	a.sum.Reset(len(a.Values))
	for _, m := range a.path {
		a.sum.Add(m.factor, m.row)
		a.Work += int64(len(m.row.Terms))
	}
	a.wide = slices.DeleteFunc(a.sum.AppendTerms(a.wide[:0]), func(t Term) bool { return a.program.Width(t.Column) <= 1 })
	return a.sum.Exact()
}

func (a *aggregator) roundPath() {
	a.extended = append(a.extended[:0], a.path...)
	for _, t := range a.wide {
		if r := a.switches[t.Column]; r != nil {
			a.extended = append(a.extended, multiple{r, -t.Coeff * r.Coeff(t.Column)})
		}
	}
	fits := a.setBase(a.extended)
	if !fits {
		return
	}
	for range 2 {
		if divisor := a.bestDivisor(); divisor != 0 {
			a.round(divisor)
		}
		a.base.negate()
	}
}

// extend adds a row that cancels the column furthest from its bounds, and reports whether it could.
func (a *aggregator) extend() bool {
	var next *Row
	var cancelled Term
	furthest := Epsilon
	for _, t := range a.wide {
		distance, _ := a.distance(t.Column)
		if r := a.switches[t.Column]; r != nil {
			distance = math.Min(distance, r.Slack(a.Values))
		}
		if r := a.shortestThrough(t.Column); r != nil && distance > furthest {
			next = r
			cancelled = t
			furthest = distance
		}
	}
	if next == nil {
		return false
	}
	coeff := next.Coeff(cancelled.Column)
	gcd := num.GCD(coeff, cancelled.Coeff)
	for i := range a.path {
		a.path[i].factor = num.Mul(a.path[i].factor, coeff/gcd)
	}
	a.path = append(a.path, multiple{next, -cancelled.Coeff / gcd})
	return true
}

func (a *aggregator) shortestThrough(column int32) (shortest *Row) {
	for _, r := range a.through[column] {
		used := slices.ContainsFunc(a.path, func(m multiple) bool { return m.row == r })
		if !used && (shortest == nil || len(r.Terms) < len(shortest.Terms)) {
			shortest = r
		}
	}
	a.Work += int64(len(a.through[column]))
	return shortest
}
