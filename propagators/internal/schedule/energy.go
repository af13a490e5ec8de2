package schedule

import (
	"cmp"
	"slices"

	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/internal/num"
	"github.com/psolve/psolve/trail"
)

// energy fails if the tasks confined to some period need more of a resource than
// it offers there. It pours their energies, by deadline, into a line of basins
// (Fahimi and Quimper, "Linear-Time Filtering Algorithms for the Disjunctive
// Constraint"). It removes nothing, and leaves fixed tasks to the timetable, on
// whose events it wakes. It costs O(n log n), and about O(n) where little has moved.
type energy struct {
	Resource

	byStart, byEnd ranking
	basins         []basin
	firstBasin     []int32 // by task
	confined       []share // scratch for explanations
}

// A basin is the period from one earliest start to the next.
type basin struct {
	to   int64
	free int64 // the energy that it can still take
	next int32 // itself or, once it has overflowed, a later basin
}

// minEnergyDemands is the number of demands from which the check is worth its cost.
const minEnergyDemands = 3

// postEnergy posts the check, unless the energies are too large for it.
func postEnergy(b *core.Builder, r Resource) {
	height := max(b.Max(r.Capacity), r.totalHeight(b))
	if len(r.Demands) < minEnergyDemands || num.Mul(height, Horizon(b, tasksOf(r.Demands))) > maxMagnitude {
		return
	}
	h := b.Post("energy", core.Quadratic, &energy{Resource: r}).Watch(trail.Upper, r.Capacity)
	for _, d := range r.Demands {
		h.Watch(trail.Bounds, d.Start).Watch(trail.Lower, d.Length, d.Height)
	}
}

func (p *energy) Fork() core.Propagator {
	n := len(p.Demands)
	return &energy{p.Resource, newRanking(n), newRanking(n), make([]basin, n), make([]int32, n), make([]share, 0, n)}
}

func (p *energy) Propagate(s *trail.Store, _ []int32) core.Status {
	capacity := s.Max(p.Capacity)
	from, tight := p.survey(s, capacity)
	if !tight {
		return core.Fixpoint
	}
	starts, ends := p.rank(s, from)
	basins := p.dig(starts, ends[len(ends)-1].time, capacity)
	for _, end := range ends {
		d := &p.Demands[end.task]
		last := pour(basins, p.firstBasin[end.task], s.Min(d.Length)*s.Min(d.Height))
		if last == nil || last.free < capacity*(last.to-end.time) {
			s.Note(end.time)
			return core.Failed
		}
	}
	return core.Fixpoint
}

// survey returns the earliest start of the tasks that take energy and can still
// move, and whether any has a window too narrow for the energy of all tasks.
func (p *energy) survey(s *trail.Store, capacity int64) (from int64, tight bool) {
	from, narrowest, total := int64(num.Inf), int64(num.Inf), int64(0)
	for i := range p.Demands {
		d := &p.Demands[i]
		earliest, latest, length := s.Min(d.Start), s.Max(d.Start), s.Min(d.Length)
		need := length * s.Min(d.Height)
		if total += need; need > 0 && earliest < latest {
			from, narrowest = min(from, earliest), min(narrowest, latest+length-earliest)
		}
	}
	return from, from != num.Inf && total > capacity*narrowest
}

// rank sorts, by earliest start and by latest end, the tasks that can take energy
// after a time.
func (p *energy) rank(s *trail.Store, from int64) (starts, ends []rank) {
	for i := range p.Demands {
		d := &p.Demands[i]
		if length := s.Min(d.Length); s.Max(d.Start)+length > from && length > 0 && s.Min(d.Height) > 0 {
			p.byStart.enter(int32(i), s.Min(d.Start))
			p.byEnd.enter(int32(i), s.Max(d.Start)+length)
		}
	}
	return p.byStart.sort(), p.byEnd.sort()
}

// dig returns empty basins from the first start to the horizon.
func (p *energy) dig(starts []rank, horizon, capacity int64) []basin {
	basins := p.basins[:0]
	for i, start := range starts {
		to := horizon
		if i+1 < len(starts) {
			to = starts[i+1].time
		}
		if p.firstBasin[start.task] = int32(len(basins)); to > start.time {
			basins = append(basins, basin{to, capacity * (to - start.time), int32(len(basins))})
		}
	}
	return basins
}

// pour fills the basins from k on with an amount. It returns the last one that
// this takes, or nil if they do not suffice.
func pour(basins []basin, k int32, amount int64) *basin {
	for {
		for basins[k].next != k {
			basins[k].next = basins[basins[k].next].next
			k = basins[k].next
		}
		b := &basins[k]
		if amount <= b.free {
			b.free -= amount
			return b
		}
		if k++; int(k) == len(basins) {
			return nil
		}
		amount, b.free, b.next = amount-b.free, 0, k
	}
}

// Explain is never needed: energy removes nothing.
func (*energy) Explain(*trail.Reason, trail.Atom) bool { return false }

// ExplainFailure cites the shortest overloaded period that ends at the noted time.
func (p *energy) ExplainFailure(r *trail.Reason) bool {
	to, capacity, confined := r.Notes()[0], r.Max(p.Capacity), p.confined[:0]
	for i := range p.Demands {
		d := &p.Demands[i]
		if length, height := r.Min(d.Length), r.Min(d.Height); length*height > 0 && r.Max(d.Start)+length <= to {
			confined = append(confined, share{d, length, height, r.Min(d.Start)})
		}
	}
	slices.SortFunc(confined, func(x, y share) int { return cmp.Compare(y.key, x.key) })
	var need int64
	for i, c := range confined {
		need += c.length * c.height
		if spare := need - capacity*(to-c.key) - 1; spare >= 0 {
			p.citePeriod(failure(r), confined[:i+1], c.key, to, spare)
			return true
		}
	}
	return false
}

// citePeriod confines tasks to a period that they overload with energy to spare.
// That goes to leaving out tasks, and then to a later end.
func (p *energy) citePeriod(f refutation, confined []share, from, to, spare int64) {
	capacity, kept := f.max(p.Capacity), confined[:0]
	for _, c := range confined {
		if need := c.length * c.height; need <= spare {
			spare -= need
		} else {
			kept = append(kept, c)
		}
	}
	to += spare / max(capacity, 1)
	f.atMost(p.Capacity, capacity)
	for _, c := range kept {
		f.place(c.Task, from, to-c.length, c.length)
		f.atLeast(c.Height, c.height)
	}
}
