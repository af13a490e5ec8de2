package simplex

import "math"

const (
	// patience is the number of pivots without progress after which the costs are perturbed.
	patience = 12
	// perturbation is the first one of a call, relative to each cost. Each later one is smaller.
	perturbation     = 1e-5
	maxPerturbations = 3
	// agreement is how far the row and the column of a pivot may differ on it.
	agreement = 1e-7
)

// Solve pivots until it has a status.
func (p *Program) Solve(limits Limits) Status {
	p.ray = 0
	p.perturbations = 0
	cutoff := limits.Cutoff * p.costScale
	for left := limits.Iterations; ; left-- {
		ready := p.prepare(limits.Interrupted)
		if !ready {
			return Interrupted
		}
		slot := p.pricing.choose()
		finished := slot == nonbasic || p.objective > cutoff
		switch {
		case finished && p.perturbed:
			p.restoreCosts()
		case p.objective > cutoff:
			return CutOff
		case finished:
			return Optimal
		case left <= 0:
			return Unfinished
		default:
			p.iterate(slot)
		}
		if p.ray != 0 {
			return Infeasible
		}
	}
}

// iterate tries to take the variable in a slot out of the basis. It may only find that
// the slot is a poor choice, or that the factors have worn out.
func (p *Program) iterate(slot int32) {
	p.findInverseRow(slot)
	worthwhile := p.pricing.confirm(slot, &p.inverseRow)
	if !worthwhile {
		return
	}
	p.findPivotRow()
	leaving := &p.variables[p.basis[slot]]
	bound := min(max(leaving.value, leaving.lower), leaving.upper)
	entering, ok := p.ratio.choose(p, leaving.value-bound)
	if !ok {
		p.concludeInfeasible(leaving, bound)
		return
	}
	p.column.clear()
	p.addColumn(&p.column, entering.Index, 1)
	p.lu.solve(&p.column, true)
	pivot := p.column.values[slot]
	if pivot == 0 || math.Abs(pivot-entering.Value) > agreement*math.Abs(pivot) && p.lu.updates() > 0 {
		p.state = unfactored
		return
	}
	p.stepDuals(leaving, bound, entering)
	p.updateWeights(slot)
	p.exchange(slot, bound, entering.Index)
	p.Iterations++
	if p.stalled >= patience && !p.perturbed && p.perturbations < maxPerturbations {
		p.perturb()
	}
}

func (p *Program) findInverseRow(slot int32) {
	p.inverseRow.clear()
	p.inverseRow.put(slot, 1)
	p.lu.solveTransposed(&p.inverseRow)
}

// concludeInfeasible accepts that a variable cannot reach its bound, unless its value has drifted.
func (p *Program) concludeInfeasible(leaving *variable, bound float64) {
	value := 0.0
	for _, e := range p.pivotRow {
		value -= e.Value * p.variables[e.Index].value
	}
	if math.Abs(value-leaving.value) > primalTolerance && p.lu.updates() > 0 {
		p.state = unfactored
		return
	}
	p.ray = math.Copysign(1, leaving.value-bound)
}

// stepDuals brings the reduced cost of the entering variable to 0, and flips those that
// the step passes.
func (p *Program) stepDuals(leaving *variable, bound float64, entering Entry) {
	in := &p.variables[entering.Index]
	step := in.reduced / entering.Value
	before := p.objective
	if in.reduced*float64(in.way) > 0 {
		for _, e := range p.pivotRow {
			p.variables[e.Index].reduced -= step * e.Value
		}
		leaving.reduced = -step
		p.objective += step * (leaving.value - bound)
	}
	in.reduced = 0
	for _, c := range p.ratio.passed {
		v := &p.variables[c.variable]
		p.move(c.variable, v.otherBound())
	}
	p.settle()
	p.stalled++
	if p.objective > before+negligible*(1+math.Abs(before))*1e3 {
		p.stalled = 0
	}
}

func (v *variable) otherBound() float64 {
	if v.way > 0 {
		return v.upper
	}
	return v.lower
}

// settle has the basic variables cancel what the others have moved.
func (p *Program) settle() {
	if len(p.moved.nonzeros) > 0 {
		p.lu.solve(&p.moved, false)
		p.stepPrimals(&p.moved, 1)
		p.moved.clear()
	}
}

// stepPrimals subtracts a multiple of a vector by slot from the basic variables.
func (p *Program) stepPrimals(direction *vector, step float64) {
	for _, slot := range direction.nonzeros {
		v := &p.variables[p.basis[slot]]
		v.value -= step * direction.values[slot]
		p.pricing.note(v)
	}
	p.Work += int64(4 * len(direction.nonzeros))
}

func (p *Program) updateWeights(slot int32) {
	p.products.clear()
	for _, i := range p.inverseRow.nonzeros {
		p.products.put(i, p.inverseRow.values[i])
	}
	p.lu.solve(&p.products, false)
	p.pricing.update(slot, &p.column, &p.products)
}

// exchange puts the variable in a slot at a bound, and another in its place.
func (p *Program) exchange(slot int32, bound float64, entering int32) {
	out, in := &p.variables[p.basis[slot]], &p.variables[entering]
	pivot := p.column.values[slot]
	step := (out.value - bound) / pivot
	p.stepPrimals(&p.column, step)
	out.rest(bound)
	in.value += step
	in.slot = slot
	in.way = 0
	p.basis[slot] = entering
	p.pricing.note(in)
	sound := p.lu.update(slot, pivot)
	if !sound {
		p.state = unfactored
	}
}

// perturb moves the cost of each nonbasic variable a little further into dual feasibility,
// which breaks the ties on which the method stalls.
func (p *Program) perturb() {
	size := perturbation / math.Pow(30, float64(p.perturbations))
	for j := range p.variables {
		v := &p.variables[j]
		change := float64(v.way) * size * (1 + math.Abs(v.cost)) * (1 + p.random.Float64())
		v.cost += change
		v.reduced += change
		p.objective += change * v.value
	}
	p.perturbed = true
	p.perturbations++
	p.stalled = 0
	p.Work += int64(2 * len(p.variables))
}

func (p *Program) restoreCosts() {
	for j := range p.variables {
		p.variables[j].cost = p.trueCost(j)
	}
	p.perturbed = false
	p.stalled = 0
	p.recompute()
}
