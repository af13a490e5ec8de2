package invariant

import (
	"math/rand/v2"
	"slices"
	"sort"

	"github.com/psolve/psolve/model"
)

// A Decision is a variable of the model that no constraint defines.
type Decision struct {
	Node
	// Index is that of the variable.
	Index int
	// Domain is the variable's, or a part of it if that is huge.
	Domain model.Domain
	// Groups holds those that it is in.
	Groups []*Group
}

// A Group is decisions whose constraint stays satisfied when two of them swap values.
type Group struct {
	// Members holds positions in Graph.Decisions, or Fixed.
	Members []int
	// Tight tells that a change to one member alone violates the constraint.
	Tight bool
	// Distinct tells that the members differ.
	Distinct bool
	// Circuit, unless nil, holds for each member the node that is its successor, as a place in Members.
	Circuit []Node
}

// Fixed stands for a member of a circuit whose successor is no decision.
const Fixed = -1

// Nearest returns the value of d that is nearest to v, and on the far side of it from the given one if it can.
func (d *Decision) Nearest(v, from int64) int64 {
	ranges := d.Domain.Ranges()
	at := sort.Search(len(ranges)-1, func(i int) bool { return ranges[i].Max >= v })
	if v < ranges[at].Min && v < from && at > 0 {
		at--
	}
	return min(max(v, ranges[at].Min), ranges[at].Max)
}

// Any returns a random value of d.
func (d *Decision) Any(random *rand.Rand) int64 {
	ranges := d.Domain.Ranges()
	r := ranges[random.IntN(len(ranges))]
	return r.Min + random.Int64N(r.Max-r.Min+1)
}

// decisionOf returns the decision that a node is, but for an offset.
func (b *builder) decisionOf(n Node) (position int, ok bool) {
	if nd := &b.nodes[n]; nd.kind == sum && len(nd.args) == 1 && nd.coeffs[0] == 1 {
		n = nd.args[0]
	}
	position, ok = b.decisionAt[n]
	return position, ok
}

// addGroup makes a group of the decisions among some nodes, if they are most of those that are open.
func (b *builder) addGroup(nodes []Node, group Group) {
	open := 0
	for _, n := range nodes {
		if b.nodes[n].kind != constant {
			open++
		}
		position, ok := b.decisionAt[n]
		if group.Circuit != nil {
			position, ok = b.decisionOf(n)
		}
		if ok {
			group.Members = append(group.Members, position)
		} else if group.Circuit != nil {
			group.Members = append(group.Members, Fixed)
		}
	}
	members := slices.DeleteFunc(slices.Clone(group.Members), func(position int) bool { return position == Fixed })
	if len(members) < 2 || 2*len(members) <= open {
		return
	}
	group.Tight = group.Tight && len(members) == open
	for _, position := range members {
		b.Decisions[position].Groups = append(b.Decisions[position].Groups, &group)
	}
}

// groupTheRest makes a loose group of each run of decisions with the same bounds, for those in no other.
func (b *builder) groupTheRest() {
	var run []Node
	for _, n := range b.variables {
		position, ok := b.decisionAt[n]
		if !ok || len(b.Decisions[position].Groups) > 0 {
			continue
		}
		if len(run) > 0 && b.nodes[run[0]].bounds.Max != b.nodes[n].bounds.Max {
			b.addGroup(run, Group{})
			run = nil
		}
		run = append(run, n)
	}
	b.addGroup(run, Group{})
}
