package compile

import (
	"slices"

	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/model"
	"github.com/psolve/psolve/propagators/internal/binary"
)

const (
	// maxFiltered is the size up to which a domain is filtered value by value
	// through a constraint on it alone.
	maxFiltered = 1 << 10
	// minNarrowedColumn is the size from which a domain is cut down to the values
	// in its column of a table, so that it needs fewer bits.
	minNarrowedColumn = 65
)

// narrow returns the domains of m less what single constraints plainly rule out,
// and the conjuncts that this has not already enforced. If checks are counted, it leaves the
// work on binary tables to their algorithm.
func narrow(b *core.Builder, m *model.Model, conjuncts []conjunct, o Options) ([]model.Domain, []conjunct) {
	domains, assignment := make([]model.Domain, m.NumVars()), make([]int64, m.NumVars())
	for i := range domains {
		domains[i] = m.Domain(i)
	}
	copy(domains, o.Domains)
	rest, images := conjuncts[:0], columnImages{}
	for _, part := range conjuncts {
		part.poll(b)
		if t, ok := part.constraint.(model.Table); ok && !t.Conflicts {
			narrowColumns(b, domains, images, t, o.BinaryOptions.ByValue && len(t.Terms) == 2)
		}
		e, ok := part.constraint.(model.Expr)
		if z, table, isLookup := asLookup(e); isLookup && domains[z].Size() >= minNarrowedColumn {
			domains[z] = domains[z].Intersect(images.of(b, table, 1, 0))
		}
		if !ok || len(part.scope) != 1 {
			rest = append(rest, part)
			continue
		}
		i := part.scope[0]
		b.Poll(len(domains[i].Ranges()))
		if allowed, ok := membership(e); ok {
			domains[i] = domains[i].Intersect(allowed)
		} else if domains[i].Size() <= maxFiltered {
			domains[i] = model.Values(slices.DeleteFunc(slices.Collect(domains[i].All()), func(v int64) bool {
				b.PollNow()
				assignment[i] = v
				return !model.Holds(e, assignment)
			})...)
		} else {
			rest = append(rest, part)
		}
	}
	return domains, rest
}

// membership returns the values for which e holds, if it just compares its one
// variable with a constant or a set.
func membership(e model.Expr) (allowed model.Domain, ok bool) {
	args := e.Args()
	switch op := e.Op(); {
	case op == model.OpNot:
		allowed, ok = membership(args[0])
		return allowed.Complement(), ok
	case op == model.OpIn:
		return e.Set(), args[0].Op() == model.OpVar
	case !isComparison(op):
	case args[0].Op() == model.OpVar && args[1].Op() == model.OpConst:
		return comparedTo(op, args[1].Constant(), false), true
	case args[0].Op() == model.OpConst && args[1].Op() == model.OpVar:
		return comparedTo(op, args[0].Constant(), true), true
	}
	return model.Domain{}, false
}

// comparedTo returns the values x for which x op v holds or, if swapped, v op x.
func comparedTo(op model.Op, v int64, swapped bool) model.Domain {
	var step int64
	if op == model.OpLt || op == model.OpGt {
		step = 1
	}
	switch {
	case op == model.OpEq:
		return model.Values(v)
	case op == model.OpNe:
		return model.Values(v).Complement()
	case swapped == (op == model.OpLe || op == model.OpLt):
		return model.Interval(v+step, model.MaxValue)
	default:
		return model.Interval(model.MinValue, v-step)
	}
}

// asLookup returns the variable and the table, if e equates a variable with a lookup.
func asLookup(e model.Expr) (z int, table []int64, ok bool) {
	if e.Op() != model.OpEq {
		return 0, nil, false
	}
	result, lookup := e.Args()[0], e.Args()[1]
	if result.Op() == model.OpLookup {
		result, lookup = lookup, result
	}
	if result.Op() != model.OpVar || lookup.Op() != model.OpLookup || len(lookup.Table()) == 0 {
		return 0, nil, false
	}
	return result.Index(), lookup.Table(), true
}

func narrowColumns(b *core.Builder, domains []model.Domain, images columnImages, t model.Table, onlyIfHuge bool) {
	threshold := int64(minNarrowedColumn)
	if onlyIfHuge {
		threshold = binary.MaxValues + 1
	}
	for column, term := range t.Terms {
		if term.Op() == model.OpVar && domains[term.Index()].Size() >= threshold {
			domains[term.Index()] = domains[term.Index()].Intersect(images.of(b, t.Rows, len(t.Terms), column))
		}
	}
}

// columnImages remembers the values in the columns of tables, which many constraints share.
type columnImages map[columnID]model.Domain

type columnID struct {
	first         *int64
	length, arity int
}

// of returns the values that a column of rows matches.
func (images columnImages) of(b *core.Builder, rows []int64, arity, column int) model.Domain {
	if len(rows) == 0 {
		return model.Domain{}
	}
	id := columnID{&rows[column], len(rows), arity}
	image, known := images[id]
	if !known {
		values := make([]int64, 0, len(rows)/arity)
		for row := range slices.Chunk(rows, arity) {
			b.Poll(arity)
			values = append(values, row[column])
		}
		if image = (model.Domain{}).Complement(); !slices.Contains(values, model.Star) {
			image = b.DomainOf(values)
		}
		images[id] = image
	}
	b.Poll(core.ItemWork + len(image.Ranges()))
	return image
}
