// The relation: left comes before right in dictionary order, or may equal it. Only
// the first undecided position can lose values, as in "Global Constraints for
// Lexicographic Orderings" by Frisch, Hnich, Kiziltan, Miguel and Walsh.
//
// Domain consistent. Woken by lower bounds on the left and upper bounds on the
// right, O(1) a call plus the ties after that position, idempotent.

package sequence

import (
	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/internal/num"
	"github.com/psolve/psolve/trail"
)

type lex struct {
	pairs  []pair
	strict bool
	first  trail.Cell // the pairs before it are fixed and equal
}

type pair struct{ left, right trail.Var }

// Lex requires left to come before right or, unless strict, to equal it. A list
// comes before any longer one that starts with it.
func Lex(b *core.Builder, left, right []trail.Var, strict bool) {
	if len(left) != len(right) {
		strict = len(left) > len(right)
	}
	p := &lex{strict: strict, first: b.NewInt(0)}
	// Where a pair comes again, either way round, it matters only if it is equal.
	earlier := map[pair]bool{}
	for i := range min(len(left), len(right)) {
		if x, y := left[i], right[i]; x != y && !earlier[pair{x, y}] {
			earlier[pair{x, y}], earlier[pair{y, x}] = true, true
			p.pairs = append(p.pairs, pair{x, y})
		}
	}
	handle := b.Post("lex", core.Constant, p)
	for _, q := range p.pairs {
		handle.Watch(trail.Lower, q.left).Watch(trail.Upper, q.right)
	}
}

func (p *lex) Propagate(s *trail.Store, _ []int32) core.Status {
	first := int(s.Int(p.first))
	at := p.skipTies(s, first)
	if at == len(p.pairs) && p.strict {
		return core.Failed
	}
	for i := first; i < at; i++ {
		if s.Note(int64(i)); !p.pairs[i].order(s, 0) {
			return core.Failed
		}
	}
	if at == len(p.pairs) {
		return core.Entailed
	}
	if at != first {
		s.SetInt(p.first, int64(at))
	}
	q := p.pairs[at]
	s.Note(int64(at))
	switch {
	case !q.order(s, num.Bit(p.violatedFrom(s, at+1))):
		return core.Failed
	case s.Max(q.left) < s.Min(q.right):
		return core.Entailed
	default:
		return core.Fixpoint
	}
}

// skipTies returns the first position from at on that is not a tie: a pair that at
// best is equal.
func (p *lex) skipTies(s *trail.Store, at int) int {
	for at < len(p.pairs) && s.Min(p.pairs[at].left) == s.Max(p.pairs[at].right) {
		at++
	}
	return at
}

// violatedFrom reports whether the lists cannot be in order if they are equal
// before a position.
func (p *lex) violatedFrom(s *trail.Store, at int) bool {
	if at = p.skipTies(s, at); at == len(p.pairs) {
		return p.strict
	}
	return s.Min(p.pairs[at].left) > s.Max(p.pairs[at].right)
}

// order requires left + gap ≤ right.
func (q pair) order(s *trail.Store, gap int64) bool {
	return s.SetMax(q.left, s.Max(q.right)-gap) && s.SetMin(q.right, s.Min(q.left)+gap)
}

// Push states that the first pair that is no tie is in order.
func (p *lex) Push(s *trail.Store, x trail.Var, r *core.Rule) bool {
	at := p.skipTies(s, 0)
	if at == len(p.pairs) {
		return false
	}
	for _, q := range p.pairs[:at] {
		r.When(trail.Ge(q.left, s.Min(q.left)))
		r.When(trail.Le(q.right, s.Max(q.right)))
	}
	q := p.pairs[at]
	return (x == q.right && r.Follow(q.left, 0)) || (x == q.left.Neg() && r.Follow(q.right.Neg(), 0))
}

// Explain cites the ties before the noted pair and a bound of its other side. Only
// if that bound is one short does it also cite why the pair cannot be equal.
func (p *lex) Explain(r *trail.Reason, a trail.Atom) bool {
	at := int(r.Notes()[0])
	for _, q := range p.pairs[:at] {
		q.citeReversed(r, 0)
	}
	other := p.pairs[at].left
	if a.Var != p.pairs[at].right {
		other = p.pairs[at].right.Neg()
	}
	if r.Min(other) >= a.Value {
		citeMin(r, other, a.Value)
		return true
	}
	citeMin(r, other, a.Value-1)
	p.citeViolation(r, at+1)
	return true
}

// ExplainFailure cites that every pair was a tie.
func (p *lex) ExplainFailure(r *trail.Reason) bool {
	p.citeViolation(r, 0)
	return true
}

// citeViolation explains violatedFrom.
func (p *lex) citeViolation(r *trail.Reason, at int) {
	for i, q := range p.pairs[at:] {
		if r.Min(q.left) > r.Max(q.right) {
			// A tie is enough at the end of a strict order.
			q.citeReversed(r, num.Bit(!p.strict || at+i+1 < len(p.pairs)))
			return
		}
		q.citeReversed(r, 0)
	}
}

// citeReversed cites left ≥ right + gap, leaning on the root bound of right if it can.
func (q pair) citeReversed(r *trail.Reason, gap int64) {
	v := min(r.Root().Max(q.right), r.Min(q.left)-gap)
	citeMin(r, q.left, v+gap)
	citeMin(r, q.right.Neg(), -v)
}

// citeMin cites x ≥ v, unless that holds at the root.
func citeMin(r *trail.Reason, x trail.Var, v int64) {
	if r.Root().Min(x) < v {
		r.Add(trail.Ge(x, v))
	}
}
