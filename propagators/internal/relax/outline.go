// Package relax makes the linear relaxation of a network.
//
// The compiler keeps an [Outline]: the constraints that have a useful relaxation, as plain
// values. Each worker that wants one builds a [Relaxation] from that and its own root, and
// again when the root has shrunk.
//
// A variable that is a function of another has no column of its own. One whose values matter
// has a column for each, which its lookups, tables and global constraints all share.
package relax

import (
	"github.com/psolve/psolve/propagators/internal/linear"
	"github.com/psolve/psolve/trail"
)

// maxSize caps the terms that an outline keeps of each class of fact. Leaving facts out
// only weakens the relaxation.
const maxSize = 300_000

// A Fact is a constraint that always holds.
type Fact interface {
	size() int
	// valued returns the variables that it needs a column for each value of.
	valued() []trail.Var
	relax(b *builder)
}

// An Outline lists facts. Once compiled it is read-only, so goroutines may share it.
type Outline struct {
	facts []Fact
	sizes [numClasses]int
}

// The classes. Equations have their own, since the objective is one and tends to come last.
const (
	equations = iota
	clauses
	others
	numClasses
)

func (o *Outline) keep(class int, f Fact) {
	if size := o.sizes[class] + f.size(); size <= maxSize {
		o.sizes[class] = size
		o.facts = append(o.facts, f)
	}
}

// Add adds a fact, whose lists must not change afterwards.
func (o *Outline) Add(f Fact) { o.keep(others, f) }

// AddSum adds that k holds wherever guard does. certain tells that this is everywhere.
func (o *Outline) AddSum(guard trail.Atom, k linear.Constraint, certain bool) {
	class := others
	if certain && k.Relation == linear.Equal {
		class = equations
	}
	if k.Relation != linear.Unequal && o.sizes[class] < maxSize {
		o.keep(class, &sum{guard, k})
	}
}

// AddClauses adds clauses, which must not change afterwards.
func (o *Outline) AddClauses(all [][]trail.Atom) {
	for _, atoms := range all {
		if len(atoms) > 1 && o.sizes[clauses] < maxSize {
			o.keep(clauses, clause(atoms))
		}
	}
}

// Len returns the number of facts.
func (o *Outline) Len() int { return len(o.facts) }

// Truncate takes back all but the first n facts. It refunds nothing.
func (o *Outline) Truncate(n int) { o.facts = o.facts[:n] }

// unvalued is for facts that need no columns for values.
type unvalued struct{}

func (unvalued) valued() []trail.Var { return nil }
