package presolve

import (
	"github.com/psolve/psolve/internal/num"
	"github.com/psolve/psolve/model"
)

// A variable is an index among those of the original model.
type variable int32

// A literal is a variable whose values are among 0 and 1, or its negation.
type literal int32

func positive(x variable) literal { return literal(2 * x) }

// literalFor returns the literal that holds where x has the given value.
func literalFor(x variable, value int64) literal { return positive(x) + literal(1-value) }

func (l literal) variable() variable { return variable(l / 2) }

func (l literal) not() literal { return l ^ 1 }

// value returns that of the variable where l holds.
func (l literal) value() int64 { return int64(1 - l&1) }

type varState struct {
	domain model.Domain
	lo, hi int64
	uses   []id // once for each occurrence; see presolver.stale

	fate      fate
	alias     affine // if it is substituted
	narrowed  int8   // by rows, which could go on for ever
	shrunk    bool   // it is in presolver.shrunk
	auxiliary bool
	// searched tells that the search, a hint or the promise needs the variable as it is.
	searched bool
	// opaque tells that the objective or a general constraint names it.
	opaque bool
}

type fate uint8

const (
	staying fate = iota
	substituted
	dropped // no constraint names it, and a step gives its value
)

// An affine is scale * x + offset, or a constant if the scale is 0.
type affine struct {
	x             variable
	scale, offset int64
}

// exact returns the result of saturating arithmetic. Numbers beyond 64 bits end presolve.
func exact(v int64) int64 {
	if !num.Finite(v) {
		panic(abandoned)
	}
	return v
}

func (p *presolver) fixed(x variable) bool { return p.vars[x].lo == p.vars[x].hi }

func (p *presolver) bounds(x variable) model.Range {
	return model.Range{Min: p.vars[x].lo, Max: p.vars[x].hi}
}

// open reports whether x is still in the model, with several values.
func (p *presolver) open(x variable) bool { return p.vars[x].fate == staying && !p.fixed(x) }

func (p *presolver) boolean(x variable) bool { return p.vars[x].lo >= 0 && p.vars[x].hi <= 1 }

func (p *presolver) interval(x variable) bool { return len(p.vars[x].domain.Ranges()) == 1 }

// resolve returns x in terms of a variable that is open, or as a constant.
func (p *presolver) resolve(x variable) affine {
	a := affine{x: x, scale: 1}
	for p.vars[a.x].fate == substituted {
		p.work++
		next := p.vars[a.x].alias
		a = affine{next.x, exact(num.Mul(a.scale, next.scale)), exact(num.Add(exact(num.Mul(a.scale, next.offset)), a.offset))}
	}
	if a.x != x {
		p.vars[x].alias = a
	}
	if p.fixed(a.x) {
		return affine{offset: exact(num.Add(exact(num.Mul(a.scale, p.vars[a.x].lo)), a.offset))}
	}
	return a
}

// A truth is what is known of a literal or a constraint.
type truth uint8

const (
	unknown truth = iota
	holds
	fails
)

func truthOf(b bool) truth {
	if b {
		return holds
	}
	return fails
}

// resolveLiteral returns the truth of l or, if that is unknown, l on an open variable.
func (p *presolver) resolveLiteral(l literal) (literal, truth) {
	a := p.resolve(l.variable())
	if a.scale == 0 {
		return l, truthOf(a.offset == l.value())
	}
	return literalFor(a.x, l.value()^a.offset), unknown
}

// restrict keeps x, which is not substituted, within a set.
func (p *presolver) restrict(x variable, allowed model.Domain) {
	v := &p.vars[x]
	p.spend(8 + len(v.domain.Ranges()) + len(allowed.Ranges()))
	domain := v.domain.Intersect(allowed)
	switch {
	case domain.Empty():
		panic(refuted)
	case domain.Min() == v.lo && domain.Max() == v.hi && domain.Size() == v.domain.Size() && len(domain.Ranges()) == len(v.domain.Ranges()):
		v.domain = domain
		return
	}
	v.domain, v.lo, v.hi = domain, domain.Min(), domain.Max()
	if v.lo == v.hi {
		p.note("fixed variables")
	}
	if !v.shrunk {
		v.shrunk = true
		p.shrunk = append(p.shrunk, x)
	}
}

func (p *presolver) assign(x variable, value int64) { p.restrict(x, model.Interval(value, value)) }

// assert makes l hold.
func (p *presolver) assert(l literal) {
	switch l, known := p.resolveLiteral(l); known {
	case fails:
		panic(refuted)
	case unknown:
		p.assign(l.variable(), l.value())
	case holds:
	}
}

func (p *presolver) wake(x variable) {
	p.spend(len(p.vars[x].uses))
	for _, c := range p.vars[x].uses {
		p.enqueue(c)
	}
}

// mayDrop reports whether x may leave the model if the other variables determine it.
func (p *presolver) mayDrop(x variable) bool {
	v := &p.vars[x]
	return p.open(x) && !v.searched && !v.opaque && (v.auxiliary || p.mayLose())
}

// drop takes x out of the model. The caller removes its constraints.
func (p *presolver) drop(x variable, value model.Expr) {
	p.vars[x].fate = dropped
	p.steps = append(p.steps, step{x, value})
}
