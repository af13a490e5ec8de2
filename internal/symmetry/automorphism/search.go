package automorphism

import (
	"slices"
	"sync/atomic"
)

// maxTries is the number of images that a vertex may try, while a symmetry is being completed.
const maxTries = 8

// A Move takes one vertex to another.
type Move struct{ From, To Vertex }

// A Group is what some symmetries do to the points: the first vertices, whose colours no other has.
type Group struct {
	// Generators holds the points that each one moves, ascending.
	Generators [][]Move
	// Leads holds moves that some product of generators makes, while it fixes every point before From.
	// No two have the same To.
	Leads []Move
}

// A Budget is in steps of a few nanoseconds.
type Budget struct {
	Barren int // since the last symmetry was found
	Total  int
	// Stopped ends the search soon after it is set.
	Stopped *atomic.Bool
}

type meter struct {
	Budget
	spent, foundAt int
}

func (m *meter) spend(steps int) { m.spent += steps }

func (m *meter) exhausted() bool {
	return m.spent > min(m.foundAt+m.Barren, m.Total) || m.Stopped.Load()
}

// Symmetries returns those that it finds within about its budget.
func (g *Graph) Symmetries(points int, budget Budget) Group {
	if points == 0 || budget.Stopped.Load() {
		return Group{}
	}
	m := &meter{Budget: budget}
	s := &search{meter: m, points: Vertex(points), left: newPartition(g.colours, g.adjacency(), m)}
	base := s.descend()
	if len(base) == 0 || m.exhausted() {
		return Group{}
	}
	s.right = s.left.clone()
	for v := range Vertex(len(g.colours)) {
		s.image = append(s.image, v)
	}
	s.orbits = slices.Clone(s.image[:points])
	s.led = make([]bool, points)
	for _, l := range slices.Backward(base) {
		if !m.exhausted() {
			s.explore(l)
		}
	}
	return s.Group
}

type search struct {
	*meter
	Group
	points      Vertex
	left, right *partition // a symmetry takes the one to the other
	image       []Vertex   // the identity, between checks
	orbits      []Vertex   // a union-find forest of the points
	led         []bool     // by point: it is the To of a lead
}

// A level is a point that was isolated, with the number of cuts before that.
type level struct {
	point Vertex
	cuts  int
}

// descend isolates the points in turn.
func (s *search) descend() (base []level) {
	for v := Vertex(0); v < s.points && !s.exhausted(); v++ {
		if !s.left.alone(v) {
			base = append(base, level{v, len(s.left.cuts)})
			s.left.isolate(v)
		}
	}
	return base
}

// explore finds where the point of a level can go, while those before it stay. The nearest
// images come first, so that rows which can be permuted at will yield the swaps of neighbours.
func (s *search) explore(l level) {
	s.undo(l.cuts)
	candidates := slices.Sorted(slices.Values(s.left.members(s.left.cells[l.point])))
	s.spend(4 * len(candidates))
	refused := map[Vertex]bool{} // by orbit
	for _, w := range candidates {
		if s.orbit(w) != s.orbit(l.point) && !refused[s.orbit(w)] && !s.exhausted() {
			found := s.pair(l.point, w)
			if found {
				found = s.complete(l.cuts)
			}
			refused[s.orbit(w)] = !found
			s.undo(l.cuts)
		}
	}
	for _, w := range candidates {
		if w != l.point && s.orbit(w) == s.orbit(l.point) && !s.led[w] {
			s.led[w] = true
			s.Leads = append(s.Leads, Move{l.point, w})
		}
	}
}

func (s *search) undo(cuts int) {
	s.left.undo(cuts)
	s.right.undo(cuts)
}

func (s *search) orbit(v Vertex) Vertex {
	for s.orbits[v] != v {
		s.orbits[v] = s.orbits[s.orbits[v]]
		v = s.orbits[v]
	}
	return v
}

// pair has v go to w, unless the partitions then differ in shape.
func (s *search) pair(v, w Vertex) (paired bool) {
	before := len(s.left.cuts)
	s.left.isolate(v)
	s.right.isolate(w)
	paired = slices.Equal(s.left.cuts[before:], s.right.cuts[before:])
	if !paired {
		s.undo(before)
	}
	return paired
}

// complete pairs vertices until the larger cells agree, and keeps the result if it is a symmetry.
// The partitions were equal at the given number of cuts.
func (s *search) complete(since int) (kept bool) {
	for !s.exhausted() {
		displaced := s.displaced(since)
		at := slices.IndexFunc(displaced, func(v Vertex) bool { return !s.left.alone(v) })
		if at < 0 {
			return s.keep(displaced)
		}
		paired := s.pairNext(displaced[at:])
		if !paired {
			return false
		}
	}
	return false
}

// pairNext takes a step for the first displaced vertex. Unless that closes a cycle, it tries to move nothing.
func (s *search) pairNext(displaced []Vertex) (paired bool) {
	if !s.right.alone(displaced[0]) {
		paired = s.anchor(displaced)
	}
	if !paired {
		paired = s.pairAny(displaced[0])
	}
	return paired
}

// displaced returns the vertices whose cells differ, some twice. Those that are alone on the right come first.
func (s *search) displaced(since int) []Vertex {
	var settled, others []Vertex
	for _, c := range s.left.cuts[since:] {
		for _, members := range [...][]Vertex{s.right.members(c), s.left.members(c)} {
			s.spend(len(members))
			for _, v := range members {
				switch {
				case s.left.cells[v] == s.right.cells[v]:
				case s.right.alone(v):
					settled = append(settled, v)
				default:
					others = append(others, v)
				}
			}
		}
	}
	return append(settled, others...)
}

// anchor has a neighbour of the displaced stay where it is, if one can. That tells them apart, and moves no more.
func (s *search) anchor(displaced []Vertex) (paired bool) {
	for _, v := range displaced {
		arms := s.left.adj.of(v)
		s.spend(len(arms))
		for _, a := range arms {
			if !s.left.alone(v) && !s.left.alone(a.far) && s.left.cells[a.far] == s.right.cells[a.far] {
				return s.pair(a.far, a.far)
			}
		}
	}
	return false
}

// pairAny finds an image for v. It prefers the vertex that goes to v, and then one that is displaced too.
func (s *search) pairAny(v Vertex) (paired bool) {
	c := s.left.cells[v]
	rank := func(w Vertex) int {
		switch {
		case s.left.cells[w] == s.right.cells[v]:
			return 0
		case s.left.cells[w] != c:
			return 1
		default:
			return 2
		}
	}
	candidates := slices.Clone(s.right.members(c))
	s.spend(4 * len(candidates))
	slices.SortFunc(candidates, func(a, b Vertex) int { return rank(a) - rank(b) })
	for i := 0; i < min(len(candidates), maxTries) && !paired; i++ {
		paired = s.pair(v, candidates[i])
	}
	return paired
}

// keep makes a generator of the moves of vertices that are alone on the left, if they preserve the edges.
func (s *search) keep(moved []Vertex) (kept bool) {
	const armCost = 16
	slices.Sort(moved)
	moved = slices.Compact(moved)
	for _, v := range moved {
		s.spend(armCost * len(s.left.adj.of(v)))
		s.image[v] = s.right.order[s.left.cells[v]]
	}
	kept = !slices.ContainsFunc(moved, func(v Vertex) bool { return !s.left.adj.preserves(s.image, v) })
	var generator []Move
	for _, v := range moved {
		if kept && v < s.points {
			generator = append(generator, Move{v, s.image[v]})
			s.orbits[s.orbit(v)] = s.orbit(s.image[v])
		}
		s.image[v] = v
	}
	if kept {
		s.Generators = append(s.Generators, generator)
		s.foundAt = s.spent
	}
	return kept
}
