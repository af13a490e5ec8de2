// Package table propagates constraints given by their tuples.
//
// A table is first reduced to the tuples that its variables can take, and then
// becomes clauses, a Compact-Table propagator, or both. The result is domain
// consistent, except on a variable too wide to enumerate and for starred
// conflicts too many to expand.
package table

import (
	"encoding/binary"

	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/model"
	"github.com/psolve/psolve/trail"
)

// residueBudget caps the residues of all tables, which each worker keeps for itself.
const residueBudget = 1 << 24

// A Poster posts tables to one builder. Tables with the same slice of rows and
// the same domains share their masks. It is for one goroutine.
type Poster struct {
	b        *core.Builder
	plans    map[planKey]*plan
	residues int // what is left of residueBudget
	effort   effort
}

type planKey struct {
	rows      *int64
	length    int
	scope     string // the domain of each column, and which columns repeat a variable
	conflicts bool
}

// A plan is a table in the form in which it is posted.
type plan struct {
	clauses  []tuple      // conflicts, to forbid one by one
	allowed  model.Domain // what is left of a table on one variable
	relation *relation    // nil if no propagator is needed
}

// NewPoster returns a poster for b.
func NewPoster(b *core.Builder) *Poster {
	return &Poster{b, map[planKey]*plan{}, residueBudget, defaultEffort()}
}

// Post requires vars to match one of rows or, with conflicts, none. The rows are
// laid out as in [model.Table], and must not change while p is in use. The
// variables must not be negated.
func (p *Poster) Post(vars []trail.Var, rows []int64, conflicts bool) {
	if len(rows) == 0 {
		if !conflicts {
			p.b.Clause()
		}
		return
	}
	scope, places := p.scope(vars)
	key := planKey{&rows[0], len(rows), p.signature(vars, places), conflicts}
	pl := p.plans[key]
	if pl == nil {
		pl = p.plan(scope, project(p.b, rows, p.domains(vars), places, len(scope)), conflicts)
		p.plans[key] = pl
	}
	for _, conflict := range pl.clauses {
		p.forbid(scope, conflict)
	}
	if !pl.allowed.Empty() {
		p.b.Restrict(scope[0], pl.allowed)
	}
	if pl.relation != nil {
		p.postRelation(scope, pl.relation)
	}
}

// scope returns the distinct variables that are not fixed, and for each of vars
// its place among them or dropped.
func (p *Poster) scope(vars []trail.Var) (scope []trail.Var, places []int) {
	places = make([]int, len(vars))
	placeOf := map[trail.Var]int{}
	for i, x := range vars {
		p.b.Poll(core.ItemWork)
		place, seen := placeOf[x]
		if p.b.Fixed(x) {
			place = dropped
		} else if !seen {
			place, placeOf[x], scope = len(scope), len(scope), append(scope, x)
		}
		places[i] = place
	}
	return scope, places
}

func (p *Poster) signature(vars []trail.Var, places []int) string {
	var text []byte
	for i, x := range vars {
		ranges := p.b.Domain(x).Ranges()
		text = binary.AppendVarint(binary.AppendVarint(text, int64(places[i])), int64(len(ranges)))
		for _, r := range ranges {
			text = binary.AppendVarint(binary.AppendVarint(text, r.Min), r.Max)
		}
	}
	return string(text)
}

func (p *Poster) domains(vars []trail.Var) []model.Domain {
	domains := make([]model.Domain, len(vars))
	for i, x := range vars {
		domains[i] = p.b.Domain(x)
	}
	return domains
}

// plan chooses how to enforce sorted, distinct tuples on scope.
func (p *Poster) plan(scope []trail.Var, tuples []tuple, conflicts bool) *plan {
	if len(tuples) == 0 || tuples[0].matchesAll() {
		if conflicts == (len(tuples) == 0) {
			return new(plan)
		}
		return &plan{clauses: []tuple{nil}}
	}
	if conflicts {
		return p.planConflicts(scope, tuples)
	}
	if len(scope) == 1 {
		return &plan{allowed: valuesAt(p.b, tuples, 0)}
	}
	return &plan{relation: newRelation(p.b, scope, tuples, false, p.effort)}
}

func (p *Poster) planConflicts(scope []trail.Var, tuples []tuple) *plan {
	if len(scope) == 1 || suitClauses(tuples) {
		return &plan{clauses: tuples}
	}
	domains := p.domains(scope)
	plain, starred := expand(p.b, tuples, domains)
	pl := new(plan)
	// Looking for one support is cheaper than counting conflicts.
	if supports, few := complement(p.b, plain, domains); few {
		pl = p.plan(scope, supports, false)
	} else if len(plain) > 0 {
		pl.relation = newRelation(p.b, scope, plain, true, p.effort)
	}
	pl.clauses = append(pl.clauses, starred...)
	return pl
}

func (p *Poster) forbid(scope []trail.Var, conflict tuple) {
	atoms := make([]trail.Atom, 0, len(conflict))
	for i, v := range conflict {
		if v != model.Star {
			atoms = append(atoms, trail.Ne(scope[i], v))
		}
	}
	p.b.Clause(atoms...)
}

func (p *Poster) postRelation(scope []trail.Var, r *relation) {
	for i, c := range r.columns {
		if c.segments != nil {
			scope[i] = postChannel(p.b, scope[i], c.segments)
		}
		p.b.Enumerate(scope[i])
	}
	var handle core.Handle
	switch {
	case r.small != nil:
		handle = p.b.Post("table", core.Linear, newSmall(p.b, scope, r))
	case r.conflicts:
		handle = p.b.Post("table", core.LogLinear, &conflicts{newCompact(p.b, scope, r)})
	default:
		handle = p.b.Post("table", core.LogLinear, &supports{compact: newCompact(p.b, scope, r), remembers: p.affordResidues(r)})
	}
	handle.Track(trail.Shrink, scope...)
}

// affordResidues reports whether a table on r can have residues, and charges for them.
func (p *Poster) affordResidues(r *relation) bool {
	if r.numMasks() > p.residues {
		return false
	}
	p.residues -= r.numMasks()
	return true
}
