package engine_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/psolve/psolve/engine"
	"github.com/psolve/psolve/internal/testkit/brute"
	"github.com/psolve/psolve/internal/testkit/randmodel"
	"github.com/psolve/psolve/internal/testkit/seeded"
	"github.com/psolve/psolve/model"
	"github.com/psolve/psolve/propagators"
)

// A trial is one random model. Its draws are uniform: those of rapid favour
// extremes, on which consistencies seldom differ.
type trial struct {
	*rapid.T
	random *rand.Rand
	m      *model.Model
	seen   map[string]int // over all trials
}

// runTrials tries a property, and requires that each of the named situations arose,
// unless short mode has left too few cases for that.
func runTrials(t *testing.T, cases int, property func(trial), situations ...string) {
	t.Helper()
	seen := map[string]int{}
	seeded.Check(t, cases, func(t *rapid.T) {
		source := rand.NewPCG(rapid.Uint64().Draw(t, "seed"), rapid.Uint64().Draw(t, "stream"))
		c := trial{t, rand.New(source), model.New(), seen}
		defer randmodel.Log(t, c.m)
		property(c)
	})
	t.Log(seen)
	for _, situation := range situations {
		if seen[situation] == 0 && !testing.Short() {
			t.Errorf("no trial had %s", situation)
		}
	}
}

func (c trial) note(situation string, arose bool) {
	if arose {
		c.seen[situation]++
	}
}

func (c trial) between(lo, hi int64) int64 { return lo + c.random.Int64N(hi-lo+1) }

func oneOf[T any](c trial, choices ...T) T { return choices[c.random.IntN(len(choices))] }

// addVars adds variables with between lo and hi values, some negative, and holes.
func (c trial) addVars(n, lo, hi int64) {
	for i := range n {
		values := []int64{c.between(-3, 1)}
		for range c.between(lo, hi) - 1 {
			values = append(values, values[len(values)-1]+oneOf[int64](c, 1, 1, 1, 1, 2, 3))
		}
		c.m.NewVar(string('a'+rune(i)), model.Values(values...))
	}
}

func (c trial) someVars(n int) []int { return c.random.Perm(c.m.NumVars())[:n] }

func (c trial) someValue(x int) int64 { return oneOf(c, slices.Collect(c.m.Domain(x).All())...) }

// addTable adds a table of conflicts or of supports that allows about the given share of all tuples.
func (c trial) addTable(share float64, scope ...int) model.Constraint {
	table, tuples := model.Table{Conflicts: c.random.IntN(2) == 0}, [][]int64{nil}
	for _, x := range scope {
		var longer [][]int64
		for _, tuple := range tuples {
			for v := range c.m.Domain(x).All() {
				longer = append(longer, append(slices.Clip(tuple), v))
			}
		}
		table.Terms, tuples = append(table.Terms, c.m.Var(x)), longer
	}
	for _, tuple := range tuples {
		if c.random.Float64() < share != table.Conflicts {
			table.Rows = append(table.Rows, tuple...)
		}
	}
	c.m.Add(table)
	return table
}

// addBinary adds a table, a comparison or a congruence.
func (c trial) addBinary(i, j int) model.Constraint {
	x, y := c.m.Var(i), c.m.Var(j)
	var e model.Expr
	switch c.random.IntN(5) {
	case 0, 1:
		return c.addTable(min(0.7, 3/float64(c.m.Domain(i).Size())), i, j)
	case 2:
		e = model.Ne(model.Mod(model.Sum(x, y), model.Const(3)), model.Const(c.between(0, 2)))
	default:
		compare := oneOf[func(a, b model.Expr) model.Expr](c, model.Le, model.Lt, model.Ge, model.Ne, model.Eq)
		e = compare(x, model.Sum(y, model.Const(c.between(-1, 1))))
	}
	c.m.Add(e)
	return e
}

// addBinaries adds constraints on any pairs, so also several on one, either way round.
func (c trial) addBinaries(n int64) (added []model.Constraint) {
	for range n {
		pair := c.someVars(2)
		added = append(added, c.addBinary(pair[0], pair[1]))
	}
	return added
}

func (c trial) filter(consistency string, options ...engine.Option) engine.Filtered {
	f, err := engine.Filter(c.Context(), c.m, append(options, engine.Consistency(consistency))...)
	if err != nil {
		c.Fatalf("%s: %v", consistency, err)
	}
	return f
}

func (c trial) left(consistency string, options ...engine.Option) domains {
	f := c.filter(consistency, options...)
	if f.Wipeout {
		return nil
	}
	return listed(f.Domains)
}

func (c trial) requireLeft(want domains, consistency string, options ...engine.Option) {
	c.Helper()
	if got := c.left(consistency, options...); !got.equal(want) {
		c.Fatalf("%s leaves %v, want %v", consistency, got, want)
	}
}

// requireStronger requires that one result lies within another, and notes if it is smaller.
func (c trial) requireStronger(situation string, strong, weak domains) {
	c.Helper()
	if !strong.within(weak) {
		c.Fatalf("want %s or the same, but %v is not within %v", situation, strong, weak)
	}
	c.note(situation, !strong.equal(weak))
}

func (c trial) count(consistency string, options ...engine.Option) engine.Result {
	plain := []engine.Option{engine.Consistency(consistency), engine.Workers(1), engine.VarOrder("dom"), engine.ValueOrder("min")}
	res, err := engine.Count(c.Context(), c.m, append(plain, options...)...)
	if err != nil || !res.Complete {
		c.Fatalf("%s: got %+v, %v", consistency, res, err)
	}
	return res
}

// requireBinaryClosures compares each algorithm with its definition, given the rules
// for the other constraints, and returns the closure on blocks.
func (c trial) requireBinaryClosures(binaries []model.Constraint, others ...rule) domains {
	forward, arcs, blocks := slices.Clone(others), slices.Clone(others), slices.Clone(others)
	for _, k := range binaries {
		forward, arcs = append(forward, forwardChecked(k)), append(arcs, supported(k))
	}
	for _, block := range blocksOf(binaries) {
		blocks = append(blocks, supported(block...))
	}
	start := declared(c.m)
	fc, ac, merged := closure(start, forward...), closure(start, arcs...), closure(start, blocks...)
	for _, name := range []string{"fifo", "domjup", "tree"} {
		order := engine.ArcOrder(name)
		for _, algorithm := range []string{"ac3", "ac4", "ac6", "ac7", "ac2001"} {
			c.requireLeft(ac, algorithm, order)
		}
		c.requireLeft(fc, "fc", order)
		c.requireLeft(merged, "2c3", order, engine.BlockOrder("written"))
		c.requireLeft(merged, "2c3", order, engine.BlockOrder("tightest"))
	}
	c.requireStronger("fc > nothing", fc, start)
	c.requireStronger("ac > fc", ac, fc)
	c.requireStronger("2c3 > ac", merged, ac)
	c.note("a wipeout", ac == nil)
	c.note("a fixpoint", ac != nil)
	return merged
}

func TestBinaryConsistenciesMatchTheirDefinitions(t *testing.T) {
	always := []string{"ac > fc", "2c3 > ac", "a fixpoint"}
	onBinaries := func(vars, lo, hi int64) func(trial) {
		return func(c trial) {
			c.addVars(vars, lo, hi)
			binaries := c.addBinaries(c.between(vars, 2*vars))
			paths := pathClosure(declared(c.m), binaries)
			c.requireLeft(paths, "pc")
			c.requireStronger("pc > 2c3", paths, c.requireBinaryClosures(binaries))
		}
	}
	t.Run("small", func(t *testing.T) {
		runTrials(t, 200, onBinaries(5, 1, 6), append(always, "fc > nothing", "pc > 2c3", "a wipeout")...)
	})
	t.Run("wide", func(t *testing.T) { runTrials(t, 5, onBinaries(3, 65, 70), "ac > fc", "a fixpoint") })
	t.Run("mixed", func(t *testing.T) {
		runTrials(t, 100, func(c trial) {
			c.addVars(6, 2, 6)
			binaries, sum := c.addBinaries(c.between(3, 6)), c.drawSum(3)
			c.addSum(&sum, c.someAssignment())
			blocks := c.requireBinaryClosures(binaries, sum.projected(), supported(c.addTable(0.3, c.someVars(3)...)))
			c.requireStronger("pc > 2c3", c.left("pc"), blocks)
		}, append(always, "a wipeout")...)
	})
}

func TestEveryConsistencyKeepsTheSolutions(t *testing.T) {
	runTrials(t, 30, func(c trial) {
		c.addVars(5, 2, 4)
		c.addBinaries(c.between(1, 3))
		c.addSums(2)
		solutions := brute.Solutions(c.m)
		c.note("solutions", len(solutions) > 1)
		c.note("no solution", len(solutions) == 0)
		for _, name := range append(propagators.ConsistencyNames(), "2c3+rbc2wa", "ac4+sbc", "fc+rbcally", "pc+rbc2a") {
			left, option := c.left(name), engine.Consistency(name)
			for _, solution := range solutions {
				if !domains(slices.Collect(slices.Chunk(solution, 1))).within(left) {
					c.Fatalf("%s leaves %v, without the solution %v", name, left, solution)
				}
			}
			if engine.Validate(option) == nil {
				checkAgainstBruteForce(c.T, c.m, c.m.NumVars(), []engine.Option{option, engine.Workers(2)})
			}
		}
	}, "solutions", "no solution")
}

// Search works on bit rows and backtracks, which Filter does not.
func TestArcConsistenciesSearchTheSameTree(t *testing.T) {
	runTrials(t, 60, func(c trial) {
		c.addVars(3, 4, oneOf[int64](c, 8, 8, 100))
		for x := range 3 {
			c.addTable(min(0.5, 4/float64(c.m.Domain(x).Size())), x, (x+1)%3)
		}
		want := c.count("ac3")
		c.note("failures", want.Stats.Failures > 1)
		for _, name := range []string{"ac2001", "ac4", "2c3"} {
			got := c.count(name, engine.ArcOrder(oneOf(c, "fifo", "domjup", "tree")))
			if got.Solutions != want.Solutions || got.Stats.Nodes != want.Stats.Nodes {
				c.Fatalf("%s gives %+v, but ac3 %+v", name, got, want)
			}
		}
	}, "failures")
}

func TestSmarterAlgorithmsMakeFewerChecks(t *testing.T) {
	checks := map[string]int64{}
	runTrials(t, 100, func(c trial) {
		c.addVars(5, 6, 12)
		c.addBinaries(8)
		for _, name := range []string{"ac3", "ac2001", "ac4", "ac6", "ac7", "2c3"} {
			checks[name] += c.filter(name).Checks
		}
		checks["tightest"] += c.filter("2c3", engine.BlockOrder("tightest")).Checks
		checks["domjup"] += c.filter("ac3", engine.ArcOrder("domjup")).Checks
	})
	for _, pair := range [][2]string{{"ac7", "ac6"}, {"ac6", "ac3"}, {"ac2001", "ac3"}, {"ac3", "ac4"}, {"tightest", "2c3"}, {"domjup", "ac3"}} {
		if checks[pair[0]] >= checks[pair[1]] {
			t.Errorf("want fewer checks for %s than for %s, got %v", pair[0], pair[1], checks)
		}
	}
}

func TestTreesNeedNoRequeueAndNoBacktrack(t *testing.T) {
	runTrials(t, 100, func(c trial) {
		c.addVars(8, 3, 6)
		nodes := c.someVars(8)
		for _, i := range c.random.Perm(7) {
			c.addBinary(nodes[i+1], nodes[c.random.IntN(i+1)])
		}
		tree := engine.ArcOrder("tree")
		for _, name := range []string{"ac3", "ac2001", "2c3"} {
			f := c.filter(name, tree)
			res, err := engine.Solve(c.Context(), c.m, engine.Consistency(name), tree, engine.Workers(1))
			if err != nil || f.Requeued != 0 || res.Found() == f.Wipeout || res.Found() && res.Stats.Failures != 0 {
				c.Fatalf("%s: filtering gives %+v, and solving %+v, %v", name, f, res, err)
			}
			c.note("a solution", res.Found())
		}
		c.note("requeues in the written order", c.filter("ac3").Requeued > 0)
	}, "a solution", "requeues in the written order")
}
