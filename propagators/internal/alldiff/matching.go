// The relation: the terms differ. A value stays only if some matching of terms
// to values has it, as in "A Filtering Algorithm for Constraints of Difference
// in CSPs" by Régin. Fixed terms are left to the removal of values, which runs
// first.
//
// With that, domain consistent. Woken by any removal, O(n) set operations a call
// and as many again for each term that lost its mate, idempotent.

package alldiff

import (
	"math/bits"

	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/trail"
)

type matching[S set] struct {
	views     []view
	numValues int

	mates []int32 // by term, its value in the last matching: a hint

	domains []S     // by term
	owners  []int32 // by value, the term matched to it; meaningful within taken
	taken   S
	open    []openTerm
	narrow  []int32 // the open terms that may be in a Hall set
	limit   int32   // the size up to which a term is narrow
	bySize  []int32 // how many open terms have each size
	queue   []int32
	parents []int32 // by term, the one that wants its mate
	path    []group[S]
	loose   S // the values that are in no Hall set
	masks   []uint64
}

type openTerm struct{ term, size int32 }

// A group is a strongly connected set of taken values, where a value leads to
// the domain of its owner.
type group[S set] struct{ members, successors S }

// postMatching posts the propagator unless the terms have too many values.
func postMatching(b *core.Builder, terms []term) bool {
	var p core.Propagator
	switch views, numValues := newViews(b, terms); {
	case views == nil:
		return false
	case numValues <= wordBits:
		p = &matching[[1]uint64]{views: views, numValues: numValues}
	case numValues <= 2*wordBits:
		p = &matching[[2]uint64]{views: views, numValues: numValues}
	case numValues <= 4*wordBits:
		p = &matching[[4]uint64]{views: views, numValues: numValues}
	case numValues <= 8*wordBits:
		p = &matching[[8]uint64]{views: views, numValues: numValues}
	case numValues <= 16*wordBits:
		p = &matching[[16]uint64]{views: views, numValues: numValues}
	default:
		p = &matching[[maxValues / wordBits]uint64]{views: views, numValues: numValues}
	}
	b.Post(kind, core.Quadratic, p).Watch(trail.Shrink, variables(terms)...)
	return true
}

func (p *matching[S]) Fork() core.Propagator {
	n := len(p.views)
	return &matching[S]{
		views: p.views, numValues: p.numValues,
		mates: make([]int32, n), domains: make([]S, n), owners: make([]int32, p.numValues),
		open: make([]openTerm, 0, n), narrow: make([]int32, 0, n), bySize: make([]int32, n+1),
		queue: make([]int32, 0, n), parents: make([]int32, n), path: make([]group[S], n),
		masks: make([]uint64, trail.WordsFor(p.numValues)),
	}
}

func (p *matching[S]) Propagate(s *trail.Store, _ []int32) core.Status {
	limit := p.largestHallSet(s)
	if len(p.open) <= 2 {
		return core.Entailed // the removal of values is enough from here on
	}
	if limit == 0 {
		return core.Fixpoint
	}
	p.narrow, p.limit = p.narrow[:0], limit
	for _, t := range p.open {
		if t.size <= limit {
			p.narrow = append(p.narrow, t.term)
			load(s, &p.views[t.term], &p.domains[t.term])
		}
	}
	p.note(s, none)
	if status := p.match(s); status != core.Fixpoint {
		return status
	}
	if !p.filterNarrow(s) {
		return core.Failed
	}
	if firstOutside(&p.taken, &p.loose) != none {
		for _, t := range p.open {
			if t.size <= limit {
				continue
			}
			if p.note(s, t.term); !keep(s, &p.views[t.term], &p.loose, p.masks) {
				return core.Failed
			}
		}
	}
	return core.Fixpoint
}

// note records the term that is about to be filtered, or none.
func (p *matching[S]) note(s *trail.Store, term int32) { s.Note(int64(term), int64(p.limit)) }

// largestHallSet lists the open terms, and bounds the size of a Hall set that
// leaves one of them out: it takes k terms with at most k values each.
func (p *matching[S]) largestHallSet(s *trail.Store) int32 {
	open, bySize := p.open[:0], p.bySize
	clear(bySize)
	for i := range p.views {
		if size := s.Size(p.views[i].x); size > 1 {
			open = append(open, openTerm{int32(i), int32(size)})
			bySize[min(int(size), len(bySize)-1)]++
		}
	}
	p.open = open
	var limit, count int32
	for k := int32(2); k < int32(len(open)); k++ {
		if count += bySize[k]; count >= k {
			limit = k
		}
	}
	return limit
}

// keepMates gives each narrow term its last value, where it can.
func (p *matching[S]) keepMates() {
	var empty S
	p.taken = empty
	for _, i := range p.narrow {
		if v := p.mates[i]; v != none && has(&p.domains[i], v) && !has(&p.taken, v) {
			add(&p.taken, v)
			p.owners[v] = i
		} else {
			p.mates[i] = none
		}
	}
}

// match gives each narrow term a value of its own. After an interruption it goes on from
// the matching that it had.
func (p *matching[S]) match(s *trail.Store) core.Status {
	p.keepMates()
	for _, i := range p.narrow {
		switch {
		case p.mates[i] != none:
		case !p.augment(i):
			return core.Failed
		case s.Interrupted():
			return core.Unfinished
		}
	}
	return core.Fixpoint
}

// augment matches a term along a shortest alternating path, if there is one.
func (p *matching[S]) augment(start int32) bool {
	var seen S
	queue := append(p.queue[:0], start)
	for head := 0; head < len(queue); head++ {
		i := queue[head]
		domain := &p.domains[i]
		if v := firstOutside(domain, &p.taken); v != none {
			for add(&p.taken, v); v != none; i = p.parents[i] {
				p.owners[v] = i
				p.mates[i], v = v, p.mates[i]
			}
			return true
		}
		for w := range len(seen) {
			for rest := (*domain)[w] &^ seen[w]; rest != 0; rest &= rest - 1 {
				owner := p.owners[w*wordBits+bits.TrailingZeros64(rest)]
				p.parents[owner], queue = i, append(queue, owner)
			}
		}
		addAll(&seen, domain)
	}
	return false
}

// filterNarrow filters each strongly connected component, after those it leads
// to. It finds them by a path-based search that follows a whole set of edges at
// a time.
func (p *matching[S]) filterNarrow(s *trail.Store) bool {
	var empty, below S // below has the members of the path, but for its top
	p.loose = full[S]()
	removeAll(&p.loose, &p.taken)
	visited, path, top := p.loose, p.path, -1
	for {
		from := &p.taken
		if top >= 0 {
			from = &path[top].successors
		}
		switch v := firstOutside(from, &visited); {
		case v != none:
			if top >= 0 {
				addAll(&below, &path[top].members)
			}
			top++
			path[top].members, path[top].successors = empty, p.domains[p.owners[v]]
			add(&path[top].members, v)
			add(&visited, v)
			continue
		case top < 0:
			return true
		case meets(from, &below):
			top--
			removeAll(&below, &path[top].members)
			addAll(&path[top].members, &path[top+1].members)
			addAll(&path[top].successors, from)
			continue
		}
		if !p.filterComponent(s, &path[top]) {
			return false
		}
		if top--; top >= 0 {
			removeAll(&below, &path[top].members)
		}
	}
}

// filterComponent filters the owners of a component. If it leads to a value that
// is not taken they can have any loose value, and otherwise only its own.
func (p *matching[S]) filterComponent(s *trail.Store, g *group[S]) bool {
	allowed := &g.members
	if meets(&g.successors, &p.loose) {
		allowed = &p.loose
		addAll(allowed, &g.members)
	}
	if firstOutside(&g.successors, allowed) == none {
		return true
	}
	for w := range len(g.members) {
		for rest := g.members[w]; rest != 0; rest &= rest - 1 {
			i := p.owners[w*wordBits+bits.TrailingZeros64(rest)]
			if firstOutside(&p.domains[i], allowed) == none {
				continue
			}
			if p.note(s, i); !keep(s, &p.views[i], allowed, p.masks) {
				return false
			}
		}
	}
	return true
}
