package portfolio

import (
	"encoding/binary"

	"github.com/psolve/psolve/model"
)

// Racers enumerate side by side until their solutions reach one of these limits.
const (
	maxSharedSolutions = 1 << 12
	maxSharedBytes     = 8 << 20
)

// learnersHandicap discounts the solutions of a learner, which slows down with each one.
const learnersHandicap = 4

// duplicates keeps an enumeration from repeating a solution, or one that differs only in
// auxiliary variables.
//
// At first all racers go on, since any of them may be the only one that can finish, and
// every solution is remembered. Once those are too many, the racer that has found the
// most goes on alone, and skips the ones remembered.
type duplicates struct {
	model  *model.Model
	racers []Racer
	roster *roster

	seen   map[string]bool
	bytes  int
	key    []byte  // scratch
	scores []int64 // by racer: its solutions, weighted
	chosen int     // the racer that goes on alone, or nobody
	// remembers tells that new solutions are added to seen.
	remembers bool
}

func newDuplicates(m *model.Model, racers []Racer, roster *roster) *duplicates {
	return &duplicates{
		model: m, racers: racers, roster: roster,
		seen: map[string]bool{}, scores: make([]int64, len(racers)), chosen: nobody, remembers: true,
	}
}

// admit reports whether a solution of racer i is to be passed on.
func (d *duplicates) admit(i int, values []int64) bool {
	if d.chosen == nobody {
		d.score(i)
	}
	if d.chosen != nobody && d.chosen != i {
		return false
	}
	d.spell(values)
	if d.seen[string(d.key)] {
		return false
	}
	if d.remembers {
		d.seen[string(d.key)] = true
		d.bytes += len(d.key)
	}
	return true
}

// score counts a solution of racer i, and chooses a racer if it is time.
func (d *duplicates) score(i int) {
	if d.racers[i].Method.Traits().Learns {
		d.scores[i]++
	} else {
		d.scores[i] += learnersHandicap
	}
	if len(d.seen) < maxSharedSolutions && d.bytes < maxSharedBytes {
		return
	}
	d.chosen = d.roster.favour(d.scores)
	d.remembers = d.chosen == nobody || d.racers[d.chosen].mayRepeat(d.model)
}

func (d *duplicates) spell(values []int64) {
	d.key = d.key[:0]
	for i, v := range values {
		if !d.model.Auxiliary(i) {
			d.key = binary.AppendVarint(d.key, v)
		}
	}
}
