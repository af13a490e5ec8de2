package presolve

import (
	"iter"

	"github.com/psolve/psolve/internal/grow"
	"github.com/psolve/psolve/model"
)

// An id is the index of a constraint in a presolver.
type id int32

type kind uint8

const (
	gone    kind = iota
	clause       // one of the literals holds
	gate         // one does exactly where the guard holds
	parity       // an odd number of them do
	plain        // the row holds
	implied      // it holds wherever the guard does
	defined      // it holds exactly where the guard does
	general
)

type constraint struct {
	kind   kind
	queued bool
	guard  literal
	source int32 // the index of the constraint that it comes from, for messages

	literals []literal
	row
	general model.Constraint
}

func (c *constraint) linear() bool { return c.kind == plain || c.guarded() }

func (c *constraint) guarded() bool { return c.kind == implied || c.kind == defined }

// equation reports whether c requires a sum to have one value.
func (c *constraint) equation() bool { return c.kind == plain && c.row.equation() }

// eachVariable visits the variables of c. It may visit one twice.
func (c *constraint) eachVariable(visit func(variable)) {
	if c.guarded() || c.kind == gate {
		visit(c.guard.variable())
	}
	for _, l := range c.literals {
		visit(l.variable())
	}
	for _, t := range c.terms {
		visit(t.x)
	}
	if c.kind == general {
		eachOperand(c.general, func(e model.Expr) { eachLeaf(e, visit) })
	}
}

func eachLeaf(e model.Expr, visit func(variable)) {
	if e.Op() == model.OpVar {
		visit(variable(e.Index()))
	}
	for _, arg := range e.Args() {
		eachLeaf(arg, visit)
	}
}

// add adds a constraint, to be simplified. That moves the others in memory.
func (p *presolver) add(c constraint) {
	at := id(len(p.constraints))
	p.constraints = grow.Append(p.constraints, c)
	p.enqueue(at)
	if p.size > 0 { // While the model loads, uses wait for index.
		p.use(at)
	}
}

func (p *presolver) addClause(literals ...literal) {
	p.add(constraint{kind: clause, literals: literals})
}

func (p *presolver) addRow(r row) { p.add(constraint{kind: plain, row: r}) }

func (p *presolver) addGeneral(c model.Constraint, source int32) {
	p.add(constraint{kind: general, general: c, source: source})
}

// use adds a constraint to the uses of its variables.
func (p *presolver) use(at id) {
	c := &p.constraints[at]
	c.eachVariable(func(x variable) {
		p.spend(1)
		v := &p.vars[x]
		v.uses = append(v.uses, at)
		v.opaque = v.opaque || c.kind == general
	})
}

func (p *presolver) remove(at id) {
	p.constraints[at] = constraint{queued: p.constraints[at].queued}
	p.stale = true
}

func (p *presolver) enqueue(at id) {
	if c := &p.constraints[at]; !c.queued && c.kind != gone {
		c.queued = true
		p.queue = append(p.queue, at)
	}
}

// index makes the uses of the variables exact.
func (p *presolver) index() {
	if !p.stale {
		return
	}
	p.stale = false
	for x := range p.vars {
		p.vars[x].uses = p.vars[x].uses[:0]
		p.vars[x].opaque = false
	}
	for at := range p.live() {
		p.use(at)
	}
	p.eachMeasured(func(x variable) { p.vars[x].opaque = true })
}

// eachMeasured visits the variables of the objective.
func (p *presolver) eachMeasured(visit func(variable)) {
	eachLeaf(p.objective, func(x variable) {
		p.spend(1)
		visit(x)
	})
}

// live yields the constraints that are there when it starts. A pointer is valid until the next add.
func (p *presolver) live() iter.Seq2[id, *constraint] {
	return func(yield func(id, *constraint) bool) {
		for at := range id(len(p.constraints)) {
			p.spend(1)
			if c := &p.constraints[at]; c.kind != gone && !yield(at, c) {
				return
			}
		}
	}
}

// maxShort is the length up to which a constraint is simplified as soon as it changes.
const maxShort = 16

// simplifyQueued simplifies constraints until none names a variable that is not open.
func (p *presolver) simplifyQueued() {
	var long []id // They wait until the others are done, which may well change them again.
	for len(p.queue)+len(p.shrunk)+len(long) > 0 {
		for _, x := range p.shrunk {
			p.vars[x].shrunk = false
			p.wake(x)
		}
		p.shrunk = p.shrunk[:0]
		batch, last := p.queue, len(p.queue) == 0
		p.queue = nil
		if last {
			batch, long = long, nil
		}
		for _, at := range batch {
			if c := &p.constraints[at]; !last && (c.kind == general || len(c.terms)+len(c.literals) > maxShort) {
				long = append(long, at)
			} else {
				p.simplify(at)
			}
		}
	}
	p.objective = p.rewriter().expr(p.objective)
}

func (p *presolver) simplify(at id) {
	c := &p.constraints[at]
	c.queued = false
	p.spend(4 + len(c.literals) + 4*len(c.terms))
	switch c.kind {
	case clause:
		p.simplifyClause(at)
	case gate:
		p.simplifyGate(at)
	case parity:
		p.simplifyParity(at)
	case plain, implied, defined:
		p.simplifyRow(at)
	case general:
		p.simplifyGeneral(at)
	case gone:
	}
}
