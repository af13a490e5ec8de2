package table

// SpendResidues makes p go on as if its budget for residues were spent.
func (p *Poster) SpendResidues() { p.residues = 0 }
