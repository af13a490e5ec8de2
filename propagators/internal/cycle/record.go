package cycle

import "github.com/psolve/psolve/trail"

const (
	noVar trail.Var = -1
	// pushesPerBound is how much history is kept, at least, for each bound in a record.
	pushesPerBound = 8
)

// A record tells how lower bounds have been pushed.
type record struct {
	places  []int32 // by Var: one more than its index in bounds, or 0
	bounds  []bound
	history []push // the latest pushes, in order
	now     int64  // counts all pushes, from 1
}

type push struct {
	x     trail.Var
	entry int32
}

// A bound is what has happened to the lower bound of one variable.
type bound struct {
	push        // the last
	pushes      int64
	first, last int64 // the times of pushes
	from        int64 // its value before the first

	walked   bool  // by findCycle
	reached  bool  // by escape
	distance int64 // from the start of escape
}

func (r *record) clear(s *trail.Store) {
	if r.places == nil {
		r.places = make([]int32, 2*s.NumVars())
	}
	for i := range r.bounds {
		r.places[r.bounds[i].x] = 0
	}
	r.bounds = r.bounds[:0]
	r.history = r.history[:0]
}

// add records that an entry has pushed x on from some value.
func (r *record) add(x trail.Var, entry int32, from int64) *bound {
	r.now++
	b := r.of(x)
	if b.pushes == 0 {
		b.first = r.now
		b.from = from
	}
	b.entry = entry
	b.pushes++
	b.last = r.now
	if kept := pushesPerBound * len(r.bounds); len(r.history) >= 2*kept {
		r.history = append(r.history[:0], r.history[len(r.history)-kept:]...)
	}
	r.history = append(r.history, b.push)
	return b
}

// of returns the bound of x, which is valid until the next call. It adds one if need be.
func (r *record) of(x trail.Var) *bound {
	if r.places[x] == 0 {
		r.bounds = append(r.bounds, bound{push: push{x: x}})
		r.places[x] = int32(len(r.bounds))
	}
	return &r.bounds[r.places[x]-1]
}

// lastPush returns the time at which x was last pushed, or 0.
func (r *record) lastPush(x trail.Var) int64 {
	if r.places[x] == 0 {
		return 0
	}
	return r.bounds[r.places[x]-1].last
}
