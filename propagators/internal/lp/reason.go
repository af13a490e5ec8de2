package lp

import (
	"slices"

	"github.com/psolve/psolve/internal/num"
	"github.com/psolve/psolve/trail"
)

// certificates holds what the reasons for the changes of the present branch need. A reason is
// asked for long after its sum is gone.
type certificates struct {
	stack    []certificate
	premises []premise // of all, end to end
}

// A certificate is the slack of a sum, given its premises.
type certificate struct {
	slack  num.Wide
	level  int
	start  int // of its premises
	sorted bool
}

// A premise is a bound that is tighter than at the root.
type premise struct {
	trail.Atom
	gain   num.Wide // what that takes from the slack
	coeff  int64    // what one step of it does
	column int32
}

func (cs *certificates) open(level int, slack num.Wide) int {
	cs.forgetAbove(level)
	if level == 0 { // What is proved there needs no reason, unless it is the failure.
		cs.forgetAbove(-1)
	}
	cs.stack = append(cs.stack, certificate{slack: slack, level: level, start: len(cs.premises)})
	return len(cs.stack) - 1
}

func (cs *certificates) forgetAbove(level int) {
	for last := len(cs.stack) - 1; last >= 0 && cs.stack[last].level > level; last-- {
		cs.premises = cs.premises[:cs.stack[last].start]
		cs.stack = cs.stack[:last]
	}
}

// Explain cites enough premises that one step beyond a would exceed the slack.
func (cs *certificates) Explain(r *trail.Reason, a trail.Atom) bool {
	notes := r.Notes()
	number, column, coeff, limit := int(notes[0]), int32(notes[1]), notes[2], notes[3]
	step := num.Widen(coeff)
	if limit != oneStep {
		step = num.Product(coeff, limit).Minus(num.Product(coeff, a.Value-1))
	}
	cs.citeAllBut(r, number, column, step)
	return true
}

// ExplainFailure cites enough premises that the slack is negative.
func (cs *certificates) ExplainFailure(r *trail.Reason) bool {
	const noColumn = -2
	cs.citeAllBut(r, int(r.Notes()[0]), noColumn, num.Wide{})
	return true
}

// citeAllBut cites the premises on other columns, for a step that exceeds the slack. It spends
// the excess on leaving out those that gain least, and then on weakening the rest.
func (cs *certificates) citeAllBut(r *trail.Reason, number int, column int32, step num.Wide) {
	excess := step.Minus(cs.stack[number].slack).Minus(num.Widen(1))
	for _, p := range cs.sortedPremises(number) {
		switch {
		case p.column == column:
		case !excess.Less(p.gain):
			excess = excess.Minus(p.gain)
		case excess.Less(num.Widen(p.coeff)):
			r.Add(p.Atom)
		default:
			steps := excess.Over(p.coeff)
			excess = excess.Minus(num.Product(steps, p.coeff))
			r.Add(trail.Ge(p.Var, p.Value-steps))
		}
	}
}

func (cs *certificates) sortedPremises(number int) []premise {
	c := &cs.stack[number]
	premises := cs.premises[c.start:]
	if number+1 < len(cs.stack) {
		premises = cs.premises[c.start:cs.stack[number+1].start]
	}
	if !c.sorted {
		slices.SortFunc(premises, func(a, b premise) int { return int(num.Bit(b.gain.Less(a.gain)) - num.Bit(a.gain.Less(b.gain))) })
		c.sorted = true
	}
	return premises
}
