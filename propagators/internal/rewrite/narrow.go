package rewrite

import (
	"slices"

	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/model"
	"github.com/psolve/psolve/propagators/internal/shape"
)

const (
	// maxFiltered is the size up to which a domain is filtered value by value
	// through a constraint on it alone.
	maxFiltered = 1 << 10
	// maxUnnarrowed is the size above which a domain is cut down to the values
	// in its column of a table, so that it needs fewer bits.
	maxUnnarrowed = 64
)

type narrower struct {
	poller     *core.Builder
	domains    []model.Domain
	assignment []int64                   // scratch
	images     map[columnID]model.Domain // many constraints share a table
}

type columnID struct {
	first         *int64
	length, arity int
}

// Narrow removes from domains what single conjuncts plainly rule out, and returns the
// conjuncts that this has not enforced, in the memory of those given. A binary table
// does not narrow a domain of up to sparedByPairs values.
func Narrow(poller *core.Builder, domains []model.Domain, conjuncts []Conjunct, sparedByPairs int64) []Conjunct {
	n := narrower{
		poller:     poller,
		domains:    domains,
		assignment: make([]int64, len(domains)),
		images:     map[columnID]model.Domain{},
	}
	rest := conjuncts[:0]
	for _, part := range conjuncts {
		part.Poll(poller)
		enforced := false
		switch k := part.Constraint.(type) {
		case model.Table:
			n.byTable(k, sparedByPairs)
		case model.Expr:
			n.byLookup(k)
			if len(part.Scope) == 1 {
				enforced = n.byUnary(k, part.Scope[0])
			}
		}
		if !enforced {
			rest = append(rest, part)
		}
	}
	return rest
}

func (n *narrower) byTable(t model.Table, sparedByPairs int64) {
	if t.Conflicts {
		return
	}
	spared := int64(maxUnnarrowed)
	if len(t.Terms) == 2 {
		spared = max(spared, sparedByPairs)
	}
	for column, term := range t.Terms {
		if term.Op() == model.OpVar && n.domains[term.Index()].Size() > spared {
			n.restrict(term.Index(), n.image(t.Rows, len(t.Terms), column))
		}
	}
}

func (n *narrower) byLookup(e model.Expr) {
	if z, values, ok := shape.AsLookup(e); ok && n.domains[z].Size() > maxUnnarrowed {
		n.restrict(z, n.image(values, 1, 0))
	}
}

// byUnary enforces a condition on variable i alone, and reports whether it could.
func (n *narrower) byUnary(e model.Expr, i int) bool {
	n.poller.Poll(len(n.domains[i].Ranges()))
	if allowed, ok := shape.Membership(e); ok {
		n.restrict(i, allowed)
		return true
	}
	if n.domains[i].Size() > maxFiltered {
		return false
	}
	var allowed []int64
	for v := range n.domains[i].All() {
		n.poller.PollNow()
		n.assignment[i] = v
		if model.Holds(e, n.assignment) {
			allowed = append(allowed, v)
		}
	}
	n.domains[i] = model.Values(allowed...)
	return true
}

func (n *narrower) restrict(i int, allowed model.Domain) {
	n.domains[i] = n.domains[i].Intersect(allowed)
}

// image returns the values that a column of rows matches.
func (n *narrower) image(rows []int64, arity, column int) model.Domain {
	if len(rows) == 0 {
		return model.Domain{}
	}
	id := columnID{&rows[column], len(rows), arity}
	image, known := n.images[id]
	if !known {
		image = n.scanColumn(rows, arity, column)
		n.images[id] = image
	}
	n.poller.Poll(core.ItemWork + len(image.Ranges()))
	return image
}

func (n *narrower) scanColumn(rows []int64, arity, column int) model.Domain {
	values := make([]int64, 0, len(rows)/arity)
	for row := range slices.Chunk(rows, arity) {
		n.poller.Poll(arity)
		values = append(values, row[column])
	}
	if slices.Contains(values, model.Star) {
		return model.Domain{}.Complement()
	}
	return n.poller.DomainOf(values)
}
