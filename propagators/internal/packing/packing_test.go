package packing_test

import (
	"testing"

	"pgregory.net/rapid"

	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/internal/testkit/harness"
	"github.com/psolve/psolve/internal/testkit/randmodel"
	"github.com/psolve/psolve/internal/testkit/seeded"
	"github.com/psolve/psolve/model"
	"github.com/psolve/psolve/propagators"
	"github.com/psolve/psolve/propagators/internal/packing"
	"github.com/psolve/psolve/trail"
)

// check tests the packing of items whose bins are sign times a variable plus offset.
func check(t *rapid.T, m *model.Model, c model.BinPacking, sign, offset int64) {
	variables := c.Bins
	c.Bins = nil
	for _, x := range variables {
		c.Bins = append(c.Bins, model.Sum(model.Mul(model.Const(sign), x), model.Const(offset)))
	}
	m.Add(c)
	harness.Check(t, harness.Case{Model: m, Huge: true, Post: func(b *core.Builder, vars []trail.Var) {
		p := packing.Constraint{Loads: harness.Lookup(vars, c.Loads...), AtMost: c.AtMost}
		for i, x := range harness.Lookup(vars, variables...) {
			if sign < 0 {
				x = x.Neg()
			}
			p.Items = append(p.Items, packing.Item{Bin: x, Offset: offset, Size: c.Sizes[i]})
		}
		packing.Post(b, p)
	}})
}

func TestFewBins(t *testing.T) {
	seeded.Check(t, 1500, func(t *rapid.T) {
		m, d := model.New(), randmodel.Drawer{T: t}
		bins, items := 3-d.Int(0, 3), int(5-d.Int(0, 5))
		c := model.BinPacking{Bins: harness.Vars(t, m, items, 3, 0, max(bins-d.Int(0, 1), 0)), Sizes: d.Ints(items, 0, 5), AtMost: d.Int(0, 1) == 0}
		for range bins {
			hi := 9 - d.Int(0, 9)
			c.Loads = append(c.Loads, m.NewVar("load", model.Interval(hi-3+d.Int(0, 3), hi)))
		}
		if bins > 0 && d.Int(0, 4) == 3 {
			c.Bins, c.Loads = harness.Pick(t, append(c.Bins, c.Loads[0]), items), harness.Pick(t, c.Loads, int(bins))
		}
		if d.Int(0, 2) == 2 {
			check(t, m, c, -1, bins-1)
		} else {
			check(t, m, c, 1, 0)
		}
	})
}

func TestManyBinsAndItems(t *testing.T) {
	seeded.Check(t, 60, func(t *rapid.T) {
		const bins = 70
		m, d := model.New(), randmodel.Drawer{T: t}
		c := model.BinPacking{Bins: append(harness.Vars(t, m, 1, 3, 1, bins), m.NewVar("wide", model.Interval(0, bins))), Sizes: d.Ints(2, 1, 3), AtMost: true}
		for bin := range int64(bins) {
			c.Bins, c.Sizes = append(c.Bins, m.NewVar("fixed", model.Values(bin+1))), append(c.Sizes, d.Int(2, 5))
			c.Loads = append(c.Loads, m.NewVar("load", model.Values(5)))
		}
		check(t, m, c, 1, -1)
	})
}

func TestRootReasoning(t *testing.T) {
	for _, c := range []struct {
		name       string
		sizes      []int64
		capacities []int64
		want       model.Domain // the bins left to the first item
	}{
		{"an item leaves a bin that is too small", []int64{5, 1}, []int64{6, 4, 6}, model.Values(0, 2)},
		{"the total size commits an item", []int64{6, 1, 1}, []int64{6, 2}, model.Values(0)},
		{"the total size is too large", []int64{2, 2, 2, 2, 2}, []int64{4, 5}, model.Values()},
		{"large items cannot share", []int64{6, 6, 6, 6}, []int64{10, 10, 10}, model.Values()},
		{"gaps are too small", []int64{7, 7, 7, 4, 4, 4}, []int64{10, 10, 10, 10}, model.Values()},
	} {
		b, p := new(core.Builder), packing.Constraint{AtMost: true}
		for _, size := range c.sizes {
			p.Items = append(p.Items, packing.Item{Bin: b.NewVar(model.Interval(0, 9)), Size: size})
		}
		for _, capacity := range c.capacities {
			p.Loads = append(p.Loads, b.Const(capacity))
		}
		packing.Post(b, p)
		var got model.Domain
		if st := propagators.Assemble(b).Root().Clone(); st.Propagate() == propagators.Consistent {
			got = st.Store().Domain(p.Items[0].Bin)
		}
		if got.String() != c.want.String() {
			t.Errorf("%s: the first item has the bins %v, want %v", c.name, got, c.want)
		}
	}
}

// TestLargeItems packs items of which few share a bin, so that the bound decides.
func TestLargeItems(t *testing.T) {
	seeded.Check(t, 150, func(t *rapid.T) {
		m, d := model.New(), randmodel.Drawer{T: t}
		c := model.BinPacking{Bins: m.IntVars("bin", 4, 0, 2), Sizes: d.Ints(4, 3, 7), Loads: harness.Vars(t, m, 3, 3, 6, 12), AtMost: true}
		check(t, m, c, 1, 0)
	})
}
