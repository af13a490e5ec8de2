package binary_test

import (
	"fmt"
	"testing"

	"pgregory.net/rapid"

	"github.com/psolve/psolve/internal/kernel/core"
	"github.com/psolve/psolve/internal/testkit/brute"
	"github.com/psolve/psolve/internal/testkit/harness"
	"github.com/psolve/psolve/internal/testkit/randmodel"
	"github.com/psolve/psolve/internal/testkit/seeded"
	"github.com/psolve/psolve/model"
	"github.com/psolve/psolve/propagators/internal/binary"
	"github.com/psolve/psolve/trail"
)

// drawNetwork draws binary constraints on small domains, and at times on one
// domain of two words.
func drawNetwork(t *rapid.T, tabulate bool) (*model.Model, []binary.Constraint) {
	m := model.New()
	vars := harness.Vars(t, m, 2, 5, -2, 4)
	if rapid.IntRange(0, 3).Draw(t, "wide") == 3 {
		vars = append(vars, m.IntVar("wide", -64, 5))
	} else {
		vars = append(vars, harness.Vars(t, m, 2, 5, -2, 100)...)
	}
	var constraints []binary.Constraint
	for i := range rapid.IntRange(1, 5).Draw(t, "constraints") {
		pair := rapid.Permutation(vars).Draw(t, "pair")[:2]
		d := randmodel.Drawer{T: t, Vars: pair}
		c := binary.Constraint{X: trail.VarAt(pair[0].Index()), Y: trail.VarAt(pair[1].Index()), Shape: fmt.Sprint(i)}
		if rapid.IntRange(0, 2).Draw(t, "table") == 2 {
			table := d.Table(pair)
			c.Table = &table
			m.Add(table)
		} else {
			c.Condition = d.Compare(model.Mod(pair[0], model.Const(d.Int(3, 70))), model.Sum(pair[1], model.Const(d.Int(-2, 2))))
			c.Tabulate = tabulate || rapid.Bool().Draw(t, "tabulate")
			m.Add(c.Condition)
		}
		constraints = append(constraints, c)
	}
	return m, constraints
}

// arcConsistent checks that each value has a support on each constraint or, with
// blocks, on all the constraints on each pair at once.
func arcConsistent(m *model.Model, constraints []binary.Constraint, blocks bool) func(*rapid.T, []model.Domain) {
	return func(t *rapid.T, domains []model.Domain) {
		for k, c := range constraints {
			x, y := c.X.Index(), c.Y.Index()
			values, supported := make([]int64, len(domains)), [2]map[int64]bool{{}, {}}
			for pair := range brute.Assignments([]model.Domain{domains[x], domains[y]}) {
				values[x], values[y] = pair[0], pair[1]
				allowed := true
				for l, other := range m.Constraints() {
					samePair := min(constraints[l].X, constraints[l].Y) == min(c.X, c.Y) && max(constraints[l].X, constraints[l].Y) == max(c.X, c.Y)
					if l == k || blocks && samePair {
						allowed = allowed && model.Holds(other, values)
					}
				}
				if allowed {
					supported[0][pair[0]], supported[1][pair[1]] = true, true
				}
			}
			if int64(len(supported[0])) != domains[x].Size() || int64(len(supported[1])) != domains[y].Size() {
				t.Fatalf("constraint %d is not arc consistent on %v", k, domains)
			}
		}
	}
}

func TestArcConsistency(t *testing.T) {
	for _, algorithm := range []struct {
		name              string
		post              func(*core.Builder, []binary.Constraint, binary.Options) error
		blocks, needsRows bool
	}{
		{"ac3", binary.PostAC3, false, false},
		{"ac2001", binary.PostAC2001, false, false},
		{"ac4", binary.PostAC4, false, false},
		{"2c3", binary.Post2C3, true, false},
		{"auto", binary.PostAuto, true, true},
	} {
		t.Run(algorithm.name, func(t *testing.T) {
			seeded.Check(t, 250, func(t *rapid.T) {
				m, constraints := drawNetwork(t, algorithm.needsRows)
				options := binary.Options{
					ByValue: rapid.Bool().Draw(t, "byValue"), TightestFirst: rapid.Bool().Draw(t, "tightest"),
					Order: binary.Order(rapid.IntRange(0, 2).Draw(t, "order")),
				}
				harness.Check(t, harness.Case{
					Model: m, Narrow: true, Also: arcConsistent(m, constraints, algorithm.blocks),
					Post: func(b *core.Builder, _ []trail.Var) {
						if err := algorithm.post(b, constraints, options); err != nil {
							t.Fatal(err)
						}
					},
				})
			})
		})
	}
}

func TestFiltersResume(t *testing.T) {
	for name, post := range map[string]func(*core.Builder, []binary.Constraint, binary.Options) error{
		"ac6": binary.PostAC6, "ac7": binary.PostAC7, "pc": binary.PostPC,
	} {
		t.Run(name, func(t *testing.T) {
			seeded.Check(t, 500, func(t *rapid.T) {
				m, constraints := drawNetwork(t, false)
				harness.CheckResumption(t, m, func(b *core.Builder) {
					if err := post(b, constraints, binary.Options{}); err != nil {
						t.Fatal(err)
					}
				})
			})
		})
	}
}
