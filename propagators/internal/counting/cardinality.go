// The relation: each of some values occurs among the terms as often as its quota
// says. This first stage treats each value by itself, with one tally for all.
//
// As strong as one Among for each value. Woken by any removal from a term and by the
// bounds of a quota. O(1) for each value lost, and O(n) for each quota that becomes
// tight. Not idempotent.

package counting

import (
	"maps"
	"slices"

	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/internal/kernel/words"
	"github.com/psolve/psolve/model"
	"github.com/psolve/psolve/trail"
)

type cardinality struct {
	tally
	quotas []Quota
	owners []int32 // for each tracked variable after the terms, the value of its quota
}

// Cardinality requires values[i] to occur among terms as often as quotas[i] says. A
// value may be repeated. The terms may take other values too.
func Cardinality(b *core.Builder, terms []trail.Var, values []int64, quotas []Quota) {
	first, union := map[int64]Quota{}, b.Union(terms, nil)
	for i, v := range values {
		b.Poll(core.ItemWork)
		if _, repeated := first[v]; repeated {
			Among(b, terms, model.Values(v), quotas[i])
		} else if union.Contains(v) {
			first[v] = quotas[i]
		} else {
			b.Clause(trail.Le(quotas[i].AtLeast, 0))
			b.Clause(trail.Ge(quotas[i].AtMost, 0))
		}
	}
	if len(first) == 0 {
		return
	}
	p := &cardinality{tally: newTally(b, newPalette(b, terms, slices.Sorted(maps.Keys(first))))}
	h := b.Post("cardinality", core.Linear, p).Track(trail.Shrink, terms...)
	for k, v := range p.values {
		p.quotas = append(p.quotas, first[v])
		for range first[v].subscribe(h.Track) {
			p.owners = append(p.owners, int32(k))
		}
	}
	if flowPays(len(terms), len(p.values)) {
		postFlow(b, "cardinality", p.palette, p.quotas)
	}
}

func (p *cardinality) Fork() core.Propagator { return &cardinality{p.fork(), p.quotas, p.owners} }

func (p *cardinality) Propagate(s *trail.Store, changed []int32) core.Status {
	for _, position := range changed {
		if at := int(position) - len(p.terms); at >= 0 {
			words.Add(p.touched, int(p.owners[at]))
		}
	}
	if !p.update(s, changed) {
		return core.Unfinished
	}
	for k := range words.All(p.touched) {
		if words.Remove(p.touched, k); !p.enforce(s, k) {
			clear(p.touched)
			return core.Failed
		}
		if s.Interrupted() {
			return core.Unfinished
		}
	}
	return core.Progress
}

// enforce applies the quota of value k.
func (p *cardinality) enforce(s *trail.Store, k int) bool {
	q := p.quotas[k]
	sure, possible := p.occurrences(s, k)
	if s.Note(int64(k)); !q.admit(s, sure, possible) {
		return false
	}
	full := s.Max(q.AtMost) == sure
	if !full && s.Min(q.AtLeast) < possible {
		return true
	}
	for i, left := 0, possible-sure; left > 0; i++ {
		if !words.Has(p.counted(s, i), k) {
			continue
		}
		s.Note(int64(k), int64(i))
		if left--; full && !s.Remove(p.terms[i], p.values[k]) || !full && !s.Assign(p.terms[i], p.values[k]) {
			return false
		}
	}
	return true
}
