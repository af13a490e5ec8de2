package table

import "math"

// SpendResidues makes p go on as if its budget for residues were spent.
func (p *Poster) SpendResidues() { p.residues = 0 }

// SweepAll makes p explain every table as a large one, with so many steps for each reason.
func (p *Poster) SweepAll(steps int) {
	p.effort = effort{covered: 0, steps: steps, allowance: math.MaxInt}
}
