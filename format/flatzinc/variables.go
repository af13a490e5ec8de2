package flatzinc

import (
	"github.com/psolve/psolve/model"

	"github.com/psolve/psolve/internal/grow"
)

// variables holds the declared variables as a union-find forest of those known to be
// equal. The root of a tree is its first variable.
type variables []variable

type variable struct {
	name   string
	domain model.Domain // of a root: what the whole tree allows
	parent int32
	index  int32 // in the model, once addVariables has run
}

func (vs *variables) declare(name string, domain model.Domain) int {
	i := len(*vs)
	*vs = grow.Append(*vs, variable{name: name, domain: domain, parent: int32(i)})
	return i
}

func (vs variables) root(i int) int {
	for int(vs[i].parent) != i {
		vs[i].parent = vs[vs[i].parent].parent
		i = int(vs[i].parent)
	}
	return i
}

// restrict keeps a variable within a set. Variables share the memory of a set where
// they can, so that a large one costs nothing at each use.
func (r *reader) restrict(i int, allowed model.Domain) {
	switch domain := &r.vars[r.vars.root(i)].domain; {
	case plainlyCovers(allowed, *domain):
	case plainlyCovers(*domain, allowed):
		*domain = allowed
	case r.spend(len(domain.Ranges()) + len(allowed.Ranges())):
		*domain = domain.Intersect(allowed)
	}
}

// plainlyCovers reports whether a glance shows that outer holds all of inner.
func plainlyCovers(outer, inner model.Domain) bool {
	if inner.Empty() || outer.Empty() {
		return inner.Empty()
	}
	ranges := outer.Ranges()
	return &ranges[0] == &inner.Ranges()[0] || len(ranges) == 1 && outer.Min() <= inner.Min() && inner.Max() <= outer.Max()
}

func (r *reader) merge(i, j int) {
	if i, j = r.vars.root(i), r.vars.root(j); i != j {
		first, second := min(i, j), max(i, j)
		r.vars[second].parent = int32(first)
		r.restrict(first, r.vars[second].domain)
	}
}

// addVariables gives the model one variable for each tree.
func (r *reader) addVariables() {
	for i := 0; i < len(r.vars) && r.pollAt(i); i++ {
		if v := &r.vars[i]; int(v.parent) == i {
			v.index = int32(r.model.NewVar(v.name, v.domain).Index())
		} else {
			v.index = r.vars[v.parent].index
		}
	}
}
