package invariant

import (
	"math/rand/v2"

	"github.com/psolve/psolve/internal/num"
)

// maxTries is how many arguments of a node are looked at for one that can help.
const maxTries = 64

// Aim follows a random path down from a node, to a decision and a value that would bring that
// node towards a target. Through sums the value is the jump that just meets it.
func (g *Graph) Aim(n Node, target int64, random *rand.Rand) (position int, value int64, ok bool) {
	for {
		nd, now := &g.nodes[n], g.Value(n)
		target = min(max(target, nd.bounds.Min), nd.bounds.Max)
		g.Work += 4
		if target == now {
			return 0, 0, false
		}
		if nd.kind == decision {
			position = g.decisionAt[n]
			value = g.Decisions[position].Nearest(target, now)
			return position, value, value != now
		}
		n, target = g.descend(n, target, random)
	}
}

// descend returns an argument and a target for it. If it finds none, that is the argument's value.
func (g *Graph) descend(n Node, target int64, random *rand.Rand) (Node, int64) {
	nd := &g.nodes[n]
	switch nd.kind {
	case sum, within, distance:
		total := g.states[n].total
		return g.shiftTotal(nd, nd.totalFor(target, total, random)-total, random)
	case equals:
		if target == 1 {
			return nd.args[0], nd.lo
		}
	case repeats:
		if target < g.Value(n) {
			return g.resolveRepeat(nd, random)
		}
	case least, greatest:
		return g.moveExtremum(n, target, random), target
	case element:
		if picked := nd.args[1+g.Value(nd.args[0])]; g.nodes[picked].kind != constant && random.IntN(2) == 0 {
			return picked, target
		}
		return nd.args[0], g.betterIndex(nd, target, random)
	case lookup:
		return nd.args[0], g.betterIndex(nd, target, random)
	default:
	}
	arg := nd.args[random.IntN(len(nd.args))]
	return arg, g.anyOther(arg, random)
}

// anyOther returns a value within the bounds of a node, which is not its own if it has another.
func (g *Graph) anyOther(n Node, random *rand.Rand) int64 {
	bounds := g.nodes[n].bounds
	v := bounds.Min + random.Int64N(max(bounds.Max-bounds.Min, 1))
	if v >= g.Value(n) {
		v++
	}
	return v
}

// totalFor returns a total near the present one, at which the node is at the target.
func (nd *node) totalFor(target, total int64, random *rand.Rand) int64 {
	inside := min(max(total, nd.lo), nd.hi)
	switch {
	case nd.kind == sum:
		return target
	case nd.kind == within && target == 1, nd.kind == distance && target == 0:
		return inside
	case nd.kind == distance && total < nd.lo:
		return nd.lo - target
	case nd.kind == distance && total > nd.hi:
		return nd.hi + target
	case nd.hi == unlimited, nd.lo != -unlimited && random.IntN(2) == 0:
		return nd.lo - max(target, 1)
	default:
		return nd.hi + max(target, 1)
	}
}

// shiftTotal picks a term that has room to move the total the right way.
func (g *Graph) shiftTotal(nd *node, by int64, random *rand.Rand) (arg Node, target int64) {
	start := random.IntN(len(nd.args))
	for try := range len(nd.args) {
		i := (start + try) % len(nd.args)
		if try < maxTries && len(nd.args) > maxTries {
			i = random.IntN(len(nd.args))
		}
		arg = nd.args[i]
		g.Work++
		now, bounds := g.Value(arg), g.nodes[arg].bounds
		if rises := by > 0 == (nd.coeffs[i] > 0); rises && now < bounds.Max {
			return arg, now + num.CeilDiv(num.Abs(by), num.Abs(nd.coeffs[i]))
		} else if !rises && now > bounds.Min {
			return arg, now - num.CeilDiv(num.Abs(by), num.Abs(nd.coeffs[i]))
		}
	}
	return arg, g.Value(arg)
}

// find returns an argument that suits, from a random one on, or else any.
func (g *Graph) find(args []Node, random *rand.Rand, suits func(Node) bool) Node {
	start := random.IntN(len(args))
	for i := range args {
		g.Work++
		if arg := args[(start+i)%len(args)]; g.nodes[arg].kind != constant && suits(arg) {
			return arg
		}
	}
	return args[start]
}

// resolveRepeat picks an argument whose value is repeated, and if it can a value that is not taken.
func (g *Graph) resolveRepeat(nd *node, random *rand.Rand) (arg Node, target int64) {
	arg = g.find(nd.args, random, func(arg Node) bool { return nd.tally.get(g.Value(arg)) > 1 })
	target = g.anyOther(arg, random)
	for try := random.IntN(maxTries); try > 0 && target <= g.nodes[arg].bounds.Max && nd.tally.get(target) > 0; try-- {
		target = g.anyOther(arg, random)
	}
	return arg, target
}

// moveExtremum picks any argument to go beyond the extremum, or one that is at it to come back.
func (g *Graph) moveExtremum(n Node, target int64, random *rand.Rand) Node {
	nd, now := &g.nodes[n], g.Value(n)
	beyond := target < now == (nd.kind == least)
	return g.find(nd.args, random, func(arg Node) bool { return beyond || g.Value(arg) == now })
}

// betterIndex returns the best of a few other indexes of a list.
func (g *Graph) betterIndex(nd *node, target int64, random *rand.Rand) int64 {
	best, leastMiss := g.Value(nd.args[0]), int64(num.Inf)
	for range 1 + random.IntN(8) {
		i := min(g.anyOther(nd.args[0], random), g.nodes[nd.args[0]].bounds.Max)
		var v int64
		if nd.kind == lookup {
			v = nd.coeffs[i]
		} else {
			v = g.Value(nd.args[1+i])
		}
		if miss := num.Abs(v - target); miss < leastMiss {
			best, leastMiss = i, miss
		}
	}
	return best
}
