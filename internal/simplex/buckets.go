package simplex

// buckets holds items in a doubly linked list for each count.
type buckets struct {
	first []int32 // by count
	next  []int32
	// previous is the item before or, for the first, the complement of its count.
	previous []int32
}

// reset empties the buckets, for items below size and counts up to it.
func (b *buckets) reset(size int) {
	b.first = filled(b.first, size+1, unplaced)
	b.next = zeroed(b.next, size)
	b.previous = zeroed(b.previous, size)
}

func (b *buckets) insert(item int32, count int) {
	after := b.first[count]
	b.next[item] = after
	b.previous[item] = ^int32(count)
	b.first[count] = item
	if after != unplaced {
		b.previous[after] = item
	}
}

func (b *buckets) remove(item int32) {
	before, after := b.previous[item], b.next[item]
	if before < 0 {
		b.first[^before] = after
	} else {
		b.next[before] = after
	}
	if after != unplaced {
		b.previous[after] = before
	}
}

func filled(list []int32, n int, value int32) []int32 {
	list = zeroed(list, n)
	for i := range list {
		list[i] = value
	}
	return list
}
