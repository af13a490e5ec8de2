package counting_test

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/internal/testkit/harness"
	"github.com/psolve/psolve/internal/testkit/randmodel"
	"github.com/psolve/psolve/internal/testkit/seeded"
	"github.com/psolve/psolve/model"
	"github.com/psolve/psolve/propagators"
	"github.com/psolve/psolve/propagators/internal/counting"
	"github.com/psolve/psolve/trail"
)

// A scene is some terms, some operands that count them, and values to look for.
type scene struct {
	randmodel.Drawer
	harness.Case
	terms, numbers []model.Expr
	values         []int64
}

// newScene draws distinct variables, on which the strength is claimed, or else
// repeated, negated and extreme ones.
func newScene(t *rapid.T, numbers int, strength harness.Strength) *scene {
	m, d := model.New(), randmodel.Drawer{T: t}
	sc := &scene{Drawer: d, Case: harness.Case{Model: m, Huge: true, Strength: strength}}
	n := int(d.Int(0, 5)+3) % 6
	switch kind := d.Int(0, 5); kind {
	case 0, 1, 2:
		sc.terms = harness.Vars(t, m, n, 3, 0, 3)
	case 3:
		sc.terms = append(harness.Vars(t, m, min(n, 2), 2, 61, 66), m.IntVar("wide", sc.Int(0, 5), 66))
	default:
		pool := append(harness.Vars(t, m, 2, 4, -1, 3), harness.ExtremeVars(t, m, 2, 3)...)
		operands := harness.Pick(t, pool[:2+2*(kind-4)], n+numbers)
		for i, x := range operands {
			if d.Int(0, 4) == 4 {
				operands[i] = model.Neg(x)
			}
		}
		sc.terms, sc.numbers, sc.Strength = operands[:n], operands[n:], harness.Sound
	}
	if sc.numbers == nil {
		sc.numbers = harness.Vars(t, m, numbers, 3, -1, 4)
	}
	for range d.Int(0, 4) {
		v := d.Int(-1, 4)
		if i := int(d.Int(0, 6)); i < m.NumVars() {
			v = rapid.SampledFrom(slices.Collect(m.Domain(i).All())).Draw(t, "value")
		}
		sc.values = append(sc.values, v)
	}
	return sc
}

func (sc *scene) check(k model.Constraint, post func(b *core.Builder, terms, numbers []trail.Var)) {
	sc.Model.Add(k)
	sc.Post = func(b *core.Builder, vars []trail.Var) { post(b, signed(vars, sc.terms), signed(vars, sc.numbers)) }
	harness.Check(sc.T, sc.Case)
}

func signed(vars []trail.Var, exprs []model.Expr) (found []trail.Var) {
	for _, e := range exprs {
		x := vars[model.Scope(e)[0]]
		if e.Op() != model.OpVar {
			x = x.Neg()
		}
		found = append(found, x)
	}
	return found
}

func TestAmong(t *testing.T) {
	seeded.Check(t, 500, func(t *rapid.T) {
		sc := newScene(t, 1, harness.Domain)
		set := model.Values(sc.values...)
		sc.check(model.Eq(model.Among(sc.terms, set), sc.numbers[0]), func(b *core.Builder, terms, z []trail.Var) {
			counting.Among(b, terms, set, counting.Quota{AtLeast: z[0], AtMost: z[0]})
		})
	})
}

func TestAmongBetweenConstants(t *testing.T) {
	seeded.Check(t, 400, func(t *rapid.T) {
		sc := newScene(t, 0, harness.Domain)
		set, lo := model.Values(sc.values...), sc.Int(0, 2)
		hi := lo + sc.Int(0, 2)
		sc.check(model.In(model.Among(sc.terms, set), model.Interval(lo, hi)), func(b *core.Builder, terms, _ []trail.Var) {
			counting.Among(b, terms, set, counting.Quota{AtLeast: b.Const(lo), AtMost: b.Const(hi)})
		})
	})
}

func TestCount(t *testing.T) {
	seeded.Check(t, 500, func(t *rapid.T) {
		sc := newScene(t, 2, harness.Domain)
		sc.check(model.Eq(model.Count(sc.terms, sc.numbers[0]), sc.numbers[1]), func(b *core.Builder, terms, z []trail.Var) {
			if !counting.Count(b, terms, z[0], z[1]) {
				t.Skip("the value is too large")
			}
		})
	})
}

func TestCountOfALargeVariable(t *testing.T) {
	seeded.Check(t, 3, func(t *rapid.T) {
		m := model.New()
		vars := harness.Vars(t, m, 3, 2, 0, 2)
		m.Add(model.Eq(model.Count(vars[1:], m.IntVar("value", 0, core.MaxHoles)), vars[0]), model.Ge(vars[0], model.Const(1)))
		harness.Check(t, harness.Case{Model: m})
	})
}

func TestCardinalityWithConstantQuotas(t *testing.T) {
	seeded.Check(t, 600, func(t *rapid.T) {
		sc := newScene(t, 0, harness.Domain)
		k := model.Cardinality{Terms: sc.terms, Values: slices.Collect(model.Values(sc.values...).All())}
		for range k.Values {
			lo := sc.Int(0, 2)
			k.AtLeast, k.AtMost = append(k.AtLeast, model.Const(lo)), append(k.AtMost, model.Const(lo+sc.Int(0, 2)))
		}
		sc.check(k, func(b *core.Builder, terms, _ []trail.Var) {
			var quotas []counting.Quota
			for i := range k.Values {
				quotas = append(quotas, counting.Quota{AtLeast: b.Const(k.AtLeast[i].Constant()), AtMost: b.Const(k.AtMost[i].Constant())})
			}
			counting.Cardinality(b, terms, k.Values, quotas)
		})
	})
}

func TestCardinalityWithVariableQuotas(t *testing.T) {
	seeded.Check(t, 300, func(t *rapid.T) {
		sc := newScene(t, 3, harness.Sound)
		k, picks := model.Cardinality{Terms: sc.terms, Values: sc.values}, sc.Ints(2*len(sc.values), 0, 2)
		for pick := range slices.Chunk(picks, 2) {
			k.AtLeast, k.AtMost = append(k.AtLeast, sc.numbers[pick[0]]), append(k.AtMost, sc.numbers[pick[1]])
		}
		sc.check(k, func(b *core.Builder, terms, z []trail.Var) {
			var quotas []counting.Quota
			for pick := range slices.Chunk(picks, 2) {
				quotas = append(quotas, counting.Quota{AtLeast: z[pick[0]], AtMost: z[pick[1]]})
			}
			counting.Cardinality(b, terms, k.Values, quotas)
		})
	})
}

func TestDistinct(t *testing.T) {
	seeded.Check(t, 500, func(t *rapid.T) {
		sc := newScene(t, 0, harness.Domain)
		k := model.Distinct{Terms: sc.terms, Except: model.Values(sc.values[:len(sc.values)/2]...)}
		sc.check(k, func(b *core.Builder, terms, _ []trail.Var) { counting.Distinct(b, terms, k.Except) })
	})
}

func TestNValues(t *testing.T) {
	seeded.Check(t, 800, func(t *rapid.T) {
		sc := newScene(t, 1, harness.Sound)
		except := sc.values[:len(sc.values)/2]
		sc.check(model.Eq(model.NValues(sc.terms, except...), sc.numbers[0]), func(b *core.Builder, terms, z []trail.Var) {
			counting.NValues(b, terms, model.Values(except...), z[0])
		})
	})
}

func TestNValuesPrunesAtItsLimits(t *testing.T) {
	const far = 1 << 30
	v, r := model.Values, model.Interval
	for name, c := range map[string]struct {
		terms []model.Domain
		total int64
		last  model.Domain // what is left of the last term
	}{
		"disjoint terms":     {[]model.Domain{v(0), v(1, 2), v(4, 5), r(0, 6)}, 3, v(0, 1, 2, 4, 5)},
		"one fresh value":    {[]model.Domain{v(1, 2), v(2, 3), r(0, 6)}, 1, v(2)},
		"every term":         {[]model.Domain{v(1), v(3, 4), r(0, 2)}, 3, v(0, 2)},
		"every value":        {[]model.Domain{v(0, 1), v(0, 1), v(0, 1), r(0, 2)}, 3, v(2)},
		"disjoint intervals": {[]model.Domain{v(5), r(10, far), r(0, 2*far)}, 2, r(5, far)},
	} {
		b := new(core.Builder)
		var terms []trail.Var
		for _, domain := range c.terms {
			terms = append(terms, b.NewVar(domain))
		}
		counting.NValues(b, terms, model.Domain{}, b.Const(c.total))
		st := propagators.Assemble(b).Root().Clone()
		outcome := st.Propagate()
		if got := st.Store().Domain(terms[len(terms)-1]); outcome != propagators.Consistent || got.String() != c.last.String() {
			t.Errorf("%s: got %v with outcome %v, want %v", name, got, outcome, c.last)
		}
	}
}

func TestCountingThroughTheCompiler(t *testing.T) {
	seeded.Check(t, 1500, func(t *rapid.T) {
		m := model.New()
		d := randmodel.Drawer{T: t, Vars: harness.Vars(t, m, 4, 4, -1, 3)}
		if d.Int(0, 3) == 3 {
			d.Vars = append(d.Vars[:3], harness.ExtremeVars(t, m, 1, 3)[0], model.Const(model.MaxValue), model.Const(model.MinValue))
		}
		m.Add(d.Counting())
		harness.Check(t, harness.Case{Model: m})
	})
}
