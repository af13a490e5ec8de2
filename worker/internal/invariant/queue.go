package invariant

import "math/bits"

// A queue is a set of nodes, which gives up the lowest first.
type queue struct {
	members []uint64 // a bit for each node
	summary []uint64 // a bit for each word of members that is not 0
	first   int      // the words of summary before it are 0
}

func newQueue(size int) queue {
	return queue{members: make([]uint64, size>>6+1), summary: make([]uint64, size>>12+1)}
}

func (q *queue) push(n Node) {
	q.members[n>>6] |= 1 << (n & 63)
	q.summary[n>>12] |= 1 << (n >> 6 & 63)
	q.first = min(q.first, int(n>>12))
}

func (q *queue) pop() (Node, bool) {
	for ; q.first < len(q.summary); q.first++ {
		words := &q.summary[q.first]
		if *words == 0 {
			continue
		}
		at := q.first<<6 + bits.TrailingZeros64(*words)
		word := q.members[at]
		q.members[at] = word & (word - 1)
		if q.members[at] == 0 {
			*words &= *words - 1
		}
		return Node(at<<6 + bits.TrailingZeros64(word)), true
	}
	return 0, false
}
