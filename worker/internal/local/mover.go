package local

import (
	"math/bits"
	"math/rand/v2"

	"github.com/psolve/psolve/internal/num"
	"github.com/psolve/psolve/worker/internal/invariant"
)

// maxScan is how many members of a group are looked at for one to swap with.
const maxScan = 128

// An edit gives the decision at a position a value.
type edit struct {
	position int
	value    int64
}

// A mover draws moves and tries them on a graph. It keeps the best solution that it passes.
type mover struct {
	*invariant.Graph
	random *rand.Rand
	move   []edit // the last drawn
	tour   []int  // scratch

	visits   int64   // to solutions
	ceiling  int64   // the cost to beat
	record   []int64 // a solution of that cost, which is yet to be handed on
	atRecord bool    // the assignment is such a solution, and not yet copied
}

// try makes the move, to be committed or undone, and returns the rise in weighted violation.
func (m *mover) try(move []edit) float64 {
	for _, e := range move {
		m.Set(&m.Decisions[e.position], e.value)
	}
	return m.Update()
}

func (m *mover) commit() {
	m.Commit()
	m.visits += num.Bit(len(m.Violated) == 0)
	m.atRecord = len(m.Violated) == 0 && m.Value(m.Cost) < m.ceiling
	if m.atRecord {
		m.ceiling = m.Value(m.Cost)
		m.record = nil
	}
}

// keep commits the move that is being tried. A record is copied only when it is left, since most are soon bettered.
func (m *mover) keep(move []edit, penalty float64) {
	if m.atRecord && (penalty > 0 || m.Value(m.Cost) >= m.ceiling) {
		m.Undo()
		m.saveRecord()
		m.try(move)
	}
	m.commit()
}

func (m *mover) saveRecord() {
	if m.atRecord {
		m.record = m.Assignment()
		m.Work += int64(len(m.record))
		m.atRecord = false
	}
}

func (m *mover) resetWeights() {
	for _, n := range m.Constraints {
		m.Weights[n] = m.Unit(n)
	}
	m.Work += int64(len(m.Constraints))
}

func (m *mover) valueAt(position int) int64 { return m.Value(m.Decisions[position].Node) }

func (m *mover) oneIn(n int) bool { return m.random.IntN(n) == 0 }

// drawRepair draws a move against a violated constraint, and reports whether it found one.
func (m *mover) drawRepair(constraint invariant.Node) bool {
	position, value, ok := m.Aim(constraint, 0, m.random)
	return ok && m.complete(position, value)
}

// drawSaving draws one that lowers a part of the cost, by a step of any order of size.
func (m *mover) drawSaving() bool {
	cost := m.Value(m.Cost)
	step := int64(1) << m.random.IntN(bits.Len64(uint64(num.Abs(cost)))+1)
	position, value, ok := m.Aim(m.Cost, cost-step, m.random)
	return ok && m.complete(position, value)
}

// drawAny draws one at random. In a wide domain, short steps are as likely as long ones.
func (m *mover) drawAny() bool {
	m.Work += 4
	position := m.random.IntN(len(m.Decisions))
	d, now := &m.Decisions[position], m.valueAt(position)
	value := d.Any(m.random)
	if width := d.Domain.Max() - d.Domain.Min(); width == 1 {
		value = d.Domain.Min() + d.Domain.Max() - now
	} else if m.oneIn(4) {
		value = d.Nearest(now+(value-now)>>m.random.IntN(bits.Len64(uint64(width)))|1, now)
	}
	return value != now && m.complete(position, value)
}

// complete makes a move of a change to one decision, perhaps with others that keep one of its groups intact.
func (m *mover) complete(position int, value int64) bool {
	m.move = append(m.move[:0], edit{position, value})
	groups := m.Decisions[position].Groups
	if len(groups) == 0 {
		return true
	}
	group := groups[m.random.IntN(len(groups))]
	for _, g := range groups {
		if g.Circuit != nil {
			group = g
		}
	}
	switch {
	case !group.Tight && !group.Distinct && m.oneIn(2):
		return true
	case group.Circuit != nil && m.followTour(group):
		return m.reroute(group, position, value) && m.allowed()
	case len(m.Violated) > 0 && m.oneIn(4):
		return true
	}
	partner, found := m.holder(group, value)
	switch {
	case !found:
		return true
	case group.Distinct && group.Circuit == nil && m.oneIn(3):
		m.resequence(group, position, partner)
	default:
		m.move = append(m.move, edit{group.Members[partner], m.valueAt(position)})
	}
	return m.allowed()
}

// holder returns the place in a group of a member that has a value.
func (m *mover) holder(group *invariant.Group, value int64) (place int, found bool) {
	n := len(group.Members)
	place = m.random.IntN(n)
	for try := 0; try < n && (try < maxScan || group.Tight); try++ {
		if member := group.Members[place]; member != invariant.Fixed && m.valueAt(member) == value {
			m.Work += int64(try / 2)
			return place, true
		}
		place++
		if place == n {
			place = 0
		}
	}
	return 0, false
}

func (m *mover) allowed() bool {
	for _, e := range m.move {
		if e.position == invariant.Fixed || !m.Decisions[e.position].Domain.Contains(e.value) {
			return false
		}
	}
	return len(m.move) > 0
}
