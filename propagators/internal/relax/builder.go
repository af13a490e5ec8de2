package relax

import (
	"slices"

	"github.com/psolve/psolve/internal/num"
	"github.com/psolve/psolve/propagators/internal/ilp"
	"github.com/psolve/psolve/propagators/internal/linear"
	"github.com/psolve/psolve/trail"
)

const (
	// maxValues is the size up to which a variable can have a column for each value.
	maxValues = 1 << 10
	// valueBudget caps such columns in all, and termBudget the terms of the rows.
	valueBudget = 60_000
	termBudget  = 600_000
	// stepBudget caps the work on one fact, which cannot be interrupted. The objective gets more.
	stepBudget = 400_000
)

// A Builder makes a relaxation, and can be interrupted between two facts.
type Builder struct {
	builder
	outline *Outline
	cost    trail.Var
	stage   int
	next    int // fact
}

type builder struct {
	*Relaxation
	root *trail.Store
	definitions
	depths map[trail.Var]int // the longest chain of definitions that ends at each variable

	encoded    map[trail.Var]bool // the variables that have a column for each value, or will
	values     int64              // charged to valueBudget
	steps      int                // left for the fact at hand
	terms      int                // charged to termBudget
	ofVariable map[trail.Var]int32
	ofAtom     map[trail.Atom]int32
	tested     map[trail.Var]map[int64]bool // the values that clauses and guards name
	pairs      map[[2]trail.Atom]bool       // the clauses of two atoms
	anchored   map[trail.Var]bool           // in the objective, or in a row that always holds
	idle       map[trail.Var]bool           // the guards of sums that were left out

	sum      ilp.Sum
	unlinked []int32 // indicators whose rows are still to come
}

// NewBuilder starts on the relaxation of a root at a fixpoint. It keeps a copy of that.
func NewBuilder(o *Outline, root *trail.Store, cost trail.Var) *Builder {
	return &Builder{outline: o, cost: cost, builder: builder{
		Relaxation: new(Relaxation), root: root.Clone(), definitions: definitions{}, depths: map[trail.Var]int{},
		encoded: map[trail.Var]bool{}, ofVariable: map[trail.Var]int32{}, ofAtom: map[trail.Atom]int32{},
		tested: map[trail.Var]map[int64]bool{}, pairs: map[[2]trail.Atom]bool{},
		anchored: map[trail.Var]bool{}, idle: map[trail.Var]bool{},
	}}
}

// Build returns the relaxation, or nil if it is stopped first. The next call carries on.
func (b *Builder) Build(stopped func() bool) *Relaxation {
	stages := [...]struct {
		each func(Fact)
		then func()
	}{
		{each: b.defineAffine},
		{each: b.defineTruth},
		{each: b.defineLookup},
		{each: b.noteValues},
		{each: b.defineCost, then: b.setObjective},
		{each: b.relaxCertain},
		{each: b.relaxGuarded},
		{each: b.relaxClause},
		{then: func() { b.DropLoose(b.Objective) }},
		{then: b.MergeCliques},
	}
	for !stopped() {
		if b.stage == len(stages) {
			return b.Relaxation
		}
		stage := stages[b.stage]
		if stage.each != nil && b.next < len(b.outline.facts) {
			stage.each(b.outline.facts[b.next])
			b.next++
			continue
		}
		if stage.then != nil {
			stage.then()
		}
		b.stage++
		b.next = 0
	}
	return nil
}

func (b *builder) relaxCertain(f Fact) {
	_, isClause := f.(clause)
	if s, isSum := f.(*sum); !isClause && (!isSum || b.root.True(s.guard)) {
		rows := len(b.Rows)
		b.relax(f)
		for _, r := range b.Rows[rows:] {
			b.anchor(r)
		}
	}
}

func (b *builder) anchor(r *ilp.Row) {
	for _, t := range r.Terms {
		b.anchored[b.Columns[t.Column].Atom.Var] = true
	}
}

// relaxGuarded leaves out a sum whose variables are all wide, and bound by nothing certain. It would
// slow the simplex, and hardly move it. Nor is its guard then worth a column.
func (b *builder) relaxGuarded(f Fact) {
	s, isSum := f.(*sum)
	if !isSum || b.root.True(s.guard) {
		return
	}
	if slices.ContainsFunc(s.Terms, b.isAnchored) {
		b.relax(f)
		return
	}
	if guard := b.source(s.guard.Var); b.root.Size(guard) == 2 {
		b.idle[guard] = true
	}
}

func (b *builder) isAnchored(t linear.Term) bool {
	x := b.source(t.Var)
	return b.anchored[x] || b.encoded[x] || b.root.Size(x) == 2
}

func (b *builder) relaxClause(f Fact) {
	isIdle := func(a trail.Atom) bool { return b.idle[b.source(a.Var)] && !b.anchored[b.source(a.Var)] }
	if c, isClause := f.(clause); isClause && !slices.ContainsFunc(c, isIdle) {
		b.relax(f)
	}
}

func (b *builder) relax(f Fact) {
	if b.terms < termBudget {
		b.steps = stepBudget
		f.relax(b)
		b.link()
	}
}

func (b *Builder) setObjective() {
	b.steps = 2 * stepBudget
	cost := b.expr()
	cost.addVar(1, b.cost)
	b.link()
	if terms, ok := cost.merged(); ok {
		b.Objective = ilp.NewRow(terms, -cost.constant, true)
	}
	if b.Objective == nil {
		b.Objective = ilp.NewRow(nil, 0, true)
	}
	b.anchor(b.Objective)
}

// noteValues decides which variables get a column for each value.
func (b *builder) noteValues(f Fact) {
	for _, x := range f.valued() {
		b.encode(x)
	}
	switch f := f.(type) {
	case clause:
		for _, a := range f {
			b.noteTest(a)
		}
	case *sum:
		b.noteTest(f.guard)
	}
}

// noteTest encodes a variable once a third of its values have been named.
func (b *builder) noteTest(a trail.Atom) {
	a = b.resolve(a)
	if a.Relation == trail.AtLeast || b.root.Size(a.Var) > maxValues {
		return
	}
	if b.tested[a.Var] == nil {
		b.tested[a.Var] = map[int64]bool{}
	}
	b.tested[a.Var][a.Value] = true
	if 3*int64(len(b.tested[a.Var])) >= b.root.Size(a.Var) {
		b.encode(a.Var)
	}
}

// encode gives a column for each value to the variable that x follows from, if it can.
func (b *builder) encode(x trail.Var) {
	x = b.source(x)
	size := b.root.Size(x)
	if size > 2 && !b.encoded[x] && b.root.Enumerated(x) && size <= maxValues && b.values+size <= valueBudget {
		b.encoded[x] = true
		b.values += size
	}
}

// hasValues reports whether each value of each of vars has a column, or a sum of them.
func (b *builder) hasValues(vars ...trail.Var) bool {
	return !slices.ContainsFunc(vars, func(x trail.Var) bool {
		source := b.source(x)
		return b.root.Size(x) > maxValues || b.root.Size(source) > 2 && !b.encoded[source]
	})
}

// newColumn adds a column from 0 to width, if there is room for it.
func (b *builder) newColumn(c Column, width int64) (column int32, ok bool) {
	if width > ilp.MaxWidth || len(b.Columns) >= ilp.MaxColumns {
		b.Partial = b.Partial || width > ilp.MaxWidth
		return 0, false
	}
	b.Columns = append(b.Columns, c)
	b.Lower = append(b.Lower, 0)
	b.Upper = append(b.Upper, width)
	return int32(len(b.Columns) - 1), true
}

func (b *builder) variableColumn(x trail.Var) (column int32, ok bool) {
	column, ok = b.ofVariable[x]
	if !ok {
		column, ok = b.newColumn(Column{Atom: trail.Ge(x, b.root.Min(x))}, num.Sub(b.root.Max(x), b.root.Min(x)))
	}
	if ok {
		b.ofVariable[x] = column
	}
	return column, ok
}

// indicator returns the column of an open bound or equality, on a variable that is neither
// negated nor defined.
func (b *builder) indicator(a trail.Atom) (column int32, ok bool) {
	column, ok = b.ofAtom[a]
	if ok || a.Relation == trail.Equal && !b.root.Enumerated(a.Var) { // Its domain could not record the opposite.
		return column, ok
	}
	column, ok = b.newColumn(Column{Atom: a, Indicator: true}, 1)
	if ok {
		b.ofAtom[a] = column
		b.unlinked = append(b.unlinked, column)
	}
	return column, ok
}

// link ties each new indicator to its variable.
func (b *builder) link() {
	b.steps = stepBudget
	for len(b.unlinked) > 0 {
		a := b.Columns[b.unlinked[0]].Atom
		b.unlinked = b.unlinked[1:]
		switch x := a.Var; {
		case b.root.Size(x) == 2:
		case b.encoded[x] && a.Value == b.root.Min(x):
			b.requireOneValue(x)
		case b.encoded[x]:
		case a.Relation == trail.AtLeast:
			b.boundIf(a, a)
			b.boundIf(a.Not(), a.Not())
		default:
			b.boundIf(a, trail.Ge(x, a.Value))
			b.boundIf(a, trail.Le(x, a.Value))
		}
	}
}

func (b *builder) requireOneValue(x trail.Var) {
	e := b.expr()
	for v := range b.root.Values(x) {
		e.addIndicator(1, trail.Eq(x, v))
	}
	e.equals(1)
}

// boundIf requires a bound wherever guard holds.
func (b *builder) boundIf(guard, bound trail.Atom) {
	e := b.expr()
	e.addVar(-1, bound.Var)
	e.addAtom(num.Sub(bound.Value, b.root.Min(bound.Var)), guard)
	e.atMost(-b.root.Min(bound.Var))
}
