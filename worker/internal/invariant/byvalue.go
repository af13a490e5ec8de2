package invariant

import "github.com/psolve/psolve/model"

// maxDense is the width of a range up to which a byValue is an array.
const maxDense = 1 << 12

// A byValue holds a number for each value of a range, which starts as 0.
type byValue struct {
	first  int64
	dense  []int32
	sparse map[int64]int32
}

func newByValue(r model.Range) byValue {
	if r.Max-r.Min < maxDense {
		return byValue{first: r.Min, dense: make([]int32, r.Max-r.Min+1)}
	}
	return byValue{sparse: map[int64]int32{}}
}

func (b *byValue) get(v int64) int32 {
	if b.dense == nil {
		return b.sparse[v]
	}
	return b.dense[v-b.first]
}

func (b *byValue) put(v int64, number int32) {
	switch {
	case b.dense != nil:
		b.dense[v-b.first] = number
	case number == 0:
		delete(b.sparse, v)
	default:
		b.sparse[v] = number
	}
}

// indicators holds the node that tells whether another has a value. Node 0 is a constant, and so none.
type indicators struct{ byValue }

func (in *indicators) wake(q *queue, v int64) {
	if n := in.get(v); n != 0 {
		q.push(Node(n))
	}
}

// A tally counts how often each value is taken, but for some.
type tally struct {
	byValue
	except model.Domain
}

// A count is a change to a tally.
type count struct {
	tally    *tally
	from, to int64
}

// add changes the count of v by 1 or -1, and returns the change in the number of repeats.
func (t *tally) add(v int64, step int32) int64 {
	if !t.except.Empty() && t.except.Contains(v) {
		return 0
	}
	before := t.get(v)
	t.put(v, before+step)
	return int64(max(before+step-1, 0) - max(before-1, 0))
}

func (t *tally) move(from, to int64) int64 { return t.add(from, -1) + t.add(to, 1) }
