package presolve

import (
	"slices"

	"github.com/psolve/psolve/internal/num"
	"github.com/psolve/psolve/model"
)

// This file finds machines that are written pair by pair, as in
//
//	absent[i] ∨ absent[j] ∨ start[i] + time[i] + change[i,j] ≤ start[j] ∨ start[j] + … ≤ start[i].

const (
	noVariable variable = -1
	always     literal  = -1
)

// The compiler gives a machine a truth value for each pair only up to these sizes. A larger one
// needs its disjunctions to branch on.
const (
	maxReplacedJobs  = 60
	maxReplacedPairs = 80_000
)

// minHorizon is the width of domain below which arc consistency does better than a machine.
const minHorizon = 4

// A job is a task as a disjunction names it.
type job struct {
	start, length variable // the length may be noVariable
	present       literal  // may be always
}

// A disjunction keeps two jobs apart.
type disjunction struct {
	at         id
	jobs       [2]job
	leads      [2]int64  // by job: the time after its length before the other may start
	conditions []literal // those under which it applies, until each is the presence of a job
}

func (p *presolver) recogniseMachines() {
	var disjunctions []disjunction
	for at := range p.live() {
		if d, ok := p.asDisjunction(at); ok {
			disjunctions = append(disjunctions, d)
		}
	}
	disjunctions = assignConditions(disjunctions)
	var jobs []job
	nodeOf := map[job]int32{}
	g := newGraph(2 * len(disjunctions))
	for i, d := range disjunctions {
		p.spend(32)
		for _, j := range d.jobs {
			if _, known := nodeOf[j]; !known {
				nodeOf[j] = int32(len(jobs))
				jobs = append(jobs, j)
			}
		}
		g.link(nodeOf[d.jobs[0]], nodeOf[d.jobs[1]], int32(i))
	}
	for nodes, labels := range p.cliques(g) {
		replaces := len(nodes) <= maxReplacedJobs && len(disjunctions) <= maxReplacedPairs
		if !replaces && len(nodes) <= maxReplacedJobs {
			continue
		}
		members := make([]job, len(nodes))
		leads := make([][]int64, len(nodes))
		for i, node := range nodes {
			members[i] = jobs[node]
			leads[i] = make([]int64, len(nodes))
			for j, label := range labels[i] {
				d := &disjunctions[label]
				own := num.Bit(d.jobs[1] == members[i])
				leads[i][j] = d.leads[own]
				leads[j][i] = d.leads[1-own]
				if replaces {
					p.remove(d.at)
				}
			}
		}
		machine := p.machine(members, leads)
		if !replaces {
			machine.Changeovers = nil
		}
		p.addGeneral(machine, noSource)
		p.note("machines")
	}
}

// machine returns the constraint on jobs whose leads are given for each pair. What a job of
// fixed length has in common with all the others is that length.
func (p *presolver) machine(jobs []job, leads [][]int64) model.Machine {
	var m model.Machine
	for i, j := range jobs {
		start := p.model.Var(int(j.start))
		var task model.Task
		if j.length == noVariable {
			length := slices.Min(slices.Concat(leads[i][:i], leads[i][i+1:]))
			for k := range leads[i] {
				leads[i][k] = max(leads[i][k]-length, 0)
			}
			task = model.NewTask(start, length)
		} else {
			task = model.NewTask(start, p.model.Var(int(j.length)))
		}
		if j.present != always {
			task = task.If(p.original().literal(j.present))
		}
		m.Tasks = append(m.Tasks, task)
		if slices.Max(leads[i]) > 0 {
			m.Changeovers = leads
		}
	}
	return m
}

// asDisjunction reads a constraint as two opposite precedences and up to two other literals.
func (p *presolver) asDisjunction(at id) (d disjunction, ok bool) {
	c := &p.constraints[at]
	e, _ := c.general.(model.Expr)
	var rows []row
	switch {
	case c.kind == clause && len(c.literals) <= 4:
		for _, l := range c.literals {
			if r, isPrecedence := p.precedenceOf(l); isPrecedence {
				rows = append(rows, r)
			} else if len(c.literals) == 2 {
				return d, false
			} else {
				d.conditions = append(d.conditions, l.not())
			}
		}
	case e.Op() == model.OpOr && len(e.Args()) <= 4:
		for _, arg := range e.Args() {
			if l, isLiteral := p.asLiteral(arg); isLiteral {
				d.conditions = append(d.conditions, l.not())
			} else if r, isRow := p.asRow(arg); isRow && isPrecedence(&r) {
				rows = append(rows, r)
			} else {
				return d, false
			}
		}
	}
	d.at = at
	return d, len(rows) == 2 && p.readJobs(&d, rows)
}

func isPrecedence(r *row) bool {
	return r.lo != r.hi && (len(r.terms) == 2 || len(r.terms) == 3) &&
		!slices.ContainsFunc(r.terms, func(t term) bool { return num.Abs(t.coeff) != 1 })
}

// precedenceOf returns the row that defines l, if it has the shape of a precedence.
func (p *presolver) precedenceOf(l literal) (r row, ok bool) {
	const maxUses = 8
	uses := p.vars[l.variable()].uses
	for _, at := range uses[:min(len(uses), maxUses)] {
		p.spend(2)
		if c := &p.constraints[at]; p.defines(at, l.variable()) && isPrecedence(&c.row) {
			if c.guard != l {
				return c.not(), true
			}
			return c.row, true
		}
	}
	return r, false
}

// readJobs fills in the jobs of d, and reports whether each row has one end before the other starts.
func (p *presolver) readJobs(d *disjunction, rows []row) bool {
	var earlier [2][]variable
	for i, r := range rows {
		sign := int64(1)
		d.leads[i] = -r.hi
		if r.hi == inf {
			sign = -1
			d.leads[i] = r.lo
		}
		for _, t := range r.terms {
			if t.coeff == sign {
				earlier[i] = append(earlier[i], t.x)
			} else {
				d.jobs[1-i] = job{start: t.x, length: noVariable, present: always}
			}
		}
		if len(earlier[i]) != len(r.terms)-1 {
			return false
		}
	}
	for i := range d.jobs {
		j := &d.jobs[i]
		shortest := d.leads[i]
		for _, x := range earlier[i] {
			if x != j.start {
				j.length = x
				shortest = p.vars[x].lo
			}
		}
		if !slices.Contains(earlier[i], j.start) || shortest < 1 || d.leads[i] < 0 || !p.timeLike(j.start) {
			return false
		}
	}
	return true
}

// timeLike reports whether the values of x are one range, of a size that suits a machine.
func (p *presolver) timeLike(x variable) bool {
	v := &p.vars[x]
	return p.interval(x) && max(v.hi, -v.lo) <= maxMagnitude && v.hi-v.lo >= minHorizon
}

// assignConditions makes each condition the presence of the job that it comes with most.
// It leaves out the disjunctions with a condition that belongs to no job.
func assignConditions(disjunctions []disjunction) (assigned []disjunction) {
	counts := map[job]int{}
	with := func(j job, l literal) job {
		j.present = l
		return j
	}
	for _, d := range disjunctions {
		for _, l := range d.conditions {
			counts[with(d.jobs[0], l)]++
			counts[with(d.jobs[1], l)]++
		}
	}
	for _, d := range disjunctions {
		owners := [2]job{d.jobs[0], d.jobs[1]}
		settled := 0
		for _, l := range d.conditions {
			first, second := counts[with(d.jobs[0], l)], counts[with(d.jobs[1], l)]
			if owner := &owners[num.Bit(second > first)]; max(first, second) > 1 && owner.present == always {
				owner.present = l
				settled++
			}
		}
		if settled == len(d.conditions) {
			d.jobs = owners
			assigned = append(assigned, d)
		}
	}
	return assigned
}
