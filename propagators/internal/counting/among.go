// The relation: the number of terms that are in a set meets a quota. It counts the
// terms that are surely inside, and those still undecided.
//
// Domain consistent. Woken by any removal from a term, or only when one is fixed if
// the number of one value has just an upper limit. O(1) for each term that changed,
// and O(n) once the quota is tight. Idempotent.

package counting

import (
	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/internal/kernel/words"
	"github.com/psolve/psolve/internal/num"
	"github.com/psolve/psolve/model"
	"github.com/psolve/psolve/trail"
)

type among struct {
	census  // its terms are those of the members
	members []member
	quota   Quota

	sure, open trail.Cell
	decided    trail.Cell // the first word of a set of members
}

// A member is a term that the root does not decide.
type member struct {
	mask uint64    // the bits that are inside, if the domain is one word; or else 0
	x    trail.Var // not negated if it has a mask
}

// Among requires the number of terms that are in set to meet the quota.
func Among(b *core.Builder, terms []trail.Var, set model.Domain, quota Quota) {
	outside := set.Complement()
	p := &among{census: census{inside: set.Ranges(), outside: outside.Ranges()}, quota: quota}
	for _, x := range terms {
		b.Poll(len(p.inside))
		switch root := b.Domain(x); {
		case root.Intersect(outside).Empty():
			p.certain++
		case !root.Intersect(set).Empty():
			p.terms, p.members = append(p.terms, x), append(p.members, newMember(b, x, set))
		}
	}
	p.sure, p.open, p.decided = b.NewInt(p.certain), b.NewInt(int64(len(p.members))), b.NewCells(words.New(len(p.members))...)
	events := trail.Shrink
	if set.Size() == 1 && b.Max(quota.AtLeast) <= p.certain {
		events = trail.Fix
	}
	h := b.Post("among", core.Linear, p)
	for _, m := range p.members {
		h.Track(events, m.x)
	}
	quota.subscribe(h.Watch)
}

func newMember(b *core.Builder, x trail.Var, set model.Domain) member {
	if b.WantHoles(x); b.Size(x) > words.Bits {
		return member{x: x}
	}
	m := member{x: x.Abs()}
	for bit, v := range b.BitValues(m.x) {
		if x.Negated() {
			v = -v
		}
		if set.Contains(v) {
			m.mask |= 1 << bit
		}
	}
	return m
}

func (p *among) Propagate(s *trail.Store, changed []int32) core.Status {
	sure, open := s.Int(p.sure), s.Int(p.open)
	for _, i := range changed {
		cell, bit := p.decided+trail.Cell(i/words.Bits), uint64(1)<<(uint(i)%words.Bits)
		if s.Cell(cell)&bit != 0 {
			continue
		}
		if in, out := p.sides(s, p.members[i]); in != out {
			s.SetCell(cell, s.Cell(cell)|bit)
			if open--; in {
				sure++
			}
		}
	}
	if open != s.Int(p.open) {
		s.SetInt(p.open, open)
		s.SetInt(p.sure, sure)
	}
	switch q := p.quota; {
	case !q.admit(s, sure, sure+open):
		return core.Failed
	case s.Max(q.AtLeast) <= sure && sure+open <= s.Min(q.AtMost):
		return core.Entailed
	case s.Max(q.AtMost) == sure:
		return p.force(s, false, sure)
	case s.Min(q.AtLeast) == sure+open:
		return p.force(s, true, sure+open)
	default:
		return core.Fixpoint
	}
}

// sides reports whether m has a value inside the set, and one outside.
func (p *among) sides(s *trail.Store, m member) (in, out bool) {
	if m.mask == 0 {
		return meets(s, m.x, p.inside), meets(s, m.x, p.outside)
	}
	return s.Word(m.x)&m.mask != 0, s.Word(m.x)&^m.mask != 0
}

// force puts every undecided member on one side, which makes the number total.
func (p *among) force(s *trail.Store, inside bool, total int64) core.Status {
	forbidden, flip := p.inside, ^uint64(0)
	if inside {
		forbidden, flip = p.outside, 0
	}
	status, decided := core.Entailed, s.Cells(p.decided, trail.WordsFor(len(p.members)))
	for i, m := range p.members {
		if words.Has(decided, i) {
			continue
		}
		switch s.Note(int64(i), num.Bit(inside)); {
		case m.mask != 0:
			if !s.KeepWord(m.x, m.mask^flip) {
				return core.Failed
			}
		case !removeRanges(s, m.x, forbidden):
			return core.Failed
		case meets(s, m.x, forbidden):
			status = core.Progress // it is too large for holes
		}
	}
	s.Note()
	return status.If(p.quota.admit(s, total, total))
}

func removeRanges(s *trail.Store, x trail.Var, ranges []model.Range) bool {
	for _, r := range reaching(ranges, s.Min(x)) {
		if r.Min > s.Max(x) {
			break
		}
		if !removeRange(s, x, r.Min, r.Max) {
			return false
		}
	}
	return true
}
