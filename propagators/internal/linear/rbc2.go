package linear

import (
	"cmp"
	"slices"

	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/trail"
)

// This file is Algorithm 1 of "Strong Bounds Consistencies and Their Application
// to Linear Constraints" (Bessiere, Paparrizou, Stergiou), in terms of slacks.
//
// Let one inequality hold p·Y and another -q·Y, for a shared sum Y of width W.
// The second lets Y fall at most slack/q below its maximum, so Y lies at least
// W - slack/q above its minimum. That uses up p times as much of the slack of
// the first, and leaves less for its variables outside Y. Slacks are kept up to
// date, so a link costs its two or three shared variables.
//
// It wakes on bounds, and runs to its own fixpoint.

// overlapBudget caps the search for overlaps, and so their memory. Those not
// found by then go unused, which weakens propagation and changes no answer.
const overlapBudget = 1 << 22

// alone stands for no link, in the note of a row that acts by itself.
const alone = -1

// A row is one inequality of a system.
type row struct {
	terms []Term
	bound int64
	vars  []int32 // by term: its number in system.vars
	links []link
}

// A link lets another row raise the minimum of a sum that this row holds.
type link struct {
	shared     []Term
	here       int64 // the multiple of the sum in this row
	there      int64 // the multiple of its negation in the other row
	other      int32
	worthBelow int64 // the other row has nothing to give unless its slack is lower
}

// A use is a term of a row.
type use struct {
	row   int32
	coeff int64
}

// A system is inequalities that overlap.
type system struct {
	rows    []row
	vars    []trail.Var // each variable, followed by its negation
	uses    [][]use     // by number in vars
	revises [][]int32   // by number in vars: the rows to revise when its minimum rises
	minima  trail.Cell  // by number in vars: the minimum that the slacks account for
	slacks  trail.Cell  // by row

	queue    core.Worklist
	failed   int32 // the row whose revision failed last
	culprits []trail.Var
	unshared []Term // scratch space for reasons
	tracing  bool   // each cut goes in the trace
	trace    []cut
}

// A cut is a bound that a row has moved.
type cut struct {
	row    int32
	raised int32 // the number in system.vars whose minimum rose
	jumped bool  // it went further, over a hole
}

// PostRBC2WA posts constraints with rBC2-wA: a row is revised, with the help of
// the rows it overlaps, when one of its own variables changes.
func PostRBC2WA(b *core.Builder, constraints []Constraint) error {
	postSystem(b, constraints, false)
	return nil
}

// PostRBC2A posts constraints with rBC2-A, which also revises a row when one that
// it overlaps has lost slack. Its fixpoint does not depend on the order of revisions.
func PostRBC2A(b *core.Builder, constraints []Constraint) error {
	postSystem(b, constraints, true)
	return nil
}

func postSystem(b *core.Builder, constraints []Constraint, reviseNeighbours bool) {
	constraints = postUnshareable(b, constraints)
	rows, firstRow := linkRows(b, constraints)
	p, renumbered := new(system), make([]int32, len(rows))
	for i, c := range constraints {
		b.Poll(core.ItemWork * len(c.Terms))
		own := rows[firstRow[i]:firstRow[i+1]]
		if !slices.ContainsFunc(own, func(r row) bool { return len(r.links) > 0 }) {
			Post(b, b.Always(), c)
			continue
		}
		for half, inequality := range c.inequalities() {
			renumbered[firstRow[i]+half] = int32(len(p.rows))
			p.rows = append(p.rows, row{terms: inequality.Terms, bound: inequality.Bound, links: own[half].links})
		}
	}
	if len(p.rows) == 0 {
		return
	}
	for _, r := range p.rows {
		for i := range r.links {
			r.links[i].other = renumbered[r.links[i].other]
		}
	}
	p.index(b)
	p.planRevisions(b, reviseNeighbours)
	p.track(b.Post("rbc2", core.Linear, p))
}

func (p *system) track(h core.Handle) {
	for v := 0; v < len(p.vars); v += 2 {
		h.Track(trail.Bounds, p.vars[v])
	}
}

// postUnshareable posts the constraints that gain nothing from overlaps, or are
// too wide for them, and returns the others.
func postUnshareable(b *core.Builder, constraints []Constraint) (rest []Constraint) {
	for _, c := range constraints {
		if b.Poll(len(c.Terms)); c.Relation == Unequal || !c.fits(b) {
			Post(b, b.Always(), c)
		} else {
			rest = append(rest, c)
		}
	}
	return rest
}

// linkRows returns the links of each inequality, and the first inequality of
// each constraint. Links come in pairs, one each way.
func linkRows(b *core.Builder, constraints []Constraint) (rows []row, firstRow []int) {
	firstRow = make([]int, len(constraints)+1)
	for i, c := range constraints {
		if firstRow[i+1] = firstRow[i] + 1; c.Relation == Equal {
			firstRow[i+1]++
		}
	}
	rows = make([]row, firstRow[len(constraints)])
	budget := int64(overlapBudget)
	for o := range overlaps(b, constraints, &budget) {
		width := int64(0)
		for _, t := range o.terms {
			width += t.rootWidth(b)
		}
		p, q := o.inFirst, max(o.inSecond, -o.inSecond)
		for half := range firstRow[o.first+1] - firstRow[o.first] {
			// The other row must hold the shared sum with the opposite sign.
			here, there := firstRow[o.first]+half, firstRow[o.second]+half
			if o.inSecond > 0 {
				there = firstRow[o.second] + 1 - half
			}
			if there < firstRow[o.second+1] {
				rows[here].links = append(rows[here].links, link{o.terms, p, q, int32(there), q * width})
				rows[there].links = append(rows[there].links, link{o.terms, q, p, int32(here), p * width})
			}
		}
	}
	return rows, firstRow
}

// index numbers the variables, and makes the cells.
func (p *system) index(b *core.Builder) {
	numbers := map[trail.Var]int32{}
	var minima, slacks []uint64
	for i := range p.rows {
		r, slack := &p.rows[i], p.rows[i].bound
		for _, t := range r.terms {
			b.Poll(core.ItemWork)
			if _, ok := numbers[t.Var]; !ok {
				for _, x := range []trail.Var{t.Var, t.Var.Neg()} {
					numbers[x] = int32(len(p.vars))
					p.vars, p.uses, minima = append(p.vars, x), append(p.uses, nil), append(minima, uint64(b.Min(x)))
				}
			}
			v := numbers[t.Var]
			r.vars, p.uses[v] = append(r.vars, v), append(p.uses[v], use{int32(i), t.Coeff})
			slack -= t.Coeff * b.Min(t.Var)
		}
		slacks = append(slacks, uint64(slack))
	}
	p.minima, p.slacks = b.NewCells(minima...), b.NewCells(slacks...)
}

// planRevisions decides which rows each bound wakes: those that hold its
// variable, with either sign, and optionally those linked to a row that lost slack.
func (p *system) planRevisions(b *core.Builder, neighbours bool) {
	p.revises = make([][]int32, len(p.vars))
	for v, uses := range p.uses {
		var rows []int32
		for _, u := range p.uses[v^1] {
			rows = append(rows, u.row)
		}
		for _, u := range uses {
			rows = append(rows, u.row)
			if neighbours {
				for _, l := range p.rows[u.row].links {
					rows = append(rows, l.other)
				}
			}
		}
		core.Sort(b, rows, cmp.Compare)
		p.revises[v] = slices.Clone(slices.Compact(rows))
	}
}

func (p *system) Fork() core.Propagator { return p.fork() }

func (p *system) fork() *system {
	fork := *p
	fork.queue = core.NewWorklist(len(p.rows))
	return &fork
}

func (p *system) Culprits() []trail.Var {
	p.culprits = p.culprits[:0]
	for _, t := range p.rows[p.failed].terms {
		p.culprits = append(p.culprits, t.Var)
	}
	return p.culprits
}

func (p *system) Propagate(s *trail.Store, changed []int32) core.Status {
	if 2*len(changed) == len(p.vars) {
		p.queue.PushAll()
	}
	for _, i := range changed {
		p.account(s, 2*i)
		p.account(s, 2*i+1)
	}
	return p.settle(s)
}

// settle revises the rows in the queue until it is empty.
func (p *system) settle(s *trail.Store) core.Status {
	for !p.queue.Empty() {
		if s.Interrupted() {
			return core.Unfinished
		}
		i := p.queue.Pop()
		if !p.revise(s, i) {
			p.failed = i
			p.queue.Clear()
			return core.Failed
		}
	}
	return core.Fixpoint
}

// account brings the slacks up to date with the minimum of variable v.
func (p *system) account(s *trail.Store, v int32) {
	lo, cell := s.Min(p.vars[v]), p.minima+trail.Cell(v)
	rise := lo - s.Int(cell)
	if rise == 0 {
		return
	}
	s.SetInt(cell, lo)
	for _, u := range p.uses[v] {
		slack := p.slacks + trail.Cell(u.row)
		s.SetInt(slack, s.Int(slack)-u.coeff*rise)
	}
	for _, i := range p.revises[v] {
		p.queue.Push(i)
	}
}

// revise projects row i on each of its variables, alone and through each link.
// It notes the row and the link behind each change or failure.
func (p *system) revise(s *trail.Store, i int32) bool {
	r, slack := &p.rows[i], s.Int(p.slacks+trail.Cell(i))
	if slack < 0 {
		s.Note(int64(i), alone)
		return false
	}
	widths, widest := int64(0), int64(0)
	for _, t := range r.terms {
		width := t.Coeff * (s.Max(t.Var) - s.Min(t.Var))
		widths, widest = widths+width, max(widest, width)
	}
	if widths <= slack {
		return true
	}
	if widest > slack {
		s.Note(int64(i), alone)
		p.project(s, i, slack, nil)
	}
	for k := range r.links {
		l := &r.links[k]
		otherSlack := s.Int(p.slacks + trail.Cell(l.other))
		if otherSlack >= l.worthBelow {
			continue
		}
		if otherSlack < 0 {
			s.Note(int64(l.other), alone)
			return false
		}
		if l.there != 1 {
			otherSlack /= l.there
		}
		lift := -otherSlack
		for _, t := range l.shared {
			lift += t.Coeff * (s.Max(t.Var) - s.Min(t.Var))
		}
		left := slack - l.here*lift
		if lift <= 0 || left >= widest {
			continue
		}
		s.Note(int64(i), int64(k))
		if left < 0 {
			return false
		}
		p.project(s, i, left, l.shared)
	}
	return true
}

// project lets no term of row i rise by more than slack, except those in shared.
func (p *system) project(s *trail.Store, i int32, slack int64, shared []Term) {
	r := &p.rows[i]
	for k, t := range r.terms {
		if lo := s.Min(t.Var); t.Coeff*(s.Max(t.Var)-lo) > slack && !mentions(shared, t.Var) {
			t.capAt(s, lo, slack)
			p.account(s, r.vars[k]^1)
			if p.tracing {
				p.trace = append(p.trace, cut{row: i, raised: r.vars[k] ^ 1, jumped: s.Max(t.Var) < lo+slack/t.Coeff})
			}
		}
	}
}

// mentions reports whether terms, which ascend by variable, hold x with either sign.
func mentions(terms []Term, x trail.Var) bool {
	_, found := slices.BinarySearchFunc(terms, x.Index(), func(t Term, index int) int { return t.Var.Index() - index })
	return found
}
