package packing

import (
	"slices"

	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/trail"
)

// bound fails if the open items need more bins than there are, by the bound L2 of
// Martello and Toth. As Shaw does, it makes all bins as large as the roomiest, and
// stands in a filler item for the room that each one lacks.
//
// It removes nothing, wakes when an item is packed or a largest load falls, and
// costs O(n + m log m) for n items and m bins.
type bound struct {
	Constraint // with the largest items first
	total      int64

	rooms, sizes []int64
}

func postBound(b *core.Builder, c Constraint) {
	if len(c.Loads) < 2 || len(c.Items) < 3 {
		return
	}
	h := b.Post("bin packing bound", core.Quadratic, &bound{Constraint: c, total: c.totalSize()}).Watch(trail.Upper, c.Loads...)
	for _, item := range c.Items {
		h.Watch(trail.Fix, item.Bin)
	}
}

func (p *bound) Fork() core.Propagator {
	return &bound{p.Constraint, p.total, make([]int64, len(p.Loads)), make([]int64, 0, len(p.Loads)+len(p.Items))}
}

func (p *bound) Propagate(s *trail.Store, _ []int32) core.Status {
	rooms, smallest := p.rooms, int64(0)
	for bin, load := range p.Loads {
		rooms[bin] = max(min(s.Max(load), p.total), 0)
	}
	for _, item := range p.Items {
		if s.Fixed(item.Bin) {
			rooms[s.Min(item.Bin)+item.Offset] -= item.Size
		} else {
			smallest = item.Size
		}
	}
	if smallest == 0 {
		return core.Entailed
	}
	usable := rooms[:0]
	for _, room := range rooms {
		if room >= smallest {
			usable = append(usable, room)
		}
	}
	if len(usable) == 0 {
		return core.Failed
	}
	slices.Sort(usable)
	capacity := usable[len(usable)-1]
	return core.Fixpoint.If(mayFit(p.merge(s, usable, capacity), int64(len(usable)), capacity))
}

// merge returns the sizes of the open items and of the fillers, largest first.
// rooms are ascending, and end with the capacity.
func (p *bound) merge(s *trail.Store, rooms []int64, capacity int64) []int64 {
	sizes := p.sizes[:0]
	for _, item := range p.Items {
		if s.Fixed(item.Bin) {
			continue
		}
		for ; capacity-rooms[0] > item.Size; rooms = rooms[1:] {
			sizes = append(sizes, capacity-rooms[0])
		}
		sizes = append(sizes, item.Size)
	}
	for ; rooms[0] < capacity; rooms = rooms[1:] {
		sizes = append(sizes, capacity-rooms[0])
	}
	return sizes
}

// mayFit reports whether L2 allows sizes, largest first, in some equal bins. Each
// item above half the capacity takes its own bin. The others, down to any size, have
// the remaining bins and those gaps in which that size fits.
func mayFit(sizes []int64, bins, capacity int64) bool {
	large := 0
	for large < len(sizes) && sizes[large] > capacity/2 {
		large++
	}
	if sizes[0] > capacity || int64(large) > bins {
		return false
	}
	room, gap := (bins-int64(large))*capacity, large-1
	for _, size := range sizes[large:] {
		for ; gap >= 0 && capacity-sizes[gap] >= size; gap-- {
			room += capacity - sizes[gap]
		}
		if room -= size; room < 0 {
			return false
		}
	}
	return true
}

// Explain is never needed: bound removes nothing.
func (*bound) Explain(*trail.Reason, trail.Atom) bool { return false }

// ExplainFailure cites all that the bound reads: the packed items and the largest loads.
func (p *bound) ExplainFailure(r *trail.Reason) bool {
	for _, load := range p.Loads {
		if r.Max(load) < p.total {
			r.AddMax(load)
		}
	}
	for _, item := range p.Items {
		if r.Fixed(item.Bin) {
			r.Add(trail.Eq(item.Bin, r.Min(item.Bin)))
		}
	}
	return true
}
