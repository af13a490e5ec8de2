package lp_test

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"os/exec"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"github.com/psolve/psolve/engine"
	"github.com/psolve/psolve/internal/kernel/learn"
	"github.com/psolve/psolve/internal/measure"
	"github.com/psolve/psolve/internal/simplex"
	"github.com/psolve/psolve/internal/testkit/brute"
	"github.com/psolve/psolve/internal/testkit/corpus"
	"github.com/psolve/psolve/internal/testkit/load"
	"github.com/psolve/psolve/internal/testkit/lpfile"
	"github.com/psolve/psolve/model"
	"github.com/psolve/psolve/propagators"
	"github.com/psolve/psolve/trail"
)

// The optimum is that of the table. The solver only finds a solution that has it.
func TestNothingCutsOffAKnownOptimum(t *testing.T) {
	if testing.Short() {
		t.Skip("solving the instances takes too long for -short")
	}
	quick := slices.DeleteFunc(corpus.Rows(t, "xcsp3"), func(row corpus.Row) bool { return !row.HasTag("quick") })
	for _, row := range slices.Concat(corpus.Rows(t, "everyday"), quick) {
		optimum, ok := row.Int("objective")
		if !ok || row.Status() != "OPTIMAL" {
			continue
		}
		t.Run(cmp.Or(row.Get("data"), row.Name), func(t *testing.T) {
			m := load.Model(t, row)
			res, err := engine.Solve(t.Context(), m, engine.TimeLimit(2*time.Minute))
			if err != nil || res.Status != engine.Optimal || res.Objective() != optimum {
				t.Fatalf("got %v, %d, %v; want %d", res.Status, res.Objective(), err, optimum)
			}
			network, err := compile(t.Context(), m)
			if err != nil {
				t.Fatal(err)
			}
			solution := extend(network, res.Assignment())
			r := newRig(network, brute.Value(network.Cost(), solution), [][]int64{solution})
			if err := r.search(40, rand.New(rand.NewPCG(1, 1))); err != nil {
				t.Error(err)
			}
		})
	}
}

// extend returns the values of all the variables of a network, given those of its model.
func extend(network *propagators.Network, values []int64) []int64 {
	st := network.Root().Clone()
	for i, v := range values {
		if x := trail.VarAt(i); !st.Store().Fixed(x) {
			st.AddClause([]trail.Atom{trail.Eq(x, v)})
		}
	}
	return brute.StateSolutions(st)[0]
}

// BenchmarkRelaxations solves those of the corpus from scratch, beside Clp and GLPK. A peer's
// time is that of its process, less that of only reading the file. Each is the best of three,
// and at most 3 s.
func BenchmarkRelaxations(b *testing.B) {
	corpus.Need(b, "clp")
	corpus.Need(b, "glpsol")
	const measurable = 10 * time.Millisecond
	race := slices.DeleteFunc(corpus.Rows(b, "minizinc"), func(row corpus.Row) bool { return !row.HasTag("race") || row.Get("goal") == "sat" })
	var ratios []float64
	for _, row := range slices.Concat(corpus.Rows(b, "everyday"), race) {
		columns, rows := relaxationOf(b, row)
		path := filepath.Join(b.TempDir(), "relaxation.mps")
		if err := lpfile.Write(path, columns, rows); err != nil || len(rows) == 0 {
			continue
		}
		run := func(args ...string) time.Duration {
			return bestOfThree(b, func(ctx context.Context) { _ = exec.CommandContext(ctx, args[0], args[1:]...).Run() })
		}
		clp := run("clp", path, "-dualsimplex") - run("clp", path, "-quit")
		glpk := run("glpsol", "--freemps", path, "--dual") - run("glpsol", "--freemps", path, "--check")
		var program *simplex.Program
		var status simplex.Status
		ours := bestOfThree(b, func(ctx context.Context) {
			program = simplex.New(columns, rows)
			status = program.Solve(simplex.Limits{Iterations: math.MaxInt, Cutoff: math.Inf(1), Interrupted: func() bool { return ctx.Err() != nil }})
		})
		if max(ours, min(clp, glpk)) >= measurable {
			ratios = append(ratios, ours.Seconds()/max(min(clp, glpk), time.Millisecond).Seconds())
			b.Logf("%s %s: %d×%d, status %d after %d iterations in %v; Clp %v, GLPK %v",
				row.Name, row.Get("data"), len(rows), len(columns), status, program.Iterations, ours, clp, glpk)
		}
	}
	b.ReportMetric(float64(len(ratios)), "programs")
	b.ReportMetric(measure.GeometricMean(ratios), "mean-ratio")
	b.ReportMetric(slices.Max(ratios), "worst-ratio")
}

func relaxationOf(b *testing.B, row corpus.Row) ([]simplex.Column, []simplex.Row) {
	b.Helper()
	network, err := compile(b.Context(), load.Model(b, row))
	if err != nil {
		b.Fatal(err)
	}
	r := newRig(network, model.MaxValue, nil)
	r.SetEffort(learn.Solving)
	if r.state.Propagate() != propagators.Consistent {
		return nil, nil
	}
	r.Build(r.store)
	return r.Floating()
}

// bestOfThree does not repeat a long run.
func bestOfThree(b *testing.B, f func(context.Context)) time.Duration {
	b.Helper()
	const limit, long = 3 * time.Second, 300 * time.Millisecond
	best := limit
	for try := 0; try == 0 || try < 3 && best < long; try++ {
		ctx, cancel := context.WithTimeout(b.Context(), limit)
		start := time.Now()
		f(ctx)
		best = min(best, time.Since(start))
		cancel()
	}
	return best
}
