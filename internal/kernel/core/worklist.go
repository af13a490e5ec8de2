package core

// A Worklist is a first-in first-out set of small integers, for a propagator
// that schedules many constraints itself.
type Worklist struct {
	ring       []int32 // one longer than the number of items
	listed     []bool
	head, tail int
}

// NewWorklist returns an empty list for the items 0 to n-1.
func NewWorklist(n int) Worklist { return Worklist{ring: make([]int32, n+1), listed: make([]bool, n)} }

// Empty reports whether no item is listed.
func (w *Worklist) Empty() bool { return w.head == w.tail }

// Push appends an item unless it is listed already, and reports whether it did.
func (w *Worklist) Push(item int32) bool {
	if w.listed[item] {
		return false
	}
	w.listed[item], w.ring[w.tail] = true, item
	if w.tail++; w.tail == len(w.ring) {
		w.tail = 0
	}
	return true
}

// PushAll pushes every item, in order.
func (w *Worklist) PushAll() {
	for item := range w.listed {
		w.Push(int32(item))
	}
}

// Pop removes the oldest item.
func (w *Worklist) Pop() int32 {
	item := w.ring[w.head]
	w.listed[item] = false
	if w.head++; w.head == len(w.ring) {
		w.head = 0
	}
	return item
}

// Clear removes every item.
func (w *Worklist) Clear() {
	for !w.Empty() {
		w.Pop()
	}
}
