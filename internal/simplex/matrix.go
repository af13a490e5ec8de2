package simplex

import (
	"math"
	"slices"
)

// A matrix holds the scaled rows, and their transpose.
type matrix struct {
	rows       lists
	columns    lists
	transposed bool   // columns is up to date
	sums       vector // by column: scratch for the pivot row
}

// AddRow adds a row, which does not bind. It does not keep the entries.
func (p *Program) AddRow(r Row) {
	scale := p.rowScale(r.Entries)
	// The bounds that the columns imply, and a margin, stand in for those that are missing.
	least, most := -1/scale, 1/scale
	for _, e := range r.Entries {
		c := p.declared[e.Index]
		least += min(e.Value*c.Lower, e.Value*c.Upper)
		most += max(e.Value*c.Lower, e.Value*c.Upper)
		p.rows.add(e.Index, e.Value*p.columnScales[e.Index]*scale)
	}
	p.rows.close()
	lower, upper := r.Lower, r.Upper
	if math.IsInf(r.Lower, -1) {
		lower = min(least, r.Upper)
	}
	if math.IsInf(r.Upper, 1) {
		upper = max(most, r.Lower)
	}
	p.rowScales = append(p.rowScales, scale)
	p.variables = append(p.variables, variable{lower: -upper * scale, upper: -lower * scale, slot: int32(len(p.basis))})
	p.basis = append(p.basis, int32(len(p.variables)-1))
	p.pricing.weights = append(p.pricing.weights, 1)
	p.reshaped()
}

// RemoveRows removes the given rows, which ascend and do not bind. The others keep their order.
func (p *Program) RemoveRows(doomed []int) {
	if len(doomed) == 0 {
		return
	}
	n := len(p.declared)
	for _, i := range doomed {
		p.freeSlot(p.variables[n+i].slot)
	}
	old := lists{slices.Clone(p.rows.ends), p.rows.entries} // Writing stays behind reading.
	p.rows.reset()
	for i := range old.len() {
		if len(doomed) > 0 && doomed[0] == i {
			doomed = doomed[1:]
			continue
		}
		kept := p.rows.len()
		p.rows.entries = append(p.rows.entries, old.at(i)...)
		p.rows.close()
		p.rowScales[kept] = p.rowScales[i]
		p.variables[n+kept] = p.variables[n+i]
		if slot := p.variables[n+kept].slot; slot != nonbasic {
			p.basis[slot] = int32(n + kept)
		}
	}
	p.rowScales = p.rowScales[:p.rows.len()]
	p.variables = p.variables[:n+p.rows.len()]
	p.reshaped()
}

// freeSlot gives a slot to the variable in the last one.
func (p *Program) freeSlot(slot int32) {
	last := len(p.basis) - 1
	p.basis[slot] = p.basis[last]
	p.pricing.weights[slot] = p.pricing.weights[last]
	p.variables[p.basis[slot]].slot = slot
	p.basis = p.basis[:last]
	p.pricing.weights = p.pricing.weights[:last]
}

func (p *Program) reshaped() {
	p.transposed = false
	p.state = unfactored
}

// fitToRows brings all that depends on the number of rows up to date.
func (p *Program) fitToRows() {
	p.columns.transpose(&p.rows, len(p.declared))
	p.transposed = true
	for _, v := range [...]*vector{&p.moved, &p.inverseRow, &p.column, &p.products, &p.duals} {
		v.resize(len(p.basis))
	}
	p.sums.resize(len(p.declared))
	p.Work += int64(2 * len(p.rows.entries))
}

// addColumn adds a multiple of the column of variable j to a vector by row.
func (p *Program) addColumn(to *vector, j int32, factor float64) {
	if row := j - int32(len(p.declared)); row >= 0 {
		to.add(row, factor)
		return
	}
	for _, e := range p.columns.at(int(j)) {
		to.add(e.Index, factor*e.Value)
	}
}

// findPivotRow multiplies inverseRow by the columns of the nonbasic variables.
func (p *Program) findPivotRow() {
	p.pivotRow = p.pivotRow[:0]
	entries := 0
	for _, i := range p.inverseRow.nonzeros {
		entries += len(p.rows.at(int(i)))
		p.addToPivotRow(int32(len(p.declared))+i, p.inverseRow.values[i])
	}
	p.Work += int64(entries + 4*len(p.inverseRow.nonzeros))
	if 2*entries > len(p.declared) {
		p.sumDensely()
	} else {
		p.sumSparsely()
	}
	p.Work += int64(3 * len(p.pivotRow))
}

func (p *Program) sumDensely() {
	sums := p.sums.values
	for _, i := range p.inverseRow.nonzeros {
		factor := p.inverseRow.values[i]
		for _, e := range p.rows.at(int(i)) {
			sums[e.Index] += factor * e.Value
		}
	}
	for j, sum := range sums {
		p.addToPivotRow(int32(j), sum)
	}
	clear(sums)
}

func (p *Program) sumSparsely() {
	for _, i := range p.inverseRow.nonzeros {
		factor := p.inverseRow.values[i]
		for _, e := range p.rows.at(int(i)) {
			p.sums.add(e.Index, factor*e.Value)
		}
	}
	for _, j := range p.sums.nonzeros {
		p.addToPivotRow(j, p.sums.values[j])
	}
	p.sums.clear()
}

func (p *Program) addToPivotRow(j int32, value float64) {
	if math.Abs(value) > negligible && p.variables[j].slot == nonbasic {
		p.pivotRow = append(p.pivotRow, Entry{j, value})
	}
}
