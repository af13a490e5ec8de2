package randmodel

import "github.com/psolve/psolve/model"

// Packing draws a NoOverlap, a Cumulative or a BinPacking.
func (d Drawer) Packing() model.Constraint {
	switch n := d.count(0, 5); d.count(0, 2) {
	case 0:
		c := model.NoOverlap{IgnoreZero: d.count(0, 1) == 0}
		for range max(d.count(0, 3), 1) {
			c.Origins, c.Lengths = append(c.Origins, d.Terms(n)), append(c.Lengths, d.amounts(n, 2))
		}
		return c
	case 1:
		return model.Cumulative{Starts: d.Terms(n), Lengths: d.amounts(n, 3), Heights: d.amounts(n, 2), Capacity: d.amounts(1, 5)[0]}
	default:
		c := model.BinPacking{Bins: d.Terms(n), Sizes: d.Ints(n, 0, 3), Loads: d.amounts(d.count(0, 4), 6), AtMost: d.count(0, 2) < 2}
		if !c.AtMost {
			c.Loads = d.Terms(len(c.Loads))
		}
		if offset := d.Int(-1, 1); offset != 0 {
			for i, bin := range c.Bins {
				c.Bins[i] = model.Sum(bin, model.Const(offset))
			}
		}
		return c
	}
}

// amounts draws n operands that should not be negative, most of them constants up to most.
func (d Drawer) amounts(n int, most int64) []model.Expr {
	return d.list(n, 0, func(int) model.Expr {
		if d.count(0, 2) < 2 {
			return model.Const(most - d.Int(0, most))
		}
		return d.Terms(1)[0]
	})
}
