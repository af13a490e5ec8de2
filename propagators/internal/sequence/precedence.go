// The relation: each value of a chain occurs only after the one before it has.
//
// The rank of a value is its place in the chain, from 1, or 0 outside it. A prefix
// of the terms matters only by its highest rank, and higher is better for the rest.
// So two numbers for each prefix decide everything: the rank it can reach, and the
// rank it must. This extends "Sequential Precede Chain for Value Symmetry
// Elimination" by Gange and Stuckey to any values.
//
// Domain consistent on the whole chain. Woken by any removal, O(terms × values)
// along a branch if the values are consecutive, not idempotent.

package sequence

import (
	"slices"

	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/model"
	"github.com/psolve/psolve/trail"
)

type precedence struct {
	vars        []trail.Var
	chain       []int64
	sorted      []int64 // the chain in ascending order
	ranks       []int   // of sorted
	consecutive bool    // the chain counts up in steps of 1
	covered     bool

	// One cell for each length of a prefix.
	reach, need trail.Cell

	backlog core.Backlog
}

// Precedence requires each value of chain to occur in vars only after the one
// before it has and, if covered, all of them to occur.
func Precedence(b *core.Builder, vars []trail.Var, chain []int64, covered bool) {
	usable := min(unrepeatedPrefix(chain), len(vars))
	if usable < len(chain) {
		if covered {
			b.Clause()
			return
		}
		allowed := model.Values(chain[usable:]...).Complement()
		for _, x := range vars {
			b.Restrict(x, allowed)
		}
	}
	if chain = chain[:usable]; usable == 0 || usable == 1 && !covered {
		return
	}
	p := &precedence{vars: vars, chain: chain, sorted: slices.Sorted(slices.Values(chain)), ranks: make([]int, usable), consecutive: true, covered: covered}
	for i, v := range chain {
		at, _ := slices.BinarySearch(p.sorted, v)
		p.ranks[at] = i + 1
		p.consecutive = p.consecutive && (i == 0 || v == chain[i-1]+1)
	}
	needs := make([]uint64, len(vars)+1)
	if covered {
		needs[len(vars)] = uint64(usable)
	}
	p.need = b.NewCells(needs...)
	p.reach = b.NewCells(slices.Repeat([]uint64{uint64(usable)}, len(vars))...)
	b.WantHoles(vars...)
	b.Post("precedence", core.Linear, p).Track(trail.Shrink, vars...)
}

// unrepeatedPrefix returns the number of values before the first that comes twice.
// That one would have to precede itself, so neither it nor a later one can occur.
func unrepeatedPrefix(chain []int64) int {
	length, later := len(chain), map[int64]bool{}
	for i, v := range slices.Backward(chain) {
		if later[v] {
			length = i
		}
		later[v] = true
	}
	return length
}

func (p *precedence) Fork() core.Propagator {
	fork := *p
	return &fork
}

func (p *precedence) Propagate(s *trail.Store, changed []int32) core.Status {
	if p.reachOf(s, 0) != 0 && !p.lowerReach(s, 0, 0) {
		return core.Failed
	}
	return p.backlog.Each(s, changed, func(i int) bool { return p.forward(s, i) && p.backward(s, i) })
}

// reachOf returns the highest rank that the terms before i can have.
func (p *precedence) reachOf(s *trail.Store, i int) int { return int(s.Int(p.reach + trail.Cell(i))) }

// needOf returns the rank that the terms before i must reach for the others' sake.
func (p *precedence) needOf(s *trail.Store, i int) int { return int(s.Int(p.need + trail.Cell(i))) }

// forward updates the reach of the prefixes that have term i.
func (p *precedence) forward(s *trail.Store, i int) bool {
	for ; i+1 < len(p.vars); i++ {
		reach := p.reachOf(s, i)
		if reach < len(p.chain) && s.Contains(p.vars[i], p.chain[reach]) {
			reach++
		}
		if reach >= p.reachOf(s, i+1) {
			break
		}
		if !p.lowerReach(s, i+1, reach) {
			return false
		}
	}
	return true
}

// lowerReach records the reach of the terms before i, and removes from term i the
// values that are more than one rank above it.
func (p *precedence) lowerReach(s *trail.Store, i, reach int) bool {
	x, lost := p.vars[i], p.chain[reach+1:min(p.reachOf(s, i)+1, len(p.chain))]
	s.SetInt(p.reach+trail.Cell(i), int64(reach))
	s.Note(int64(i), int64(reach))
	if p.consecutive && s.Max(x) <= p.chain[len(p.chain)-1] {
		return s.SetMax(x, p.chain[reach]) && p.bridge(s, i)
	}
	for _, v := range lost {
		if !s.Remove(x, v) {
			return false
		}
	}
	return p.bridge(s, i)
}

// backward updates the need of the prefixes that end before term i.
func (p *precedence) backward(s *trail.Store, i int) bool {
	for ; i >= 0; i-- {
		if !p.bridge(s, i) {
			return false
		}
		need := p.needBefore(s, p.vars[i], p.needOf(s, i+1))
		if need <= p.needOf(s, i) {
			return true
		}
		s.SetInt(p.need+trail.Cell(i), int64(need))
	}
	s.Note(-1, -1) // the empty prefix needs a rank, as if a bridge had failed before it
	return false
}

// bridge makes term i take the rank that is needed after it, if no earlier term can.
func (p *precedence) bridge(s *trail.Store, i int) bool {
	reach, need := p.reachOf(s, i), p.needOf(s, i+1)
	if need <= reach {
		return true
	}
	s.Note(int64(i), int64(reach))
	return need == reach+1 && s.Assign(p.vars[i], p.chain[reach])
}

// needBefore returns the rank needed before x, given the rank needed after it.
func (p *precedence) needBefore(s *trail.Store, x trail.Var, after int) int {
	if after > 0 && s.Contains(x, p.chain[after-1]) {
		return after - 1
	}
	if p.consecutive {
		if s.Min(x) < p.chain[0] || s.Max(x) > p.chain[len(p.chain)-1] {
			return after
		}
		return max(after, int(s.Min(x)-p.chain[0]))
	}
	need := len(p.chain)
	for v := s.Min(x); v <= s.Max(x) && need > after; v = s.Next(x, v) {
		need = min(need, p.rank(v)-1)
	}
	return max(need, after)
}

func (p *precedence) rank(v int64) int {
	if at, inChain := slices.BinarySearch(p.sorted, v); inChain {
		return p.ranks[at]
	}
	return 0
}
