package encode

import (
	"cmp"
	"slices"

	"github.com/psolve/psolve/model"
	"github.com/psolve/psolve/propagators/internal/element"
	"github.com/psolve/psolve/trail"
)

const (
	// minKeyed is the size of domain from which a key is worth looking for.
	minKeyed = 64
	// maxKeySpread is the span of a key, for each of its values.
	maxKeySpread = 4
)

// postKeyed posts a table as lookups if one column is a key, as in a list of things and their
// attributes, and reports whether it did. Lookups prune as much, and their reasons cost far less.
func (enc *Encoder) postKeyed(vars []trail.Var, rows []int64) (posted bool) {
	if !enc.postponed.on {
		return false
	}
	key := slices.MaxFunc(vars, func(x, y trail.Var) int { return cmp.Compare(enc.Size(x), enc.Size(y)) })
	size := enc.Size(key)
	if size < minKeyed || size > int64(len(rows)) || uint64(enc.Max(key)-enc.Min(key)) >= uint64(maxKeySpread*size) {
		return false
	}
	byKey := enc.rowsByKey(vars, rows, key)
	if byKey == nil {
		return false
	}
	index := element.Index{Var: key, Offset: -enc.Min(key)}
	var keys []int64
	for position, row := range byKey {
		if row != nil {
			keys = append(keys, int64(position)-index.Offset)
		}
	}
	enc.Restrict(key, enc.DomainOf(keys))
	for column, x := range vars {
		if x != key && !enc.Fixed(x) {
			enc.addAccess(access{enc.Functions.ConstantList(attributes(byKey, column)), index, x})
		}
	}
	return true
}

// rowsByKey returns the row that the fixed columns leave for each value of key from its least, if any.
// It returns nil if some value has several, or none has any, or a variable or a wildcard is in the way.
func (enc *Encoder) rowsByKey(vars []trail.Var, rows []int64, key trail.Var) [][]int64 {
	open := slices.DeleteFunc(slices.Clone(vars), enc.Fixed)
	different := slices.Compact(slices.Sorted(slices.Values(open)))
	if len(different) < len(open) {
		return nil
	}
	column, least, most := slices.Index(vars, key), enc.Min(key), enc.Max(key)
	byKey := make([][]int64, most-least+1)
	found := false
	for row := range slices.Chunk(rows, len(vars)) {
		enc.Poll(len(row))
		switch v := row[column]; {
		case slices.Contains(row, model.Star):
			return nil
		case v < least || v > most || !enc.matchesFixed(vars, row):
		case byKey[v-least] != nil:
			return nil
		default:
			byKey[v-least] = row
			found = true
		}
	}
	if !found {
		return nil
	}
	return byKey
}

func (enc *Encoder) matchesFixed(vars []trail.Var, row []int64) bool {
	for i, x := range vars {
		if enc.Fixed(x) && enc.Min(x) != row[i] {
			return false
		}
	}
	return true
}

// attributes returns a column of rows, with 0 where there is no row.
func attributes(rows [][]int64, column int) []int64 {
	values := make([]int64, len(rows))
	for i, row := range rows {
		if row != nil {
			values[i] = row[column]
		}
	}
	return values
}
