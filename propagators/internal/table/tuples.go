package table

import (
	"slices"

	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/internal/num"
	"github.com/psolve/psolve/model"
)

const (
	// dropped is the place of a column whose variable is fixed.
	dropped = -1
	// maxClauses is the number of conflicts up to which clauses beat a propagator.
	maxClauses = 4
	// Stars are expanded if that gives at most smallExpansion conflicts, or at
	// most expansionRatio for each one given.
	smallExpansion = 1 << 12
	expansionRatio = 8
)

// A tuple has a value or model.Star for each variable of a scope.
type tuple []int64

func (t tuple) matchesAll() bool {
	return !slices.ContainsFunc(t, func(v int64) bool { return v != model.Star })
}

// normalize sorts tuples and drops duplicates. Stars come first, and tuples that
// agree on a prefix end up in the same words of a mask.
func normalize(b *core.Builder, tuples []tuple) []tuple {
	core.Sort(b, tuples, slices.Compare)
	return slices.CompactFunc(tuples, func(t, u tuple) bool {
		b.Poll(len(t))
		return slices.Equal(t, u)
	})
}

// project returns the rows that lie within domains as normalized tuples of the
// given arity, in which column i has moved to places[i].
func project(b *core.Builder, rows []int64, domains []model.Domain, places []int, arity int) []tuple {
	count := len(rows) / len(places)
	tuples, cells := make([]tuple, 0, count), make([]int64, count*arity)
	for row := range slices.Chunk(rows, len(places)) {
		b.Poll(len(row))
		if t := tuple(cells[:arity:arity]); t.fill(row, domains, places) {
			tuples, cells = append(tuples, t), cells[arity:]
		}
	}
	return normalize(b, tuples)
}

// fill sets t to the projection of row, and reports whether row can match.
func (t tuple) fill(row []int64, domains []model.Domain, places []int) bool {
	for i := range t {
		t[i] = model.Star
	}
	for i, v := range row {
		switch at := places[i]; {
		case v == model.Star:
		case !domains[i].Contains(v):
			return false
		case at == dropped:
		case t[at] != model.Star && t[at] != v:
			return false
		default:
			t[at] = v
		}
	}
	return true
}

// valuesAt returns the values, other than a star, that tuples have in a column.
func valuesAt(b *core.Builder, tuples []tuple, column int) model.Domain {
	values := make([]int64, 0, len(tuples))
	for _, t := range tuples {
		if b.Poll(1); t[column] != model.Star {
			values = append(values, t[column])
		}
	}
	return b.DomainOf(values)
}

// suitClauses reports whether conflicts are few, and so far apart that a clause
// for each is domain consistent.
func suitClauses(conflicts []tuple) bool {
	if len(conflicts) > maxClauses {
		return false
	}
	for i, t := range conflicts {
		if slices.ContainsFunc(conflicts[:i], t.adjoins) {
			return false
		}
	}
	return true
}

// adjoins reports whether t and u contradict each other in at most one column.
func (t tuple) adjoins(u tuple) bool {
	clashes := 0
	for i, v := range t {
		if v != u[i] && v != model.Star && u[i] != model.Star {
			clashes++
		}
	}
	return clashes <= 1
}

// size returns the number of assignments that t matches, saturated.
func (t tuple) size(domains []model.Domain) int64 {
	size := int64(1)
	for i, v := range t {
		if v == model.Star {
			size = num.Mul(size, domains[i].Size())
		}
	}
	return size
}

// appendMatches appends the assignments that t matches, in order.
func (t tuple) appendMatches(b *core.Builder, matches []tuple, domains []model.Domain) []tuple {
	b.Poll(core.ItemWork + len(t))
	star := slices.Index(t, model.Star)
	if star < 0 {
		return append(matches, t)
	}
	for v := range domains[star].All() {
		narrower := slices.Clone(t)
		narrower[star] = v
		matches = narrower.appendMatches(b, matches, domains)
	}
	return matches
}

// expand replaces stars by values if that gives few tuples, and otherwise sets
// the starred tuples apart.
func expand(b *core.Builder, tuples []tuple, domains []model.Domain) (plain, starred []tuple) {
	total := int64(0)
	for _, t := range tuples {
		b.Poll(len(t))
		total = num.Add(total, t.size(domains))
	}
	few := total <= max(smallExpansion, expansionRatio*int64(len(tuples)))
	for _, t := range tuples {
		if few || !slices.Contains(t, model.Star) {
			plain = t.appendMatches(b, plain, domains)
		} else {
			starred = append(starred, t)
		}
	}
	return normalize(b, plain), starred
}

// complement returns the assignments that are not among the normalized plain
// tuples, provided that they fit in a word or are no more numerous.
func complement(b *core.Builder, plain []tuple, domains []model.Domain) (others []tuple, few bool) {
	all := slices.Repeat(tuple{model.Star}, len(domains))
	if count := int64(len(plain)); all.size(domains)-count > max(count, wordBits) {
		return nil, false
	}
	for _, t := range all.appendMatches(b, nil, domains) {
		if b.Poll(len(t)); len(plain) > 0 && slices.Equal(t, plain[0]) {
			plain = plain[1:]
		} else {
			others = append(others, t)
		}
	}
	return others, true
}
