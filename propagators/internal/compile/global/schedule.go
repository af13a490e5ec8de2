package global

import (
	"cmp"
	"slices"

	"github.com/psolve/psolve/internal/kernel/learn"
	"github.com/psolve/psolve/model"
	"github.com/psolve/psolve/propagators/internal/relax"
	"github.com/psolve/psolve/propagators/internal/schedule"
	"github.com/psolve/psolve/trail"
)

// Agenda returns the tasks of all machines and resources.
func (p *Poster) Agenda() learn.Agenda {
	slices.SortStableFunc(p.scheduled, func(a, b learn.Task) int { return cmp.Compare(a.Start, b.Start) })
	tasks := slices.CompactFunc(p.scheduled, func(a, b learn.Task) bool { return a.Start == b.Start })
	return learn.Agenda{Tasks: tasks, Ordered: len(tasks) > 0 && !p.unordered}
}

// schedule adds a task to the agenda.
func (p *Poster) schedule(t schedule.Task) {
	if !p.enc.Fixed(t.Start) {
		p.scheduled = append(p.scheduled, learn.Task(t))
	}
}

func (p *Poster) tasks(starts, lengths []model.Expr) []schedule.Task {
	tasks := make([]schedule.Task, len(starts))
	startVars := p.terms(starts)
	for i, length := range p.terms(lengths) {
		tasks[i] = schedule.Task{Start: startVars[i], Length: length}
		p.enc.Clause(trail.Ge(length, 0))
	}
	return tasks
}

// options translates tasks, each with the atom that it is present.
func (p *Poster) options(tasks []model.Task) []schedule.Option {
	starts := make([]model.Expr, len(tasks))
	lengths := make([]model.Expr, len(tasks))
	for i, t := range tasks {
		starts[i] = t.Start()
		lengths[i] = t.Length()
	}
	options := make([]schedule.Option, len(tasks))
	for i, t := range p.tasks(starts, lengths) {
		options[i] = schedule.Option{Task: t, Chosen: p.enc.Watchable(p.translator.Atom(tasks[i].Present()))}
	}
	return options
}

func (p *Poster) machine(k model.Machine) {
	m := machine{ignoreZero: k.IgnoreZero}
	var options []schedule.Option
	var kept []int
	for i, o := range p.options(k.Tasks) {
		if !p.enc.False(o.Chosen) && (!k.IgnoreZero || p.enc.Max(o.Length) > 0) {
			options = append(options, o)
			kept = append(kept, i)
		}
	}
	if len(options) < 2 || p.enc.Overflowed() {
		return
	}
	var longest int64
	m.tasks = tasksOf(options)
	m.changeovers, longest = p.submatrix(k.Changeovers, kept)
	if !p.parking.fits(options, longest) {
		p.wideMachine(m, options)
		return
	}
	m.parks = !p.parking.allPresent(options)
	if m.parks || slices.ContainsFunc(m.tasks, func(t schedule.Task) bool { return !p.enc.Fixed(t.Length) }) {
		one := p.enc.Const(1)
		p.outline(options, slices.Repeat([]trail.Var{one}, len(options)), one)
	}
	m.tasks = p.parking.standIns(options, longest)
	ordered := p.separator().disjunctive(m)
	p.unordered = p.unordered || !ordered
	for _, t := range m.tasks {
		p.schedule(t)
	}
}

// submatrix returns some rows and columns of a matrix, which may be nil, and their largest value.
func (p *Poster) submatrix(matrix [][]int64, kept []int) (rows [][]int64, largest int64) {
	if matrix == nil {
		return nil, 0
	}
	for _, i := range kept {
		p.enc.Poll(len(kept))
		row := make([]int64, len(kept))
		for column, j := range kept {
			row[column] = matrix[i][j]
		}
		rows = append(rows, row)
		largest = max(largest, slices.Max(row))
	}
	return rows, largest
}

// wideMachine posts a clause for each pair of options, whose times are too large for the filters.
func (p *Poster) wideMachine(m machine, options []schedule.Option) {
	apart := p.separator()
	if !apart.mayHide(len(options) * (len(options) - 1)) {
		p.enc.NoteOverflow()
		return
	}
	for i, o := range options {
		for j, other := range options[:i] {
			absent := []trail.Atom{o.Chosen.Not(), other.Chosen.Not()}
			p.enc.Clause(apart.waysApart(absent, m.ignoreZero, m.succession(j, i), m.succession(i, j))...)
		}
	}
}

// outline tells the linear relaxation of a resource.
func (p *Poster) outline(options []schedule.Option, heights []trail.Var, capacity trail.Var) {
	fact := &relax.Resource{Capacity: capacity}
	for i, o := range options {
		fact.Demands = append(fact.Demands, relax.Demand{Start: o.Start, Length: o.Length, Height: p.ifChosen(o, heights[i])})
	}
	p.enc.Outline.Add(fact)
}

// ifChosen returns a variable that is x where o is chosen, and 0 elsewhere.
func (p *Poster) ifChosen(o schedule.Option, x trail.Var) trail.Var {
	switch {
	case p.enc.True(o.Chosen):
		return x
	case p.enc.Fixed(x):
		amount := p.enc.NewSum(0)
		amount.AddAtom(p.enc.Min(x), o.Chosen)
		amount.Normalise()
		return p.enc.Linear.Materialise(amount)
	default:
		return p.enc.Functions.Product(p.enc.Indicator(o.Chosen), x, p.enc.Hidden)
	}
}

func (p *Poster) resource(k model.Resource) {
	r := schedule.Resource{Capacity: p.terms([]model.Expr{k.Capacity})[0]}
	heights := p.terms(k.Heights)
	options := p.options(k.Tasks)
	if p.enc.Overflowed() {
		return
	}
	p.outline(options, heights, r.Capacity)
	parks := p.parking.fits(options, 0)
	mayNotFitAlone := func(height trail.Var) bool { return p.enc.Max(height) > p.enc.Min(r.Capacity) }
	for i, o := range options {
		p.enc.Clause(trail.Ge(heights[i], 0))
		if !parks || mayNotFitAlone(heights[i]) { // nor in a bay
			heights[i] = p.ifChosen(o, heights[i])
			options[i].Chosen = p.enc.Always()
		}
		r.Demands = append(r.Demands, schedule.Demand{Task: o.Task, Height: heights[i]})
	}
	if parks {
		for i, standIn := range p.parking.standIns(options, 0) {
			r.Demands[i].Task = standIn
		}
	}
	if p.enc.Overflowed() || !r.Fits(p.enc.Builder) {
		p.enc.NoteOverflow()
		return
	}
	exclusive := r.Exclusive(p.enc.Builder)
	ordered := p.separator().disjunctive(machine{tasks: exclusive, ignoreZero: true, parks: !p.parking.allPresent(options)})
	p.unordered = p.unordered || !ordered || len(exclusive) < len(heights)
	if len(exclusive) < len(heights) || p.enc.Min(r.Capacity) < 0 || slices.ContainsFunc(heights, mayNotFitAlone) {
		schedule.Cumulative(p.enc.Builder, r)
	}
	for _, d := range r.Demands {
		p.schedule(d.Task)
	}
}
