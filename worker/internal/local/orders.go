package local

import (
	"slices"

	"github.com/psolve/psolve/worker/internal/invariant"
)

// This file is the moves on permutations and circuits.

// maxSegment is the length of the pieces of a tour that or-opt moves.
const maxSegment = 3

// resequence reads a group as a sequence. It brings the value at a place to a decision, by
// reversing the stretch between them or by shifting it along.
func (m *mover) resequence(group *invariant.Group, position, place int) {
	own := slices.Index(group.Members, position)
	stretch := group.Members[min(own, place) : max(own, place)+1]
	n, reverses := len(stretch), m.oneIn(2)
	m.move = m.move[:0]
	for i, member := range stretch {
		source := (i + 1) % n
		if reverses {
			source = n - 1 - i
		} else if own < place {
			source = (i + n - 1) % n
		}
		m.move = append(m.move, edit{member, m.valueAt(stretch[source])})
	}
}

// followTour lists the cycle of a circuit in m.tour, and reports whether that has all the nodes that are no loops.
func (m *mover) followTour(group *invariant.Group) bool {
	start, wanted := 0, 0
	for i, n := range group.Circuit {
		if m.Value(n) != int64(i) {
			start = i
			wanted++
		}
	}
	m.Work += int64(len(group.Circuit))
	m.tour = m.tour[:0]
	at := start
	for len(m.tour) < wanted && (at != start || len(m.tour) == 0) {
		m.tour = append(m.tour, at)
		at = int(m.Value(group.Circuit[at]))
	}
	return at == start && len(m.tour) == wanted && wanted > 2
}

// reroute changes the tour so that a decision takes a value: by 2-opt or or-opt, or by
// taking a node in or leaving one out.
func (m *mover) reroute(group *invariant.Group, position int, value int64) bool {
	from := slices.Index(group.Members, position)
	to := int(value - m.valueAt(position) + m.Value(group.Circuit[from]))
	if to < 0 || to >= len(group.Members) {
		return false
	}
	m.move = m.move[:0]
	i, j := slices.Index(m.tour, from), slices.Index(m.tour, to)
	switch {
	case from == to:
		m.link(group, from, from)
		m.tour = slices.Delete(m.tour, i, i+1)
	case i < 0 && j < 0:
		return false
	case i < 0:
		m.tour = slices.Insert(m.tour, j, from)
	case j < 0:
		m.tour = slices.Insert(m.tour, i+1, to)
	default:
		rotate(m.tour, i)
		m.bringForward(slices.Index(m.tour, to))
	}
	for k, node := range m.tour {
		m.link(group, node, m.tour[(k+1)%len(m.tour)])
	}
	return true
}

// bringForward makes the node at a place in the tour its second.
func (m *mover) bringForward(place int) {
	if m.oneIn(2) {
		slices.Reverse(m.tour[1 : place+1])
		return
	}
	end := min(place+1+m.random.IntN(maxSegment), len(m.tour))
	rotate(m.tour[1:end], place-1)
}

// rotate moves the first n of a list to its end.
func rotate(list []int, n int) {
	slices.Reverse(list[:n])
	slices.Reverse(list[n:])
	slices.Reverse(list)
}

// link adds the edit that gives a node a successor, unless it has that.
func (m *mover) link(group *invariant.Group, node, successor int) {
	shift := int64(successor) - m.Value(group.Circuit[node])
	switch member := group.Members[node]; {
	case shift == 0:
	case member == invariant.Fixed:
		m.move = append(m.move, edit{position: member})
	default:
		m.move = append(m.move, edit{member, m.valueAt(member) + shift})
	}
}
