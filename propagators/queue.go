package propagators

import (
	"math/bits"

	"github.com/psolve/psolve/internal/kernel/core"
)

// none is the id of no entry.
const none = -1

// A queue holds the entries that wait to run: one first-in first-out list for
// each cost. With each it keeps notes of the tracked variables that changed.
type queue struct {
	slots      []slot
	head, tail [8]int32 // by cost
	waiting    uint8    // a bit for each cost whose list is not empty

	notes []int32  // for each entry from its firstNote on, positions of changed variables
	noted []uint64 // by tracked variable: the batch that has a note of it
}

// A slot is the place of one entry in a queue.
type slot struct {
	batch     uint64 // numbers the current notes
	next      int32
	firstNote int32
	numNotes  int32
	cost      core.Cost
	status    status
	aliased   bool // it watches a variable twice, so its claim of a fixpoint is void
}

type status uint8

const (
	idle status = iota
	queued
	running
	asleep
)

func newQueue(slots []slot, tracked int32) queue {
	return queue{slots: slots, notes: make([]int32, tracked), noted: make([]uint64, tracked)}
}

func (q *queue) schedule(id int32) {
	slot := &q.slots[id]
	slot.status, slot.next = queued, none
	cost := slot.cost & 7
	if q.waiting&(1<<cost) == 0 {
		q.waiting |= 1 << cost
		q.head[cost] = id
	} else {
		q.slots[q.tail[cost]].next = id
	}
	q.tail[cost] = id
}

// notify tells watchers of a change.
func (q *queue) notify(watchers []watcher) {
	slots := q.slots
	for _, w := range watchers {
		status := slots[w.entry].status
		if status == idle {
			q.schedule(w.entry)
		}
		if w.note != core.Untracked && status <= queued {
			q.note(w.entry, w.note)
		}
	}
}

// note records a change to a tracked variable of an entry.
func (q *queue) note(id, tracked int32) {
	if slot := &q.slots[id]; q.noted[tracked] != slot.batch {
		q.noted[tracked] = slot.batch
		q.notes[slot.firstNote+slot.numNotes] = tracked - slot.firstNote
		slot.numNotes++
	}
}

// noteAll records a change to every tracked variable.
func (q *queue) noteAll() {
	end := int32(len(q.notes))
	for id := int32(len(q.slots)) - 1; id >= 0; id-- {
		for tracked := q.slots[id].firstNote; tracked < end; tracked++ {
			q.note(id, tracked)
		}
		end = q.slots[id].firstNote
	}
}

// pop takes the cheapest waiting entry, with its notes, and marks it as running.
func (q *queue) pop() (id int32, changed []int32) {
	cost := bits.TrailingZeros8(q.waiting) & 7
	id = q.head[cost]
	slot := &q.slots[id]
	if q.head[cost] = slot.next; slot.next == none {
		q.waiting &^= 1 << cost
	}
	slot.status = running
	changed = q.notes[slot.firstNote:][:slot.numNotes]
	slot.batch, slot.numNotes = slot.batch+1, 0
	return id, changed
}

// clear drops every waiting entry.
func (q *queue) clear() {
	for q.waiting != 0 {
		id, _ := q.pop()
		q.slots[id].status = idle
	}
}
