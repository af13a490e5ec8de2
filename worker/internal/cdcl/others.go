package cdcl

import "github.com/psolve/psolve/trail"

// AppendOthers appends to a clause the ways for x to differ from v, in atoms that its domain at
// the root can record.
func AppendOthers(clause []trail.Atom, root *trail.Store, x trail.Var, v int64) []trail.Atom {
	if root.Enumerated(x) && root.Size(x) > 2 {
		return append(clause, trail.Ne(x, v))
	}
	return append(clause, trail.Le(x, v-1), trail.Ge(x, v+1))
}
