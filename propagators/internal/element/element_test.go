package element_test

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/internal/testkit/brute"
	"github.com/psolve/psolve/internal/testkit/harness"
	"github.com/psolve/psolve/internal/testkit/randmodel"
	"github.com/psolve/psolve/internal/testkit/seeded"
	"github.com/psolve/psolve/model"
	"github.com/psolve/psolve/propagators"
	"github.com/psolve/psolve/propagators/internal/arith"
	"github.com/psolve/psolve/propagators/internal/element"
	"github.com/psolve/psolve/trail"
)

// A scene is a model whose variables get random signs and layouts.
type scene struct {
	t        *rapid.T
	m        *model.Model
	operands []operand
}

// An operand is a variable, perhaps negated. The solver may see it with a larger root
// domain, which is then cut down.
type operand struct {
	x       model.Expr
	negated bool
	root    model.Domain
}

func newScene(t *rapid.T) *scene { return &scene{t: t, m: model.New()} }

// signed adds xs as operands.
func (sc *scene) signed(xs ...model.Expr) []model.Expr {
	exprs := slices.Clone(xs)
	for i, x := range xs {
		o := operand{x: x, negated: rapid.IntRange(0, 4).Draw(sc.t, "sign") == 4}
		if o.negated {
			exprs[i] = model.Neg(x)
		}
		sc.operands = append(sc.operands, o)
	}
	return exprs
}

// pad makes some operands so far wide or sparse, within the given span.
func (sc *scene) pad(span int64) {
	for i, o := range sc.operands {
		own := sc.m.Domain(o.x.Index())
		extra := model.Range{Min: own.Min() - rapid.Int64Range(0, span).Draw(sc.t, "below"), Max: own.Max() + span}
		if rapid.Bool().Draw(sc.t, "sparse") {
			extra.Max = extra.Min + span/2
		}
		sc.operands[i].root = model.Ranges(append(slices.Clone(own.Ranges()), extra)...)
	}
}

// check runs the harness, where post gets the operands in the order they were added.
func (sc *scene) check(c harness.Case, post func(*core.Builder, []trail.Var)) {
	c.Model, c.Post = sc.m, func(b *core.Builder, vars []trail.Var) {
		found := make([]trail.Var, len(sc.operands))
		for i, o := range sc.operands {
			if found[i] = vars[o.x.Index()]; !o.root.Empty() {
				twin := b.NewVar(o.root)
				b.WantHoles(twin, found[i])
				arith.Equal(b, twin, found[i], 0)
				found[i] = twin
			}
			if o.negated {
				found[i] = found[i].Neg()
			}
		}
		post(b, found)
	}
	harness.Check(sc.t, c)
}

// checkElement takes the index, the result and then the list.
func (sc *scene) checkElement(c harness.Case, vars []model.Expr, span int64) {
	operands, offset := sc.signed(vars...), rapid.Int64Range(-1, 1).Draw(sc.t, "offset")
	if span > 0 {
		sc.pad(span)
	}
	sc.m.Add(model.Eq(operands[1], model.Element(operands[2:], model.Sum(operands[0], model.Const(offset)))))
	sc.check(c, func(b *core.Builder, xs []trail.Var) {
		element.Post(b, xs[2:], element.Index{Var: xs[0], Offset: offset}, xs[1])
	})
}

func TestElementIsDomainConsistent(t *testing.T) {
	seeded.Check(t, 600, func(t *rapid.T) {
		sc := newScene(t)
		vars := append(harness.Vars(t, sc.m, 1, 5, -1, 3), harness.Vars(t, sc.m, rapid.IntRange(1, 4).Draw(t, "n"), 4, -2, 3)...)
		sc.checkElement(harness.Case{Strength: harness.Domain, Huge: true}, vars, rapid.SampledFrom([]int64{0, 0, 20, 100}).Draw(t, "span"))
	})
}

func TestElementOnALargeResultIsBoundsConsistent(t *testing.T) {
	seeded.Check(t, 300, func(t *rapid.T) {
		sc := newScene(t)
		vars := append(harness.Vars(t, sc.m, 1, 4, -1, 3), harness.Vars(t, sc.m, 4, 3, -2, 3)...)
		sc.checkElement(harness.Case{Strength: harness.Bounds}, vars, 20000)
	})
}

func TestElementOnRepeatedAndExtremeVariables(t *testing.T) {
	seeded.Check(t, 1000, func(t *rapid.T) {
		sc := newScene(t)
		pool := append(harness.Vars(t, sc.m, 3, 5, -2, 3), harness.ExtremeVars(t, sc.m, 1, 3)...)
		sc.checkElement(harness.Case{Huge: true}, harness.Pick(t, pool, rapid.IntRange(2, 7).Draw(t, "n")), 0)
	})
}

func TestElementOnALongList(t *testing.T) {
	seeded.Check(t, 30, func(t *rapid.T) {
		sc := newScene(t)
		vars := append([]model.Expr{sc.m.IntVar("i", 0, 100)}, harness.Vars(t, sc.m, 1, 3, -70, 70)...)
		sc.checkElement(harness.Case{}, append(vars, harness.Pick(t, harness.Vars(t, sc.m, 3, 2, -70, 70), 99)...), 0)
	})
}

func (sc *scene) checkLookup(c harness.Case, table []int64, index, result model.Expr, span int64) {
	operands, offset := sc.signed(index, result), rapid.Int64Range(-1, 1).Draw(sc.t, "offset")
	if span > 0 {
		sc.pad(span)
	}
	sc.m.Add(model.Eq(operands[1], model.Lookup(table, model.Sum(operands[0], model.Const(offset)))))
	sc.check(c, func(b *core.Builder, xs []trail.Var) {
		new(element.Lookups).Post(b, table, element.Index{Var: xs[0], Offset: offset}, xs[1])
	})
}

func TestLookupIsDomainConsistent(t *testing.T) {
	seeded.Check(t, 300, func(t *rapid.T) {
		sc, n := newScene(t), rapid.SampledFrom([]int{6, 0, 1, 20, 140}).Draw(t, "n")
		top := rapid.SampledFrom([]int64{3, 80}).Draw(t, "top")
		index, result := harness.Vars(t, sc.m, 1, n+2, -2, int64(n))[0], harness.Vars(t, sc.m, 1, int(top), -2, top)[0]
		if rapid.IntRange(0, 9).Draw(t, "same") == 9 {
			result = index
		}
		sc.checkLookup(harness.Case{Strength: harness.Domain, Huge: true}, randmodel.Drawer{T: t}.Ints(n, -2, top), index, result, 0)
	})
}

func TestLookupOnALargeResult(t *testing.T) {
	seeded.Check(t, 200, func(t *rapid.T) {
		sc, table := newScene(t), randmodel.Drawer{T: t}.Ints(8, -5, 5)
		index, result := harness.Vars(t, sc.m, 1, 9, -1, 8)[0], sc.m.IntVar("z", -3, 4)
		sc.checkLookup(harness.Case{Strength: harness.Bounds}, table, index, result, 20000)
	})
}

// checkArgMax takes the index and then the terms.
func (sc *scene) checkArgMax(c harness.Case, vars []model.Expr) {
	operands := sc.signed(vars...)
	sc.m.Add(model.Eq(operands[0], model.ArgMax(operands[1:]...)))
	sc.check(c, func(b *core.Builder, xs []trail.Var) { element.ArgMax(b, xs[1:], xs[0]) })
}

func TestArgMaxIsDomainConsistent(t *testing.T) {
	seeded.Check(t, 500, func(t *rapid.T) {
		sc := newScene(t)
		sc.checkArgMax(harness.Case{Strength: harness.Domain, Huge: true}, harness.Vars(t, sc.m, rapid.IntRange(1, 5).Draw(t, "n"), 4, -1, 3))
	})
}

func TestArgMaxOnRepeatedAndExtremeVariables(t *testing.T) {
	seeded.Check(t, 500, func(t *rapid.T) {
		sc := newScene(t)
		pool := append(harness.Vars(t, sc.m, 2, 5, -1, 3), harness.ExtremeVars(t, sc.m, 2, 3)...)
		sc.checkArgMax(harness.Case{Huge: true}, harness.Pick(t, pool, rapid.IntRange(2, 5).Draw(t, "n")))
	})
}

func TestMatrixIsDomainConsistent(t *testing.T) {
	seeded.Check(t, 100, func(t *rapid.T) {
		sc, d := newScene(t), randmodel.Drawer{T: t}
		cell, column := sc.m.IntVar("cell", d.Int(-9, 0), d.Int(0, 140)), sc.m.IntVar("column", d.Int(-2, 0), d.Int(0, 70))
		row, stride, offset := sc.signed(harness.Vars(t, sc.m, 1, 3, -2, 3)...)[0], d.Int(-70, 70), d.Int(-9, 9)
		sc.m.Add(model.Eq(cell, model.Sum(model.Mul(model.Const(stride), row), column, model.Const(offset))))
		sc.check(harness.Case{Strength: harness.Domain, Narrow: true}, func(b *core.Builder, xs []trail.Var) {
			if !element.Matrix(b, trail.VarAt(cell.Index()), stride, xs[0], trail.VarAt(column.Index()), offset) {
				t.Fatal("small intervals were refused")
			}
		})
	})
}

func TestLookupInAMatrixIsDomainConsistent(t *testing.T) {
	seeded.Check(t, 400, func(t *rapid.T) {
		m, d := model.New(), randmodel.Drawer{T: t}
		vars := harness.Vars(t, m, 3, 4, -1, 4)
		cell := model.Sum(model.WeightedSum([]int64{d.Int(-4, 5), d.Int(-2, 2)}, vars[:2]), model.Const(d.Int(-1, 9)))
		m.Add(model.Eq(vars[2], model.Lookup(d.Ints(20, -1, 4), cell)))
		harness.Check(t, harness.Case{Model: m, Strength: harness.Domain})
	})
}

func TestListFunctionsThroughTheCompiler(t *testing.T) {
	seeded.Check(t, 2500, func(t *rapid.T) {
		m := model.New()
		d := randmodel.Drawer{T: t, Vars: harness.Vars(t, m, 3, 4, -2, 4)}
		extreme := rapid.IntRange(0, 3).Draw(t, "extreme") == 3
		if extreme {
			d.Vars = append(d.Vars, harness.ExtremeVars(t, m, 1, 3)[0], model.Const(model.MaxValue), model.Const(model.MinValue))
		} else {
			d.Vars = append(d.Vars, harness.Vars(t, m, 1, 4, -2, 4)...)
		}
		for range d.Int(1, 2) {
			f := d.ListFunction(int(d.Int(0, 1)))
			switch test := d.Compare(f, d.Expr(0)); d.Int(0, 3) {
			case 0:
				m.Add(test)
			case 1:
				m.Add(model.Eq(d.Var(), f))
			case 2:
				m.Add(model.Iff(test, d.Condition(0)))
			default:
				m.Add(model.Not(test))
			}
			d.Vars = append(d.Vars, f)
		}
		harness.Check(t, harness.Case{Model: m, Huge: extreme})
	})
}

func TestGridIsDomainConsistentOnItsAxes(t *testing.T) {
	seeded.Check(t, 600, func(t *rapid.T) {
		sc, d := newScene(t), randmodel.Drawer{T: t}
		operands := sc.signed(append(harness.Vars(t, sc.m, 2, 4, -1, 4), harness.Vars(t, sc.m, 1, 7, -3, 5)...)...)
		table, stride, offset := d.Ints(20, -3, 5), d.Int(-4, 5), d.Int(-1, 9)
		position := model.Sum(model.Mul(stride, operands[0]), operands[1], model.Const(offset))
		sc.m.Add(model.Eq(operands[2], model.Lookup(table, position)))
		supported := func(t *rapid.T, domains []model.Domain) {
			within := slices.Clone(domains)
			within[2] = sc.m.Domain(2).Intersect(model.Interval(domains[2].Min(), domains[2].Max()))
			solutions := brute.SolutionsWithin(sc.m, within)
			for axis := range 2 {
				for v := range domains[axis].All() {
					if !slices.ContainsFunc(solutions, func(s []int64) bool { return s[axis] == v }) {
						t.Fatalf("%d has no support on axis %d of %v", v, axis, domains)
					}
				}
			}
		}
		sc.check(harness.Case{Narrow: true, Also: supported}, func(b *core.Builder, xs []trail.Var) {
			new(element.Lookups).PostGrid(b, table, element.Cell{Row: xs[0], Column: xs[1], Stride: stride, Offset: offset}, xs[2])
		})
	})
}

func TestAccessesWhoseResultsAreOnlyMeasures(t *testing.T) {
	seeded.Check(t, 600, func(t *rapid.T) {
		m, d := model.New(), randmodel.Drawer{T: t}
		x, results := harness.Vars(t, m, 2, 3, -1, 3), harness.Vars(t, m, 2, 6, -2, 5)
		for _, result := range results {
			cell := model.Sum(model.Mul(d.Int(-3, 4), x[0]), x[1], model.Const(d.Int(-1, 6)))
			switch d.Int(0, 3) {
			case 0:
				m.Add(model.Eq(result, model.Lookup(d.Ints(14, -2, 5), cell)))
			case 1:
				m.Add(model.Eq(result, model.Lookup(d.Ints(4, -2, 5), x[1])))
			case 2:
				m.Add(model.Eq(result, model.Element([]model.Expr{results[0], x[1], model.Const(2)}, x[0])))
			default:
				m.Add(model.Table{Terms: []model.Expr{x[0], x[1], result}, Rows: d.Ints(3*int(d.Int(1, 6)), -1, 3)})
			}
		}
		m.Add(model.Le(model.Sum(results...), d.Int(0, 8)))
		harness.Check(t, harness.Case{Model: m, Consistency: propagators.Consistency{}.Presolved()})
	})
}
