package trail

import (
	"slices"
	"sort"
)

// This file finds a bound among the many that one variable may have had on a branch.

// maxWalk is the number of entries after which a search by halves takes over.
const maxWalk = 12

// boundPosition returns the first entry that took x to v or above, or Root.
func (l *Log) boundPosition(x Var, v int64) int32 {
	at := l.lastBound[x]
	for steps := 0; at != Root && l.Entries[at].old >= v; steps++ {
		if steps == maxWalk {
			return l.searchBound(x, v)
		}
		at = l.Entries[at].previous
	}
	return at
}

func (l *Log) searchBound(x Var, v int64) int32 {
	chain := l.chain(x)
	later := sort.Search(len(chain), func(i int) bool { return l.Entries[chain[i]].old >= v })
	if later == 0 {
		return Root
	}
	return chain[later-1]
}

// minBefore returns the lower bound that x had just before a position.
func (l *Log) minBefore(x Var, position int32) int64 {
	v := l.store.lower[x]
	for at, steps := l.lastBound[x], 0; at >= position; steps++ {
		if steps == maxWalk {
			chain := l.chain(x)
			first, _ := slices.BinarySearch(chain, position)
			return l.Entries[chain[first]].old
		}
		v, at = l.Entries[at].old, l.Entries[at].previous
	}
	return v
}

// chain returns the positions of the AtLeast entries of x, ascending. They are listed only on demand.
func (l *Log) chain(x Var) []int32 {
	chain := l.chains[x]
	known, top := len(chain), int32(Root)
	if known > 0 {
		top = chain[known-1]
	}
	if l.lastBound[x] == top {
		return chain
	}
	for at := l.lastBound[x]; at > top; at = l.Entries[at].previous {
		chain = append(chain, at)
	}
	slices.Reverse(chain[known:])
	l.chains[x] = chain
	return chain
}

// cutChains drops the positions from a given one on.
func (l *Log) cutChains(from int32) {
	for x, chain := range l.chains {
		switch kept, _ := slices.BinarySearch(chain, from); kept {
		case len(chain):
		case 0:
			delete(l.chains, x)
		default:
			l.chains[x] = chain[:kept]
		}
	}
}
