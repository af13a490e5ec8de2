package global

import (
	"slices"

	"github.com/psolve/psolve/internal/num"
	"github.com/psolve/psolve/model"
	"github.com/psolve/psolve/propagators/internal/compile/encode"
	"github.com/psolve/psolve/propagators/internal/element"
	"github.com/psolve/psolve/propagators/internal/graph"
	"github.com/psolve/psolve/propagators/internal/linear"
	"github.com/psolve/psolve/trail"
)

// This file finds tours that are written as an order of visits: different variables, each of which
// picks a cost from one matrix together with the next. It states the same cost by the successor
// of each node, which has a far better relaxation.

const (
	minStops = 5
	// maxStops is where the link between the two views gets too slow: it is cubic.
	maxStops = 64
	// maxTourNumber limits nodes and costs, so that no sum overflows.
	maxTourNumber = 1 << 40
)

// A tour has a node for each value of its stops. If it is open, one more node stands for both its ends.
type tour struct {
	stops  []trail.Var // in order
	first  int64       // the value of node 0
	closed bool
	matrix [][]int64   // by two nodes: the cost, or num.Inf if no leg allows it
	costs  []trail.Var // they add up to that of the tour
}

// noteDistinct remembers variables that differ, in case they are stops.
func (p *Poster) noteDistinct(vars []trail.Var, offsets []int64) {
	for i, x := range vars {
		if offsets[i] != offsets[0] && !p.enc.Fixed(x) {
			return
		}
	}
	if len(vars) >= minStops && len(vars) <= maxStops+1 {
		p.distincts = append(p.distincts, graph.List{Vars: vars, Offsets: offsets})
	}
}

// PostTours must come after the constraints, and before the encoder posts its accesses.
func (p *Poster) PostTours() {
	legsFrom := map[trail.Var][]encode.Leg{}
	for _, leg := range p.enc.Legs() {
		legsFrom[leg.From] = append(legsFrom[leg.From], leg)
	}
	for _, list := range p.distincts {
		t, found := p.findTour(list, legsFrom)
		if !found {
			continue
		}
		p.postTour(t)
		for _, stop := range t.stops {
			delete(legsFrom, stop)
		}
	}
}

func (p *Poster) findTour(list graph.List, legsFrom map[trail.Var][]encode.Leg) (t tour, found bool) {
	open := slices.DeleteFunc(slices.Clone(list.Vars), p.enc.Fixed)
	legs := chain(open, legsFrom)
	if len(open) < minStops || legs == nil {
		return t, false
	}
	values := p.openValues(list)
	if values.Size() != int64(len(open)) || len(values.Ranges()) != 1 || max(-values.Min(), values.Max()) > maxTourNumber {
		return t, false
	}
	t = newTour(legs, len(open), values.Min())
	for _, leg := range legs {
		agrees := p.enterLeg(&t, leg)
		if !agrees {
			return t, false
		}
	}
	if !t.closed {
		p.enterEnds(&t)
	}
	return t, !slices.ContainsFunc(t.matrix, isUnfit)
}

// isUnfit reports whether a row of costs has none, or one that is too large.
func isUnfit(row []int64) bool {
	return slices.Min(row) == num.Inf || slices.ContainsFunc(row, func(c int64) bool { return c != num.Inf && num.Abs(c) > maxTourNumber })
}

// openValues returns those that are left for the open variables of a list.
func (p *Poster) openValues(list graph.List) model.Domain {
	var ranges []model.Range
	var taken []int64
	for i, x := range list.Vars {
		if p.enc.Fixed(x) {
			taken = append(taken, num.Sub(num.Add(p.enc.Min(x), list.Offsets[i]), list.Offsets[0]))
		} else {
			ranges = append(ranges, p.enc.Domain(x).Ranges()...)
		}
	}
	taken = slices.DeleteFunc(taken, func(v int64) bool { return !num.Finite(v) })
	untaken := model.Values(taken...).Complement()
	return model.Ranges(ranges...).Intersect(untaken)
}

// chain returns legs that lead through all of vars, and back to the first if they can, or else nil.
func chain(vars []trail.Var, legsFrom map[trail.Var][]encode.Leg) (legs []encode.Leg) {
	leaving, entered := map[trail.Var]encode.Leg{}, map[trail.Var]bool{}
	for _, x := range vars {
		at := slices.IndexFunc(legsFrom[x], func(leg encode.Leg) bool { return slices.Contains(vars, leg.To) && !entered[leg.To] })
		if at >= 0 {
			leaving[x] = legsFrom[x][at]
			entered[leaving[x].To] = true
		}
	}
	if len(leaving) == 0 {
		return nil
	}
	start := vars[max(slices.IndexFunc(vars, func(x trail.Var) bool { return !entered[x] }), 0)]
	for leg, ok := leaving[start]; ok; leg, ok = leaving[leg.To] {
		delete(leaving, leg.From)
		legs = append(legs, leg)
	}
	if len(legs) < len(vars)-1 || len(legs) < len(vars) && legs[len(legs)-1].To == start {
		return nil
	}
	return legs
}

func newTour(legs []encode.Leg, stops int, first int64) tour {
	t := tour{stops: []trail.Var{legs[0].From}, first: first, closed: len(legs) == stops}
	for _, leg := range legs {
		t.stops = append(t.stops, leg.To)
		t.costs = append(t.costs, leg.Cost)
	}
	t.stops = t.stops[:stops]
	nodes := stops + int(num.Bit(!t.closed))
	for range nodes {
		t.matrix = append(t.matrix, slices.Repeat([]int64{num.Inf}, nodes))
	}
	return t
}

// nodesOf returns the values of a stop that are nodes.
func (p *Poster) nodesOf(t *tour, stop trail.Var) model.Domain {
	return p.enc.Domain(stop).Intersect(model.Interval(t.first, t.first+int64(len(t.stops))-1))
}

// enterLeg adds the costs that a leg allows to the matrix, and reports whether they agree with it.
func (p *Poster) enterLeg(t *tour, leg encode.Leg) (agrees bool) {
	costOf := leg.Matrix()
	if costOf == nil {
		return false
	}
	p.enc.Poll(len(t.stops) * len(t.stops))
	targets := p.nodesOf(t, leg.To)
	for from := range p.nodesOf(t, leg.From).All() {
		for to := range targets.All() {
			switch known, cost := &t.matrix[from-t.first][to-t.first], costOf(from, to); {
			case from == to || cost == num.Inf:
			case *known != num.Inf && *known != cost:
				return false
			default:
				*known = cost
			}
		}
	}
	return true
}

// enterEnds adds what the first and the last stop cost by themselves, as when a depot is fixed.
func (p *Poster) enterEnds(t *tour) {
	depot := len(t.stops)
	out, outOf := p.enc.Toll(t.stops[0])
	for v := range p.nodesOf(t, t.stops[0]).All() {
		t.matrix[depot][v-t.first] = outOf(v)
	}
	back, backOf := p.enc.Toll(t.stops[depot-1])
	for v := range p.nodesOf(t, t.stops[depot-1]).All() {
		t.matrix[v-t.first][depot] = backOf(v)
	}
	t.costs = append(t.costs, out, back)
}

func (p *Poster) postTour(t tour) {
	enc := p.enc
	next := p.successors(t)
	following := append(slices.Clone(t.stops[1:]), t.stops[0])
	if !t.closed {
		following[len(t.stops)-1] = enc.Const(t.first + int64(len(t.stops)))
		enc.Linear.RequireEqual(enc.Always(), next[len(t.stops)], t.stops[0])
	}
	for i, stop := range t.stops {
		enc.Restrict(stop, p.nodesOf(&t, stop))
		enc.Functions.Element(encode.List{Vars: next}, element.Index{Var: stop, Offset: -t.first}, func(model.Domain) trail.Var { return following[i] })
	}
	p.postCircuit(graph.List{Vars: next, Offsets: slices.Repeat([]int64{-t.first}, len(next))}, false)
	balance := enc.NewSum(0)
	for node, x := range next {
		balance.AddVar(1, enc.Functions.Element(encode.List{Constants: finite(t.matrix[node])}, element.Index{Var: x, Offset: -t.first}, nil))
	}
	for _, cost := range t.costs {
		balance.AddVar(-1, cost)
	}
	enc.Linear.Require(enc.Always(), balance.Compare(linear.Equal))
}

// finite returns costs with 0 for each that is not allowed.
func finite(costs []int64) []int64 {
	row := make([]int64, len(costs))
	for i, cost := range costs {
		if cost != num.Inf {
			row[i] = cost
		}
	}
	return row
}

// successors returns a new variable for each node, with values like those of the stops.
func (p *Poster) successors(t tour) (next []trail.Var) {
	for _, row := range t.matrix {
		var targets []int64
		for node, cost := range row {
			if cost != num.Inf {
				targets = append(targets, t.first+int64(node))
			}
		}
		next = append(next, p.enc.NewVar(model.Values(targets...)))
	}
	return next
}
