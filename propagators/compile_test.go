package propagators_test

import (
	"testing"

	"pgregory.net/rapid"

	"github.com/psolve/psolve/internal/testkit/harness"
	"github.com/psolve/psolve/internal/testkit/randmodel"
	"github.com/psolve/psolve/internal/testkit/seeded"
	"github.com/psolve/psolve/model"
	"github.com/psolve/psolve/propagators"
)

func consistency(t rapid.TB, name string) propagators.Consistency {
	c, err := propagators.ParseConsistency(name)
	if err != nil {
		t.Fatal(err)
	}
	return c
}

func TestEveryConsistencyKeepsExactlyTheSolutions(t *testing.T) {
	for _, name := range propagators.ConsistencyNames() {
		if !consistency(t, name).Searchable() {
			continue
		}
		t.Run(name, func(t *testing.T) {
			seeded.Check(t, 300, func(t *rapid.T) {
				harness.Check(t, harness.Case{Model: randmodel.Model(t), Consistency: consistency(t, name)})
			})
		})
	}
}

func TestPresolveKeepsExactlyTheSolutions(t *testing.T) {
	seeded.Check(t, 500, func(t *rapid.T) {
		m := model.New()
		d := randmodel.Drawer{T: t, Vars: append(m.IntVars("x", 4, 0, 3), harness.Vars(t, m, 2, 3, -1, 4)...)}
		for i, x := range d.Vars {
			for _, y := range d.Vars[:i] {
				switch kind := d.Int(0, 9); {
				case kind < 8 && i < 4:
					m.Add(model.Ne(x, y))
				case kind == 9:
					m.Add(model.Eq(model.Sub(x, y), model.Const(0)))
				}
			}
		}
		m.Add(d.Constraint(), d.Condition(2))
		harness.Check(t, harness.Case{Model: m, Consistency: propagators.Consistency{}.Presolved()})
	})
}

func TestPresolveRefutesPigeonsAtTheRoot(t *testing.T) {
	m := model.New()
	pigeons := m.IntVars("p", 10, 1, 9)
	for i, x := range pigeons {
		for _, y := range pigeons[:i] {
			m.Add(model.Ne(x, y))
		}
	}
	for c, want := range map[propagators.Consistency]propagators.Outcome{
		{}: propagators.Consistent, propagators.Consistency{}.Presolved(): propagators.Wipeout,
	} {
		network, err := propagators.Compile(t.Context(), m, c)
		if err != nil || network.Root().Clone().Propagate() != want {
			t.Errorf("%v: got %v, want outcome %d", c.Key(), err, want)
		}
	}
}

func TestStrengthHintsKeepExactlyTheSolutions(t *testing.T) {
	seeded.Check(t, 300, func(t *rapid.T) {
		m := model.New()
		vars := harness.Vars(t, m, 3, 5, -3, 4)
		var c model.Constraint = model.AllDifferent(vars...)
		if d := (randmodel.Drawer{T: t}); d.Int(0, 1) == 0 {
			c = model.Eq(model.WeightedSum(d.Ints(3, -3, 3), vars), model.Const(d.Int(-3, 3)))
		}
		m.Add(model.Tuned{Constraint: c, Strength: model.DomainStrength})
		harness.Check(t, harness.Case{Model: m, Strength: harness.Domain})
	})
}

func TestNestedExpressions(t *testing.T) {
	seeded.Check(t, 2000, func(t *rapid.T) {
		m := model.New()
		d := randmodel.Drawer{T: t, Vars: harness.Vars(t, m, 4, 4, -3, 4)}
		shared := d.Expr(2)
		m.Add(d.Condition(3))
		if d.Vars = append(d.Vars, shared); rapid.Bool().Draw(t, "share") {
			m.Add(d.Condition(1), d.Condition(1))
		}
		harness.Check(t, harness.Case{Model: m})
	})
}

func TestValuesNearTheLimits(t *testing.T) {
	seeded.Check(t, 2000, func(t *rapid.T) {
		m := model.New()
		d := randmodel.Drawer{T: t, Vars: harness.ExtremeVars(t, m, 4, 3)}
		d.Vars = append(d.Vars, model.Const(rapid.SampledFrom([]int64{model.MinValue, model.MaxValue, 1 << 62}).Draw(t, "constant")))
		m.Add(d.Constraint())
		harness.Check(t, harness.Case{Model: m, Huge: true, Consistency: consistency(t, rapid.SampledFrom([]string{"auto", "rbc2wa"}).Draw(t, "name"))})
	})
}

func TestParseConsistencyRefusesNonsense(t *testing.T) {
	for _, name := range []string{"", "ac5", "ac3+2c3", "bc+rbc2wa", "ac3+"} {
		if _, err := propagators.ParseConsistency(name); err == nil {
			t.Errorf("%q was accepted", name)
		}
	}
}
