package simplex

// This file works out all that follows from a basis, afresh.

// prepare brings the factors and the values up to date, unless it is interrupted.
func (p *Program) prepare(interrupted func() bool) bool {
	for !interrupted() {
		switch p.state {
		case unfactored:
			p.startFactoring()
		case factoring:
			p.continueFactoring(interrupted)
		case current:
			p.settle()
			p.Work += p.lu.work
			p.lu.work = 0
			return true
		}
	}
	return false
}

func (p *Program) startFactoring() {
	if !p.transposed {
		p.fitToRows()
	}
	el := &p.lu.elimination
	el.start(len(p.basis))
	n := int32(len(p.declared))
	for slot, j := range p.basis {
		if j >= n {
			el.addLogical(int32(slot), j-n)
		}
	}
	for slot, j := range p.basis {
		if j < n {
			el.addColumn(int32(slot), p.columns.at(int(j)))
		}
	}
	el.rank()
	p.state = factoring
}

func (p *Program) continueFactoring(interrupted func() bool) {
	el := &p.lu.elimination
	finished := el.run(interrupted)
	switch {
	case !finished:
	case el.singular():
		p.repair()
	default:
		p.lu.adopt()
		p.state = current
		p.recompute()
	}
}

// repair gives the slots that found no pivot to the logicals of the rows that found none.
func (p *Program) repair() {
	el := &p.lu.elimination
	row := 0
	for slot, position := range el.positionOfSlot {
		if position != unplaced {
			continue
		}
		for el.positionOfRow[row] != unplaced {
			row++
		}
		p.variables[p.basis[slot]].slot = nonbasic
		p.basis[slot] = int32(len(p.declared) + row)
		p.variables[p.basis[slot]].slot = int32(slot)
		p.variables[p.basis[slot]].way = 0
		p.pricing.weights[slot] = 1
		row++
	}
	p.state = unfactored
}

func (p *Program) recompute() {
	p.recomputeDuals()
	p.recomputePrimals()
	p.Work += int64(len(p.rows.entries) + 6*len(p.variables))
}

func (p *Program) recomputeDuals() {
	duals := &p.duals
	duals.clear()
	for slot, j := range p.basis {
		if cost := p.variables[j].cost; cost != 0 {
			duals.put(int32(slot), cost)
		}
	}
	p.lu.solveTransposed(duals)
	for j := range p.variables {
		p.variables[j].reduced = p.variables[j].cost
	}
	for _, i := range duals.nonzeros {
		dual := duals.values[i]
		p.variables[len(p.declared)+int(i)].reduced -= dual
		for _, e := range p.rows.at(int(i)) {
			p.variables[e.Index].reduced -= dual * e.Value
		}
	}
}

func (p *Program) recomputePrimals() {
	p.moved.clear()
	p.objective = 0
	for j := range p.variables {
		v := &p.variables[j]
		if v.slot != nonbasic {
			v.value = 0
			v.reduced = 0
			continue
		}
		v.rest(v.properBound())
		if v.value != 0 {
			p.objective += v.reduced * v.value
			p.addColumn(&p.moved, int32(j), v.value)
		}
	}
	p.pricing.reset(len(p.basis))
	p.settle()
	for _, j := range p.basis {
		p.pricing.note(&p.variables[j])
	}
}
