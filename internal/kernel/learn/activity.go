package learn

// growth is the factor by which a conflict counts more than the one before.
const growth = 1.05

// Activity ranks items by how much recent conflicts involved them (VSIDS). Only an
// item that has been bumped is ever listed.
type Activity struct {
	scores []float64 // by item
	places []int32   // by item: one more than its place in heap, or 0
	heap   []int32
	bump   float64
}

// Bump raises the score of an item, and lists it.
func (a *Activity) Bump(item int32) {
	for int(item) >= len(a.scores) {
		a.scores, a.places = append(a.scores, 0), append(a.places, 0)
	}
	if a.scores[item] += 1 + a.bump; a.places[item] == 0 {
		a.Restore(item)
	} else {
		a.rise(a.places[item]-1, item)
	}
}

// Decay makes later bumps count more.
func (a *Activity) Decay() {
	const limit = 1e100
	if a.bump = (1+a.bump)*growth - 1; a.bump > limit {
		for item := range a.scores {
			a.scores[item] /= limit
		}
		a.bump /= limit
	}
}

// Restore lists an item again, if it has a score.
func (a *Activity) Restore(item int32) {
	if int(item) < len(a.scores) && a.places[item] == 0 && a.scores[item] > 0 {
		a.heap = append(a.heap, item)
		a.rise(int32(len(a.heap)-1), item)
	}
}

// Pop takes the item with the highest score off the list.
func (a *Activity) Pop() (item int32, ok bool) {
	last := len(a.heap) - 1
	if last < 0 {
		return 0, false
	}
	item, moved := a.heap[0], a.heap[last]
	if a.heap, a.places[item] = a.heap[:last], 0; last > 0 {
		a.sink(moved)
	}
	return item, true
}

func (a *Activity) put(place, item int32) { a.heap[place], a.places[item] = item, place+1 }

func (a *Activity) rise(place, item int32) {
	for parent := (place - 1) / 2; place > 0 && a.scores[a.heap[parent]] < a.scores[item]; parent = (place - 1) / 2 {
		a.put(place, a.heap[parent])
		place = parent
	}
	a.put(place, item)
}

// sink puts an item at the top, and moves it down to its place.
func (a *Activity) sink(item int32) {
	place, size := int32(0), int32(len(a.heap))
	for child := int32(1); child < size; child = 2*place + 1 {
		if child+1 < size && a.scores[a.heap[child+1]] > a.scores[a.heap[child]] {
			child++
		}
		if a.scores[a.heap[child]] <= a.scores[item] {
			break
		}
		a.put(place, a.heap[child])
		place = child
	}
	a.put(place, item)
}
