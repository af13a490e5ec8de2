package learn

import (
	"github.com/psolve/psolve/internal/kernel/clause"
	"github.com/psolve/psolve/internal/num"
	"github.com/psolve/psolve/trail"
)

// phases is what a learner remembers of the values that atoms had, to decide them the same way again.
type phases struct {
	negative []bool // by pair of literals: it was last false

	// Only a learner that aims has these: the longest stretch without a conflict, since it last took aim.
	target       []clause.Literal // by pair: one more than the literal that held there, or 0
	targetLength int
	aims         bool

	// Only one that assigns has this.
	values []int64 // by variable index: the last that it had
}

// Aim has decisions go back to the longest stretch without a conflict from now on. Each call
// lets a shorter one take the place of that.
func (l *Learner) Aim() {
	l.aims = true
	l.targetLength = 0
}

// Assign has an active x = v always decided by giving x a value. To rule values out one
// by one makes deep trees and long clauses, where variables name things.
func (l *Learner) Assign() { l.values = make([]int64, l.store.NumVars()) }

// savePhases notes the literals that are about to be undone, and lists them for decisions again.
func (l *Learner) savePhases(literals []clause.Literal) {
	for len(l.negative) < l.clauses.NumLiterals()/2 {
		l.negative = append(l.negative, true)
	}
	for _, lit := range literals {
		l.negative[lit/2] = lit&1 == 1
		l.activity.Restore(int32(lit / 2))
		if l.values == nil || lit&1 == 1 {
			continue
		}
		if a := l.clauses.Atom(lit); a.Relation == trail.Equal {
			l.values[a.Var.Index()] = a.Value
		}
	}
}

// noteStretch makes the levels up to the given one the target, if they are the longest.
func (l *Learner) noteStretch(level int) {
	literals := l.clauses.AssignedAbove(0)
	literals = literals[:len(literals)-len(l.clauses.AssignedAbove(level))]
	if len(literals) <= l.targetLength {
		return
	}
	l.targetLength = len(literals)
	l.target = append(l.target, make([]clause.Literal, l.clauses.NumLiterals()/2-len(l.target))...)
	for _, lit := range literals {
		l.target[lit/2] = lit + 1
	}
}

// MostActive returns an open atom that recent conflicts involved most, or false if
// there is none. Of the atom and its negation, it returns the one that holds in guide,
// which has values by variable index and may be short; or else the one that it remembers.
func (l *Learner) MostActive(guide []int64) (trail.Atom, bool) {
	for {
		pair, ok := l.activity.Pop()
		if !ok {
			return trail.Atom{}, false
		}
		a := l.clauses.Atom(clause.Literal(2 * pair))
		if !l.clauses.Open(clause.Literal(2*pair)) || a.Relation != trail.AtLeast && !l.store.Enumerated(a.Var) {
			continue
		}
		decision := l.clauses.Atom(l.phase(pair, guide))
		if decision.Relation != trail.Unequal || l.values == nil {
			return decision, true
		}
		l.activity.Restore(pair)
		return l.assignment(a, guide), true
	}
}

func (l *Learner) phase(pair int32, guide []int64) clause.Literal {
	lit := clause.Literal(2 * pair)
	switch a := l.clauses.Atom(lit); {
	case a.Var.Index() < len(guide):
		v := guide[a.Var.Index()]
		return lit + clause.Literal(num.Bit(v < a.Value || a.Relation == trail.Equal && v > a.Value))
	case int(pair) < len(l.target) && l.target[pair] != 0:
		return l.target[pair] - 1
	default:
		return lit + clause.Literal(num.Bit(l.negative[pair]))
	}
}

// assignment gives the variable of an equality its value in guide, or else its last, or else that of the equality.
func (l *Learner) assignment(a trail.Atom, guide []int64) trail.Atom {
	for _, values := range [...][]int64{guide, l.values} {
		if i := a.Var.Index(); i < len(values) && l.store.Contains(a.Var, values[i]) {
			return trail.Eq(a.Var, values[i])
		}
	}
	return a
}
